"""The ten stations with measured radiation. Their records belong to the services named here.

The folder holds ``stations.csv`` (station, latitude, longitude, elevation_m) and a file
``stations/NAME.csv`` for each, in agrosolar's own columns.
"""

from pathlib import Path

NETWORKS = {
    "debilt": "KNMI",
    "hoorn": "KNMI",
    "mannheim": "Deutscher Wetterdienst",
    "basel": "MeteoSwiss",
    "sion": "MeteoSwiss",
    "geneva": "MeteoSwiss",  # by way of ECA&D (Klein Tank et al. 2002)
    "dublin": "Met Eireann",
    "tokyo": "Japan Meteorological Agency",
    "hongkong": "Hong Kong Observatory",
    "icrisat": "ICRISAT",
}


def record_path(folder: Path, station: str) -> Path:
    return folder / "stations" / f"{station}.csv"

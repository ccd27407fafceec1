"""NOAA's Global Surface Summary of the Day, in Fahrenheit, inches and knots."""

from agrosolar.readers.sources import survey
from agrosolar.readers.sources.source import Source
from agrosolar.readers.tables.table import Table


def _quality(table: Table, column: int) -> int | None:
    return survey.column_of(table, "PRCP_ATTRIBUTES") if table.headings[column] == "PRCP" else None


GSOD = Source(
    "GSOD",
    r"HEADINGS: station (?=.* mxspd gust max )(?=.* sndp frshtt )",
    (
        ("station", "STATION", ""),
        ("name", "NAME", ""),
        ("latitude", "LATITUDE", ""),
        ("longitude", "LONGITUDE", ""),
        ("elevation", "ELEVATION", "m"),
        ("date", "DATE", ""),
        ("tmax", "MAX", "F"),
        ("tmin", "MIN", "F"),
        ("dew_point", "DEWP", "F"),
        ("rain", "PRCP", "in"),
        ("wind", "WDSP", "knots"),
    ),
    description="the world's airports and synoptic stations: daily",
    coordinates="its columns",
    tried=False,
    missing=(9999.9, 999.9, 99.99),
    quality=_quality,
    unusable_quality=("H", "I"),  # 0 stands for no report, or for an incomplete one
    wind_height=10,
)
SOURCES = (GSOD,)

"""GeoSphere Austria: downloads from its Data Hub."""

from agrosolar.readers.sources.source import Source

GEOSPHERE = Source(
    "GeoSphere Austria",
    r"HEADINGS: time station .*(tlmax|so_h) ",
    (
        ("station", "station", ""),
        ("date", "time", ""),
        ("sunshine", "so_h", "h"),
        ("radiation", "cglo_j", "J/cm2"),
        ("tmax", "tlmax", "C"),
        ("tmin", "tlmin", "C"),
        ("rain", "rr", "mm"),
        ("humidity", "rf_mittel", "percent"),
        ("wind", "vv_mittel", "m/s"),
    ),
    zero={"rain": -1},
    wind_height=10,
)
SOURCES = (GEOSPHERE,)

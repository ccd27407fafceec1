"""APSIM's weather files, ``.met``."""

from agrosolar.readers.sources.estimates import not_measured
from agrosolar.readers.sources.source import Source

APSIM = Source(
    "APSIM",
    r"(\[weather\.met|latitude *=).*HEADINGS:(?=.* maxt )(?=.* mint )",
    (
        ("year", "year", ""),
        ("doy", "day", ""),
        ("date", "date", ""),
        ("radiation", "radn", "MJ/m2"),
        ("sunshine", "sun|sunshine|sunhours", "h"),
        ("tmax", "maxt", "C"),
        ("tmin", "mint", "C"),
        ("rain", "rain", "mm"),
        ("humidity", "rh", "percent"),
        ("vapour_pressure", "vp", "hPa"),
        ("wind", "wind|wind_?speed", "m/s"),
    ),
    description=".met",
    coordinates="the header",
    derived=not_measured,
)
SOURCES = (APSIM,)

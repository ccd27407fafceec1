"""AEMET, Spain: the daily values of its OpenData service, as JSON or saved as a table."""

from math import nan

from agrosolar.readers.sources.source import Source

AEMET = Source(
    "AEMET",
    r"HEADINGS:(?=.* fecha )(?=.* indicativo ).* (tmax|prec|sol) ",
    (
        ("station", "indicativo", ""),
        ("name", "nombre", ""),
        ("elevation", "altitud", "m"),
        ("date", "fecha", ""),
        ("sunshine", "sol", "h"),
        ("tmax", "tmax", "C"),
        ("tmin", "tmin", "C"),
        ("rain", "prec", "mm"),
        ("humidity", "hrMedia", "percent"),
        ("wind", "velmedia", "m/s"),
    ),
    description="Spain: daily, JSON or CSV",
    open_ended=True,
    words={"Ip": 0.0, "Acum": nan},  # a trace; counted in a later day's amount
    wind_height=10,
)
SOURCES = (AEMET,)

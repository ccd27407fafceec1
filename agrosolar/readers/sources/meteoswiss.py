"""MeteoSwiss: a heading is a parameter's code, whose last letters tell the time step."""

from agrosolar.readers.sources.source import Source

_KEYS = (
    ("station", "nat_abbr|station_abbr", ""),
    ("station", "station/location|stn|station", ""),
    ("date", "date|termin|time|reference_timestamp", ""),
)
METEOSWISS = Source(
    "MeteoSwiss",
    r"HEADINGS:.* ([sg]re000|tre200|rre150|rka150)d. ",
    (
        *_KEYS,
        ("sunshine", "sre000d0", "min"),
        ("sunshine", "su2000d0", "h"),
        ("radiation", "gre000d0", "W/m2"),
        ("diffuse", "ods000d0", "W/m2"),
        ("tmax", "tre200dx", "C"),
        ("tmin", "tre200dn", "C"),
        ("rain", "rre150d0", "mm"),
        ("rain", "rka150d0", "mm"),
        ("humidity", "ure200d0", "percent"),
        ("vapour_pressure", "pva200d0", "hPa"),
        ("wind", "fkl010d0", "m/s"),
        ("wind", "fu3010d0", "km/h"),
    ),
    wind_height=10,
)
METEOSWISS_MONTHLY = Source(  # its tre200mx and tre200mn are the month's extremes, not means
    "MeteoSwiss monthly",
    r"HEADINGS:.* ([sg]re000|tre200|rre150)m. ",
    (
        *_KEYS,
        ("sunshine", "sre000m0", "min/month"),
        ("radiation", "gre000m0", "W/m2"),
        ("tmax", "tre2dymx", "C"),
        ("tmin", "tre2dymn", "C"),
        ("rain", "rre150m0", "mm"),
        ("humidity", "ure200m0", "percent"),
        ("vapour_pressure", "pva200m0", "hPa"),
        ("wind", "fkl010m0", "m/s"),
    ),
    monthly=True,
    wind_height=10,
)
SOURCES = (METEOSWISS, METEOSWISS_MONTHLY)

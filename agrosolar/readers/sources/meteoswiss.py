"""MeteoSwiss: a heading is a parameter's code, whose last letters tell the time step."""

from agrosolar.readers.sources.source import Source

_KEYS = (
    ("station", "nat_abbr|station_abbr", ""),
    ("station", "station/location|stn|station", ""),
    ("date", "date|termin|time|reference_timestamp", ""),
)
METEOSWISS = Source(
    "MeteoSwiss",
    r"HEADINGS:.* ([sg](re|hs)000|t(re|hs)200|r(re|hs|ka)150|su2000)d. ",
    (
        *_KEYS,
        ("sunshine", "s(re|hs)000d0", "min"),
        ("sunshine", "su2000d0", "h"),
        ("radiation", "g(re|hs)000d0", "W/m2"),
        ("diffuse", "ods000d0", "W/m2"),
        ("tmax", "t(re|hs)200dx", "C"),
        ("tmin", "t(re|hs)200dn", "C"),
        ("rain", "r(re|hs)150d0", "mm"),
        ("rain", "rka150d0", "mm"),
        ("humidity", "ure200d0", "percent"),
        ("vapour_pressure", "pva200d0", "hPa"),
        ("wind", "fkl010d0", "m/s"),
        ("wind", "fu3010d0", "km/h"),
        ("dew_point", "tde200d0", "C"),
        ("cloud", "nto000d0", "percent"),
    ),
    description="Switzerland: daily, also the homogeneous series",
    wind_height=10,
)
METEOSWISS_MONTHLY = Source(  # its tre200mx and tre200mn are the month's extremes, not means
    "MeteoSwiss monthly",
    r"HEADINGS:.* ([sg](re|hs)000|t(re|hs)(200|2dy)|r(re|hs)150)m. ",
    (
        *_KEYS,
        ("sunshine", "s(re|hs)000m0", "min/month"),
        ("radiation", "g(re|hs)000m0", "W/m2"),
        ("tmax", "t(re|hs)2dymx", "C"),
        ("tmin", "t(re|hs)2dymn", "C"),
        ("rain", "r(re|hs)150m0", "mm"),
        ("humidity", "ure200m0", "percent"),
        ("vapour_pressure", "pva200m0", "hPa"),
        ("wind", "fkl010m0|fhs010m0", "m/s"),
        ("cloud", "nto000m0", "percent"),
    ),
    description="Switzerland, also the homogeneous series",
    monthly=True,
    wind_height=10,
)
METEOSWISS_HOURLY = Source(  # h is an hour; z and s are ten minutes
    "MeteoSwiss hourly",
    r"HEADINGS:.* ([sg]re000|tre200|rre150)[hzs]0 ",
    (
        *_KEYS,
        ("sunshine", "sre000[hz]0", "min"),
        ("radiation", "gre000[hz]0", "W/m2"),
        ("diffuse", "ods000[hz]0", "W/m2"),
        ("temperature", "tre200[hs]0", "C"),
        ("tmax", "tre200hx", "C"),
        ("tmin", "tre200hn", "C"),
        ("rain", "rre150[hz]0", "mm"),
        ("humidity", "ure200[hs]0", "percent"),
        ("vapour_pressure", "pva200[hs]0", "hPa"),
        ("dew_point", "tde200[hs]0", "C"),
        ("wind", "fkl010[hz]0", "m/s"),
        ("wind", "fu3010[hz]0", "km/h"),
    ),
    description="Switzerland, also every ten minutes",
    utc_offset=0,
    time_marks="end",
    wind_height=10,
)
SOURCES = (METEOSWISS, METEOSWISS_MONTHLY, METEOSWISS_HOURLY)

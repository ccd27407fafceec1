"""Met Eireann, Ireland."""

from agrosolar.readers.sources.source import Source

MET_EIREANN = Source(
    "Met Eireann",
    r"HEADINGS: date (?=.*maxtp )(?=.*(ind|gmin|wdsp|glorad|g_rad) )"
    r"|station height.*HEADINGS: date ind ",
    (
        ("date", "date", ""),
        ("sunshine", "sun", "h"),
        ("radiation", "glorad|g_rad", "J/cm2"),
        ("tmax", "maxtp?", "C"),
        ("tmin", "mintp?", "C"),
        ("rain", "rain", "mm"),
        ("wind", "wdsp", "knots"),
    ),
    description="Ireland: daily",
    coordinates="the header",
    wind_height=10,
)
MET_EIREANN_MONTHLY = Source(  # its maxtp and mintp are the month's extremes, not means
    "Met Eireann monthly",
    r"HEADINGS:(?=.* mnmax )(?=.* mnmin )",
    (
        ("date", "date", ""),
        ("year", "year", ""),
        ("month", "month", ""),
        ("sunshine", "sun", "h/month"),
        ("tmax", "mnmax", "C"),
        ("tmin", "mnmin", "C"),
        ("rain", "rain", "mm"),
    ),
    description="Ireland",
    coordinates="the header",
    tried=False,
    monthly=True,
)
SOURCES = (MET_EIREANN_MONTHLY, MET_EIREANN)

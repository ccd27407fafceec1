"""The Met Office's historic station data: monthly, with marks after estimated values."""

import re

from agrosolar.readers.sources.source import Source
from agrosolar.readers.tables.table import Table
from agrosolar.weather.record import Site


def _site(table: Table) -> list[Site]:
    """The first line begins with the station's name."""
    found = re.match(r"[^\s(]+(?: [^\s(]+)*", table.preamble)
    name = found[0] if found else ""
    return [Site(name, name)]


MET_OFFICE = Source(
    "Met Office monthly",
    r"HEADINGS: yyyy mm tmax tmin af rain ",
    (
        ("year", "yyyy", ""),
        ("month", "mm", ""),
        ("sunshine", "sun", "h/month"),
        ("tmax", "tmax", "C"),
        ("tmin", "tmin", "C"),
        ("rain", "rain", "mm"),
    ),
    description="United Kingdom: historic station data",
    coordinates="the header",
    monthly=True,
    usable_marks=r"[*#$a]+",
    sites=_site,
)
SOURCES = (MET_OFFICE,)

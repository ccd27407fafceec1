"""DSSAT's weather files, ``.WTH``."""

import re
from math import nan

from agrosolar.readers.columns.numbers import is_number
from agrosolar.readers.sources.estimates import not_measured
from agrosolar.readers.sources.source import Source
from agrosolar.readers.tables.layout import aligned
from agrosolar.readers.tables.table import Table
from agrosolar.weather.record import Site


def _number(cell: str) -> float:
    value = float(cell.replace(",", ".")) if is_number(cell) else nan
    return nan if value in (-99, -999) else value


def _site(table: Table) -> list[Site]:
    """The first line that begins with @ names the fields of the next."""
    found = re.search(r"^@(\s*INSI.*)\n(?:\s*\n|!.*\n)*(.*)", table.preamble, re.M)
    if not found:
        return []
    names = list(re.finditer(r"\S+", " " + found[1]))
    cells = aligned(found[2], [name.span() for name in names])
    row = {name[0]: cell for name, cell in zip(names, cells, strict=False)}
    title = re.search(r"WEATHER(?: DATA)? *: *(.*)", table.preamble)
    wind_height = _number(row.get("WNDHT", ""))
    site = Site(
        station=row.get("INSI", ""),
        name=title[1].strip() if title else "",
        latitude=_number(row.get("LAT", "")),
        longitude=_number(row.get("LONG", "")),
        elevation=_number(row.get("ELEV", "")),
        wind_height=wind_height if wind_height > 0 else nan,
    )
    return [site]


DSSAT = Source(
    "DSSAT",
    r"@ *INSI .*HEADINGS: date ",
    (
        ("date", "DATE", ""),
        ("radiation", "SRAD", "MJ/m2"),
        ("sunshine", "SUNH", "h"),  # DSSAT's code list says percent, but its files hold hours
        ("tmax", "TMAX", "C"),
        ("tmin", "TMIN", "C"),
        ("rain", "RAIN", "mm"),
        ("humidity", "RHUM", "percent"),
        ("vapour_pressure", "VAPR|VPRS", "kPa"),
        ("wind", "WIND", "km/d"),
    ),
    date_format="%y%j",
    missing=(-99,),
    usable_marks="[A-Za-z]",
    sites=_site,
    derived=not_measured,
)
SOURCES = (DSSAT,)

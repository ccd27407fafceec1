"""The weather files of DSSAT and APSIM, ours among them."""

import re
from math import nan

import numpy as np

from agrosolar.kernels import Bools, Ints
from agrosolar.readers.columns.numbers import is_number
from agrosolar.readers.sources.source import Derived, Source
from agrosolar.readers.tables.layout import aligned
from agrosolar.readers.tables.table import Cells, Table
from agrosolar.weather.record import Site


def _dssat_site(table: Table) -> list[Site]:
    found = re.search(r"^@(\s*INSI.*)\n(?:\s*\n|!.*\n)*(.*)", table.preamble, re.M)
    if not found:
        return []
    names = list(re.finditer(r"\S+", " " + found[1]))
    cells = aligned(found[2], [name.span() for name in names])
    row = {name[0]: cell for name, cell in zip(names, cells, strict=False)}
    numbers = [row.get(name, "") for name in ("LAT", "LONG", "ELEV", "WNDHT")]
    values = [float(n.replace(",", ".")) if is_number(n) else nan for n in numbers]
    latitude, longitude, elevation, height = (nan if v in (-99, -999) else v for v in values)
    title = re.search(r"WEATHER(?: DATA)? *: *(.*)", table.preamble)
    name = title[1].strip() if title else ""
    return [
        Site(
            row.get("INSI", ""), name, latitude, longitude, elevation, height if height > 0 else nan
        )
    ]


def _not_measured(table: Table, columns: dict[str, int]) -> tuple[list[int], Derived]:
    """A capital letter marks a replaced value. Our own header lists the measured stretches."""
    ours = re.search(r"^! Written by agrosolar", table.preamble, re.M)
    listed = " ".join(re.findall(r"^! Radiation was measured: (.*)", table.preamble, re.M))
    stretches = np.array(re.findall(r"(\d{4}-\d\d-\d\d) to (\d{4}-\d\d-\d\d)", listed), "M8[D]")

    def derived(cells: Cells, days: Ints) -> Bools:
        text = cells.texts(columns["radiation"])
        replaced = np.array([word[-1:].isupper() for word in text.words], bool)[text.codes]
        measured = np.full(days.size, not ours)
        for first, last in stretches.astype(np.int64):
            measured |= (days >= first) & (days <= last)
        return replaced | ~measured

    return [], derived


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
    sites=_dssat_site,
    derived=_not_measured,
)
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
        ("wind", "wind", "m/s"),
    ),
    derived=_not_measured,
)
SOURCES = (DSSAT, APSIM)

"""Rows that are shorter than a day."""

import re

from agrosolar.errors import InputError
from agrosolar.readers.columns.headings import key
from agrosolar.readers.columns.roles import DATE_ROLES
from agrosolar.readers.tables.table import Table

_CLOCK_HEADINGS = ("hh", "hour", "time", "horamedicao")
_DAY_AND_TIME = re.compile(r"(\d{8}(?=\d\d)|.*?)((?<=\d{8})[\d:]+|[T ]\d\d?:\d\d.*|)", re.S)


def refuse_sub_daily(table: Table, columns: dict[str, int]) -> None:
    """The first rows show it if one date comes with several times."""
    hour = columns.pop("hour", None)
    clocks = [c for c, heading in enumerate(table.headings) if key(heading) in _CLOCK_HEADINGS]
    keys = [columns[role] for role in ("station", *DATE_ROLES) if role in columns]
    times: dict[str, set[str]] = {}
    for row in table.sample:
        if len(row) <= max(keys + clocks):
            continue
        cells = [cell for column in keys if (cell := _DAY_AND_TIME.fullmatch(row[column]))]
        day = "|".join(cell[1] for cell in cells)
        time = [cell[2] for cell in cells]
        time += [row[c] for c in {*clocks, hour} if c is not None and c < len(row)]
        times.setdefault(day, set()).add("|".join(time))
    several = sum(len(seen) > 1 for seen in times.values())
    if several and 2 * several >= len(times):
        raise InputError(
            f"{table.label}: the rows are sub-daily: one date comes with several times. "
            "Models of sunshine need whole days, so add up sunshine and rain by day, "
            "or fetch the daily series."
        )

"""How the rows of a table are dated, and whether they are days or months."""

import re
from dataclasses import dataclass

from agrosolar.errors import InputError, some
from agrosolar.options import Reading
from agrosolar.readers.columns.dates import looks_like_date
from agrosolar.readers.columns.matching import column_meaning
from agrosolar.readers.columns.roles import DATE_ROLES
from agrosolar.readers.sources.source import Source
from agrosolar.readers.tables import layout
from agrosolar.readers.tables.table import Table
from agrosolar.weather.record import DAILY, MONTHLY, NORMALS

Way = tuple[str, ...]  # roles that date a row together
_DAILY_WAYS: list[Way] = [("date",), ("year", "month", "day"), ("year", "doy")]
_MONTHLY_WAYS: dict[Way, str] = {("year", "month"): MONTHLY, ("month",): NORMALS}


@dataclass
class Dating:
    step: str
    date_format: str | None
    across_role: str  # "day" or "month", if those run across the columns
    across: dict[int, int]  # the column of each such day or month


def choose_dating(
    table: Table, columns: dict[str, int], source: Source, options: Reading
) -> Dating:
    """Choose one way of dating the rows, and leave only its roles in ``columns``."""
    across_role, across = layout.across(table.headings)
    if across_role in columns or table.headings[0] == "1":
        across_role, across = "", {}
    _correct_roles(table, columns, across_role)
    way = _way(table, columns, across_role, options)
    for role in DATE_ROLES:
        if role not in way:
            columns.pop(role, None)
    step = _MONTHLY_WAYS.get(way, MONTHLY if source.monthly else DAILY)
    date_format = options.date_format or _format_in_heading(table, columns) or source.date_format
    return Dating(step, date_format, across_role, across)


def _correct_roles(table: Table, columns: dict[str, int], across_role: str) -> None:
    """Without a month, "day" is the day of the year. Beside one, "date" may be the day."""
    have = {*columns, across_role}
    if "year" in have and "day" in columns and not have & {"month", "doy"}:
        columns["doy"] = columns.pop("day")
    if {"year", "month", "date"} <= have:
        only_days = all(len(cell) <= 2 for cell in table.sampled(columns["date"]))
        if only_days:
            columns.setdefault("day", columns.pop("date"))


def _way(table: Table, columns: dict[str, int], across_role: str, options: Reading) -> Way:
    have = {*columns, across_role}
    named_first = sorted(_DAILY_WAYS, key=lambda way: options.columns.keys().isdisjoint(way))
    for way in named_first:
        if have.issuperset(way):
            return way
    dated = _column_of_dates(table, columns)
    if dated is not None:
        columns["date"] = dated
        return ("date",)
    for way in _MONTHLY_WAYS:
        if have.issuperset(way) and not have & {"day", "doy"}:
            return way
    raise InputError(
        f"{table.label}: no column of dates among {some(filter(None, table.headings), 12)}. "
        "Name it with --column date=HEADING, or name year, month and day, or year and doy."
    )


def _column_of_dates(table: Table, columns: dict[str, int]) -> int | None:
    """The first column that holds dates, under no known heading or under "day" or "month"."""
    taken = set(columns.values()) - {columns.get("day"), columns.get("month")}
    for column in range(len(table.headings)):
        cells = [] if column in taken else table.sampled(column)
        if cells and 2 * sum(map(looks_like_date, cells)) >= len(cells):
            return column
    return None


def _format_in_heading(table: Table, columns: dict[str, int]) -> str | None:
    """The order that a heading such as ``Date (dd/mm/yyyy)`` states."""
    if "date" not in columns:
        return None
    hint = column_meaning(table, columns["date"]).unit or "".join(table.under(columns["date"]))
    order = re.search(r"(dd|mm)\W(mm|dd)\Wyy", hint.lower())
    return f"%{order[1][0]}/%{order[2][0]}/%Y" if order else None

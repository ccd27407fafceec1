"""Which rows of a block are left out, and what is wrong with them."""

import re
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from agrosolar.errors import counted
from agrosolar.kernels import NO_DAY, Bools, Floats, Ints, parse
from agrosolar.readers.columns.numbers import Cause, is_missing
from agrosolar.readers.columns.plan import Plan
from agrosolar.readers.columns.roles import CLOCK_ROLES, DATE_ROLES, WEATHER
from agrosolar.readers.tables.table import Cells

WEATHER_NAMES = {*WEATHER, "sunshine_share", "derived"}  # under which weather travels
_COMMENT = re.compile(r"[!*]|#(?!#*$|[A-Z/0]+[!?]$|N/A|NV)")  # #N/A is a spreadsheet's error
_SUMMARY = re.compile(
    r"\W*(grand |sub)?(totals?|sums?|summe|mean|mittel|average|avg|min|max|annual|ann|year|"
    r"count|notes?|source|gesamt|合計|合计|平均)(imum)?\b",
    re.I,
)
_TOO_LONG = (
    "the row does not fit the headings: it has more fields. Look for a stray separator or "
    "decimal commas."
)
_UNALIGNED = (
    "the row's values cannot be matched to the headings. Mark its missing values, as with NA."
)


class Sifted(NamedTuple):
    dropped: Bools | None  # the entries to leave out, if there are any
    causes: list[Cause]  # each begins with its place
    notes: list[str]


def has_weather(values: Mapping[str, Floats]) -> Bools:
    return np.logical_or.reduce([~np.isnan(values[name]) for name in values.keys() & WEATHER_NAMES])


def sift(
    plan: Plan, cells: Cells, days: Ints, weather: dict[str, Floats], unreadable: list[Cause]
) -> Sifted:
    """``days`` and ``weather`` have an entry for each row, or for each cell that runs across."""
    undated = days == NO_DAY
    if not (unreadable or undated.any() or cells.fit.any()):
        return Sifted(None, [], [])
    table = plan.table
    by_column = (-1, cells.lines.size)
    undated = undated.reshape(by_column)
    filled = has_weather(weather).reshape(by_column)
    dated = ~undated.all(axis=0)
    long = cells.fit == parse.LONG
    causes = [(row, cause) for row, cause in unreadable if dated[row] and not long[row]]
    causes += _bad_dates(plan, cells, np.flatnonzero(~dated & filled.any(axis=0)), dated)
    misfit = _UNALIGNED if table.aligned else _TOO_LONG
    causes += [(row, misfit) for row in np.flatnonzero(long & dated).tolist()]
    placed = [
        (row, f"{table.label}, {table.row_word} {cells.lines[row]}: {cause}")
        for row, cause in sorted(causes)
    ]
    notes = []
    if lost := int(np.count_nonzero(undated & filled & dated)):
        notes.append(f"left out {counted(lost, 'value')} on impossible dates, such as 30 February.")
    if not plan.dating.across and ((cells.fit == parse.SHORT) & dated).any():
        notes.append("rows with fewer fields than headings were read as missing their last values.")
    return Sifted((undated | long).reshape(-1), placed, [f"{table.label}: {n}" for n in notes])


def _bad_dates(plan: Plan, cells: Cells, rows: Ints, dated: Bools) -> list[Cause]:
    """A row of totals, or one that is commented out, has no date and is no fault."""
    if not rows.size:
        return []
    roles = [role for role in (*DATE_ROLES, *CLOCK_ROLES) if role in plan.columns]
    dates = [cells.texts(plan.columns[role], rows) for role in roles]
    labels = [cells.texts(column) for column in {0, plan.columns.get("station", 0)}]
    in_use = {text.words[code] for text in labels for code in np.unique(text.codes[dated])}
    causes = []
    for at, row in enumerate(rows.tolist()):
        parts = [text.words[text.codes[at]] for text in dates]
        own_labels = {text.words[text.codes[row]] for text in labels} - in_use
        if _is_no_data(parts, own_labels):
            continue
        date = "-".join(parts)
        what = "the date is missing" if is_missing(date) else f'"{date[:40]}" is not a valid date'
        way_out = "Correct it, or state how dates are written with --date-format."
        causes.append((row, f"{what}. {way_out}"))
    return causes


def _is_no_data(date_parts: list[str], labels: set[str]) -> bool:
    """``labels`` are the row's first cell and its station, unless a dated row has them too."""
    if any(_COMMENT.match(word) for word in (*date_parts, *labels)):
        return True
    if any(_SUMMARY.match(word) for word in date_parts):
        return True
    if re.search(r"\d", "".join(date_parts)):  # "Ann Arbor" is no annual total
        return any(_SUMMARY.fullmatch(word.rstrip(" :")) for word in labels)
    return any(_SUMMARY.match(word) for word in labels)

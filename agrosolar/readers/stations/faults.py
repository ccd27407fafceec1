"""Which rows of a block are left out, and what is wrong with them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from agrosolar.errors import counted
from agrosolar.kernels import NO_DAY, Bools, Floats, Ints, parse
from agrosolar.readers.columns.numbers import is_missing
from agrosolar.readers.columns.plan import Plan
from agrosolar.readers.columns.roles import DATE_ROLES
from agrosolar.readers.columns.values import Cause
from agrosolar.readers.tables.table import Cells
from agrosolar.weather.variables import VARIABLES

_SUMMARY = re.compile(
    r"[#!*]|\W*(grand |sub)?(totals?|sums?|summe|mean|mittel|average|avg|min|max|annual|ann|year|"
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


class Layer(NamedTuple):
    """A value for each row. Where days or months run across the columns, each has its layer."""

    days: Ints
    values: dict[str, Floats]

    def has_weather(self) -> Bools:
        names = self.values.keys() & {*VARIABLES, "sunshine_share", "derived"}
        return np.logical_or.reduce([~np.isnan(self.values[name]) for name in names])


def sift(
    plan: Plan, cells: Cells, layers: Sequence[Layer], unreadable: list[Cause]
) -> tuple[list[Bools], list[Cause], list[str]]:
    """The rows of each layer to drop, the faults with their places, and notes."""
    table = plan.table
    undated = [layer.days == NO_DAY for layer in layers]
    dated = ~np.logical_and.reduce(undated)
    long = cells.fit == parse.LONG
    causes = [(row, cause) for row, cause in unreadable if dated[row] and not long[row]]
    if not dated.all():
        filled = np.logical_or.reduce([layer.has_weather() for layer in layers])
        causes += _bad_dates(plan, cells, np.flatnonzero(~dated & filled))
    misfit = _UNALIGNED if table.description.endswith("spaces") else _TOO_LONG
    causes += [(row, misfit) for row in np.flatnonzero(long & dated).tolist()]
    faults = [
        (row, f"{table.label}, {table.row_word} {cells.lines[row]}: {cause}")
        for row, cause in sorted(causes)
    ]
    notes = [f"{table.label}: {note}" for note in _notes(plan, cells, layers, dated)]
    return [rows | long for rows in undated], faults, notes


def _notes(plan: Plan, cells: Cells, layers: Sequence[Layer], dated: Bools) -> list[str]:
    if plan.dating.across:
        impossible = [dated & (layer.days == NO_DAY) & layer.has_weather() for layer in layers]
        lost = int(np.count_nonzero(impossible))
        if lost:
            return [f"left out {counted(lost, 'value')} on impossible dates, such as 30 February."]
    elif ((cells.fit == parse.SHORT) & dated).any():
        return ["rows with fewer fields than headings were read as missing their last values."]
    return []


def _bad_dates(plan: Plan, cells: Cells, rows: Ints) -> list[Cause]:
    """A row of totals, or one that is commented out, has no date and is no fault."""
    parts = [plan.columns[role] for role in DATE_ROLES if role in plan.columns]
    texts = [cells.texts(c, rows) for c in (*parts, plan.columns.get("station", 0), 0)]
    causes = []
    for at, row in enumerate(rows.tolist()):
        words = [text.words[text.codes[at]] for text in texts]
        if any(map(_SUMMARY.match, words)):
            continue
        date = "-".join(words[: len(parts)])
        what = "the date is missing" if is_missing(date) else f'"{date[:40]}" is not a valid date'
        way_out = "Correct it, or state how dates are written with --date-format."
        causes.append((row, f"{what}. {way_out}"))
    return causes

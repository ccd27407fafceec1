"""Which radiation in a crop model's file is an estimate, and not a measurement."""

import re
from collections.abc import Callable

import numpy as np

from agrosolar.errors import InputError
from agrosolar.kernels import Bools, Ints
from agrosolar.readers.sources.source import Derived
from agrosolar.readers.tables.table import Cells, Table

_OURS = "Written by agrosolar"
_MEASURED = re.compile(r"Radiation was measured: ([-\d ,to]*)")
_STRETCH = re.compile(r"(\d{4}-\d\d-\d\d) to (\d{4}-\d\d-\d\d)")
_GRIDS = re.compile(r"(?i:nasa.?power|Daymet|AgMERRA|AgCFSR)|\b(NASA|SILO|MERRA|ERA5)\b")


def none_measured(table: Table, columns: dict[str, int]) -> tuple[list[int], Derived]:
    return [], lambda cells, days: np.ones(days.size, bool)


def not_measured(table: Table, columns: dict[str, int]) -> tuple[list[int], Derived]:
    """Our own header lists the measured stretches. Another's may name a grid as its source.

    In any other file, only flag letters tell.
    """
    if _OURS in table.preamble:
        stretches = _measured_stretches(table)
        return [], lambda cells, days: ~_within(stretches, days)
    if _GRIDS.search(table.preamble):
        return none_measured(table, columns)
    return [], lambda cells, days: _has_letter(cells, columns)


def _measured_stretches(table: Table) -> Ints:
    """A row for each: its first and its last day."""
    stretches = _STRETCH.findall(" ".join(_MEASURED.findall(table.preamble)))
    for day in (day for stretch in stretches for day in stretch):
        try:
            np.datetime64(day)
        except ValueError:
            line = table.preamble[: table.preamble.index(day)].count("\n") + 1
            raise InputError(
                f'{table.label}, line {line}: "{day}" is not a valid date. Correct it, '
                "or delete this stretch, whose radiation then counts as estimated."
            ) from None
    return np.array(stretches, "M8[D]").astype(np.int64)


def _within(stretches: Ints, days: Ints) -> Bools:
    inside = np.zeros(days.size, bool)
    for first, last in stretches:
        inside |= (days >= first) & (days <= last)
    return inside


def _has_letter(cells: Cells, columns: dict[str, int]) -> Bools:
    """A capital after the value marks it as replaced, and a letter after the date the row."""
    marked = _ends_in(cells, columns["radiation"], str.isupper)
    if "date" in columns:
        marked |= _ends_in(cells, columns["date"], str.isalpha)
    return marked


def _ends_in(cells: Cells, column: int, is_mark: Callable[[str], bool]) -> Bools:
    text = cells.texts(column)
    return np.array([is_mark(word[-1:]) for word in text.words], bool)[text.codes]

"""The lines around a source's table: labelled values, its headings, and files beside it."""

import re
from collections.abc import Sequence
from math import nan

from agrosolar.readers.columns.numbers import is_number
from agrosolar.readers.tables.layout import CELLS, SPACES, Layout, split
from agrosolar.readers.tables.table import Table

_BETWEEN = r"[ \t,;]*[:=,;][ \t,;:]*"  # a label and its value, which may be two cells
_ROW = re.compile(r'[\s"]*\d|[^,;\t\x1f]*[,;\t\x1f]"?\d{8}')  # a digit first, or a name and a date


def as_number(cell: str) -> float:
    return float(cell.replace(",", ".")) if is_number(cell) else nan


def text(table: Table, label: str) -> str:
    """What follows a label at the start of a line, as in ``Station = 'Name'``."""
    found = re.search(rf"^[ \t,;]*{label}{_BETWEEN}(.*)", table.preamble, re.I | re.M)
    return found[1].strip(" \t,;'\"") if found else ""


def number(table: Table, label: str) -> float:
    """The number that follows a label."""
    found = re.search(rf"\b{label}{_BETWEEN}(-?\d+([.,]\d+)?)", table.preamble, re.I)
    return as_number(found[1]) if found else nan


def headed_by(start: re.Pattern[str], lines: Sequence[str], within: int) -> Layout | None:
    """The table whose headings begin so, among the first lines."""
    for number, line in enumerate(lines[:within]):
        if start.match(line):
            separator = next((mark for mark in (CELLS, ";", "\t", ",") if mark in line), SPACES)
            first_row = number + 1
            while first_row < len(lines) - 1 and not _ROW.match(lines[first_row]):
                first_row += 1
            return Layout(separator, split(line, separator), number, first_row)
    return None


def beside(table: Table, pattern: str) -> str:
    """The text of the file of this name in the same folder or zip, or "" if there is none."""
    found = table.file.beside(pattern) if table.file else []
    return b"".join(found[0].blocks(1 << 23)).decode("latin-1") if found else ""

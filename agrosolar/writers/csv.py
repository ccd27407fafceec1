"""CSV in UTF-8, with numbers to four decimals."""

import re
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from agrosolar.kernels.format import DATE, TRIMMED, WORD
from agrosolar.weather.record import Text
from agrosolar.writers.columns import Column, Dates
from agrosolar.writers.formatter import Field, lines, yyyymmdd

_FORMULA = re.compile(r"'*[=+@-](?![\d.]+(e-?\d+)?$)")


def cell(value: object) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe, which we read past."""
    if isinstance(value, float):
        return "" if value != value else f"{value:.10g}"
    text = "'" + str(value) if _FORMULA.match(str(value)) else str(value)
    return '"' + text.replace('"', '""') + '"' if re.search(r'[",\r\n]', text) else text


def small_table(headings: Sequence[str], rows: Iterable[Mapping[str, object]]) -> bytes:
    table = [headings, *([row.get(heading, "") for heading in headings] for row in rows)]
    return "".join(",".join(map(cell, row)) + "\n" for row in table).encode()


def rows(table: dict[str, Column], size: int) -> bytes:
    return lines([_field(column) for column in table.values()], size, ",")


def _field(column: Column) -> Field:
    if isinstance(column, Dates):
        return Field(yyyymmdd(column.record), kind=DATE)
    if isinstance(column, str | float):
        return Field(0, kind=WORD, words=[cell(column).encode()])
    if isinstance(column, Text):
        codes, words = column
        if len(words) > 50:  # a kept column has the words of every station
            used, codes = np.unique(codes, return_inverse=True)
            words = [words[code] for code in used.tolist()]
        return Field(codes, kind=WORD, words=[cell(word).encode() for word in words])
    return Field(column, 4, kind=TRIMMED) if column.dtype == float else Field(column)

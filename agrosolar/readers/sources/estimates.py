"""Which radiation in a crop model's file is an estimate, and not a measurement."""

import re

import numpy as np

from agrosolar.kernels import Bools, Ints
from agrosolar.readers.sources.source import Derived
from agrosolar.readers.tables.table import Cells, Table


def not_measured(table: Table, columns: dict[str, int]) -> tuple[list[int], Derived]:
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

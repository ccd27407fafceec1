"""Comparing a table with the values that it should hold."""

import pandas as pd
from pytest import approx

NONE = approx(float("nan"), nan_ok=True)


def holds(table, **expected):
    for column, values in expected.items():
        values = values if isinstance(values, list) else [values] * len(table)
        assert table[column].tolist() == [v if v is NONE else approx(v) for v in values], column


def hours_of(first, days=3):
    """Each hour's end, and whether it is one of the six about noon in which the sun shines."""
    ends = pd.date_range(first, periods=24 * days + 1, freq="h")[1:]
    return [(end, 10 <= end.hour <= 15) for end in ends]

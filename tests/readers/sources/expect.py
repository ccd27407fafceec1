"""Comparing a table with the values that it should hold."""

from pytest import approx

NONE = approx(float("nan"), nan_ok=True)


def holds(table, **expected):
    for column, values in expected.items():
        values = values if isinstance(values, list) else [values] * len(table)
        assert table[column].tolist() == [v if v is NONE else approx(v) for v in values], column

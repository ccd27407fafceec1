"""What the calibration's regression calls."""

import numpy as np

from agrosolar.kernels import Floats, Ints, kernel
from agrosolar.kernels.factors import ROWS, SUN_ROWS, air_factors, sun_factors

SHAPES = ("1", "x", "x^2", "x^3", "x^4", "sqrt(x)")
_FACTORS = (*SUN_ROWS[3:], "height", "range", "moisture", "wet", "humidity")
TERMS = SHAPES + tuple(factor + by for factor in _FACTORS for by in ("", "*x"))
HAS_TEMPERATURE, HAS_RAIN, HAS_HUMIDITY = 1, 2, 4
CASES = 8


def terms(out, cases, x, day, latitude, km, air, sun):  # type: ignore[no-untyped-def]
    table = np.empty((len(ROWS), x.size))
    sun_factors(table, np.array([latitude], float), day, sun)
    inputs = [np.full(x.size, values, float) for values in (km * 1000, *air)]
    air_factors(table, 0, x.size, *inputs[:4], np.full(x.size, np.nan))
    rows = dict(zip(ROWS, table, strict=True))
    rows["humidity"] = np.where(inputs[4] <= 100, inputs[4] / 100, np.nan)
    cases[:] = (rows["range"] >= 0) + 2 * (rows["wet"] >= 0) + 4 * (rows["humidity"] >= 0)
    columns = [x**power for power in (0, 1, 2, 3, 4, 0.5)]
    columns += [rows[factor] * x**power for factor in _FACTORS for power in (0, 1)]
    out[:] = np.nan_to_num(np.transpose(columns))


@kernel
def cross_products(
    out: Floats,
    z: Floats,
    design: Floats,
    columns: Ints,
    target: Floats,
    weight: Floats,
    group: Ints,
) -> None:
    """Add w z z' to each row's group, z being its chosen columns and then its target.

    Any least-squares fit of those columns, on any union of groups, follows from these sums.
    """
    size = columns.size + 1
    for i in range(target.size):
        for a in range(size - 1):
            z[a] = design[i, columns[a]]
        z[size - 1] = target[i]
        sums = out[group[i]]
        for a in range(size):
            scaled = weight[i] * z[a]
            for b in range(size):
                sums[a, b] += scaled * z[b]

"""Radiation as H = K H0, where every model is one set of coefficients for the same terms.

    K = a polynomial in x + c sqrt(x) + the sum over factors f of f (c0 + c1 x + c2 x^2)

x is sunshine over day length. The factors are the rows of a table from ``kernels.factors``.
"""

import math
from typing import NamedTuple

import numpy as np

from agrosolar.kernels import Floats, helper, kernel, unsigned
from agrosolar.kernels.factors import H0, HEIGHT, PER_HOUR, SUM
from agrosolar.kernels.series import clip

TEXTBOOK_SLOPE = 0.5  # of K beyond the range of x that a curve was fitted on


class Limits(NamedTuple):
    lowest_x: float
    highest_x: float
    lowest_k: float
    highest_k: float
    rise: float  # of the highest K, per km of elevation


class Formulas(NamedTuple):
    """A model's formulas, in the order in which a day tries them."""

    shapes: Floats  # by formula: the coefficients of 1, x, x^2, x^3, x^4 and sqrt(x)
    weights: Floats  # by formula and row of the table: c0, c1 and c2; NaN if it is not used
    limits: Limits


@helper
def _total(
    hours: float, per_hour: float, h0: float, km: float, c: tuple[float, ...], limits: Limits
) -> float:
    """One day's radiation. ``c`` is the factors' sum, and then the coefficients of x alone."""
    summed, constant, slope, square, cube, fourth, root = c
    share = clip(hours * per_hour, 0.0, 1.0)
    x = clip(share, limits.lowest_x, limits.highest_x)
    clearness = constant + slope * x + TEXTBOOK_SLOPE * (share - x)
    clearness += x * x * (square + x * (cube + x * fourth)) + root * math.sqrt(x)
    total = clip(clearness + summed, limits.lowest_k, limits.highest_k + limits.rise * km) * h0
    return total if (hours >= 0) & (hours <= 24) else np.nan


@kernel
def apply_formulas(
    out: Floats, spare: Floats, table: Floats, column: int, hours: Floats, formulas: Formulas
) -> None:
    """Radiation on the days whose factors start at ``column``, by the first formula that each can.

    A missing factor makes a formula's result NaN, and the next formula fills such holes by way of
    ``spare``. So no loop branches on a day's data, and all vectorise. The row SUM is left as 0.
    """
    shapes, weights, limits = formulas
    first = unsigned(column)
    size = unsigned(out.size)
    for formula in range(len(shapes)):
        has_factors = False
        for factor in range(weights.shape[1]):
            c0 = weights[formula, factor, 0]
            c1 = weights[formula, factor, 1]
            c2 = weights[formula, factor, 2]
            if math.isnan(c0):
                continue
            has_factors = True
            for i in range(size):
                x = clip(hours[i] * table[PER_HOUR, first + i], limits.lowest_x, limits.highest_x)
                table[SUM, first + i] += table[factor, first + i] * (c0 + x * (c1 + x * c2))

        c = shapes[formula]
        of_x = (c[0], c[1], c[2], c[3], c[4], c[5])
        result = out if formula == 0 else spare
        for i in range(size):
            j = first + i
            both = (table[SUM, j], *of_x)
            result[i] = _total(
                hours[i], table[PER_HOUR, j], table[H0, j], table[HEIGHT, j], both, limits
            )
        if formula == 0 and not has_factors:
            return

        lacking = False
        for i in range(size):
            table[SUM, first + i] = 0.0
            out[i] = spare[i] if math.isnan(out[i]) & (formula > 0) else out[i]
            lacking |= math.isnan(out[i]) & (hours[i] >= 0)
        if not lacking:
            return

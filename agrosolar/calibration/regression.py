"""Least squares from sums of cross products, so that one pass serves every form and fold."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from agrosolar.kernels import Floats, Ints
from agrosolar.kernels import regression as kernels
from agrosolar.models import apply
from agrosolar.models.terms import SHAPES, inputs_of
from agrosolar.weather.record import Record

# What a day has beside sunshine. The bits add up to its case.
HAS_TEMPERATURE = 1
HAS_RAIN = 2
HAS_HUMIDITY = 4
CASES = 8
_BIT_OF_INPUT = {"temperature": HAS_TEMPERATURE, "rain": HAS_RAIN, "humidity": HAS_HUMIDITY}
_BIT_OF_TERM = {"range": HAS_TEMPERATURE, "wet": HAS_RAIN, "humidity": HAS_HUMIDITY}

# The penalty on a squared coefficient of weather or season, as a share of the summed weights.
# It keeps near twins, such as the noon sun and the cosine of the day, from cancelling wildly.
RIDGE = 1e-5
_TRACE = 1e-13  # the penalty on a power of x: only enough to keep the equations solvable
_DECIMALS = 7


class Solution(NamedTuple):
    """One fitted formula of K, by term, and the number of rows that it rests on."""

    coefficients: dict[str, float]
    standard_errors: dict[str, float]
    n: int


@dataclass(frozen=True)
class Sums:
    """Weighted sums of the products of each pair of terms, kept apart by group and case.

    A group is a set of rows, such as a fold. A case says which variables a day has.
    """

    terms: tuple[str, ...]
    products: Floats  # by group, by case, then terms x terms with K last
    counts: Ints  # by group and case

    def of(self, groups: Sequence[int]) -> "Sums":
        return Sums(self.terms, self.products[groups], self.counts[groups])

    def pick(self, terms: Iterable[str], cases: Sequence[int]) -> Floats:
        """For each group, the products of these terms and K on the days of these cases."""
        positions = np.array([self.terms.index(term) for term in terms] + [-1])
        by_group = self.products[:, cases].sum(axis=1)
        return by_group[:, positions[:, None], positions]

    def count(self, cases: Sequence[int]) -> int:
        return int(self.counts[:, cases].sum())


def needs(terms: Iterable[str]) -> int:
    """The case that a day must have at least for these terms."""
    return sum(_BIT_OF_INPUT[name] for name in inputs_of(terms))


def cross_products(
    terms: np.ndarray, target: Floats, scale: Floats, rows: Ints, ends: Ints
) -> Floats:
    """For each group of rows, the summed products of its scaled terms and target, the target last.

    ``rows`` lists the groups one after another, and ``ends`` says where each ends in that list.
    """
    side = len(terms) + 1
    products = np.zeros((ends.size, side, side))
    block = np.empty((side, kernels.BLOCK), terms.dtype)
    kernels.cross_products(products, block, terms, target, scale, rows, ends)
    return products


def add_up(sample: Record, terms: tuple[str, ...], scale: Floats, group: Ints, groups: int) -> Sums:
    """The sums of a sample whose rows each belong to one of ``groups`` groups.

    A row's error in K counts ``scale`` times.
    """
    values = apply.terms(sample, terms)
    cell = (group * CASES).astype(np.int16)  # small integers sort in one pass
    for term, bit in _BIT_OF_TERM.items():
        if term in terms:
            cell += np.int16(bit) * ~np.isnan(values[terms.index(term)])
    counts = np.bincount(cell, minlength=groups * CASES)
    clearness = sample["radiation"] / sample.extraterrestrial
    rows = np.argsort(cell, kind="stable")
    products = cross_products(values, clearness, scale, rows, ends=np.cumsum(counts))
    side = len(terms) + 1
    return Sums(terms, products.reshape(groups, CASES, side, side), counts.reshape(groups, CASES))


def _normal_matrix(products: Floats, terms: Sequence[str], ridge: Floats | None = None) -> Floats:
    if ridge is None:
        ridge = np.array([_TRACE if term in SHAPES else RIDGE for term in terms])
    summed_weights = products[..., :1, :1] + 1e-30  # the term "1" times itself; never quite 0
    return products[..., :-1, :-1] + np.diag(ridge) * summed_weights


def solve(products: Floats, terms: Sequence[str], ridge: Floats | None = None) -> np.ndarray:
    """The coefficients, for one matrix of products or a stack. The first term must be "1"."""
    with_target = products[..., :-1, -1:]
    return np.linalg.solve(_normal_matrix(products, terms, ridge), with_target)[..., 0]


def squared_error(products: Floats, coefficients: Floats) -> float:
    """The weighted sum of squared errors. A row's error is its terms and K times (c, -1)."""
    minus_one = -np.ones_like(coefficients[..., :1])
    signs = np.concatenate([coefficients, minus_one], axis=-1)
    total = (signs[..., None, :] @ products @ signs[..., None]).sum()
    return max(float(total), 0.0)


def solution(sums: Sums, terms: Sequence[str], cases: Sequence[int]) -> Solution:
    """The fit of these terms on all groups' days of these cases."""
    products = sums.pick(terms, cases).sum(axis=0)
    n = sums.count(cases)
    inverse = np.linalg.inv(_normal_matrix(products, terms))
    coefficients = inverse @ products[:-1, -1]
    variance = squared_error(products, coefficients) / max(n - len(terms), 1)
    errors = np.sqrt(np.abs(inverse.diagonal()) * variance)
    return Solution(by_term(terms, coefficients), by_term(terms, errors), n)


def by_term(terms: Sequence[str], numbers: Floats) -> dict[str, float]:
    return dict(zip(terms, numbers.round(_DECIMALS).tolist(), strict=True))

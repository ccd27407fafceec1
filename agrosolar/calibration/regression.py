"""Least squares from sums of cross products, so that one pass serves every form and fold."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import isnan
from typing import NamedTuple

import numpy as np

from agrosolar.kernels import Floats, Ints
from agrosolar.kernels import radiation as kernels
from agrosolar.models.apply import AIR, share
from agrosolar.weather import sky
from agrosolar.weather.record import Record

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


def add_up(
    sample: Record, terms: tuple[str, ...], weight: Floats, group: Ints, groups: int
) -> Sums:
    """The sums of a sample whose rows each belong to one of ``groups`` groups."""
    design, cases = _design(sample)
    columns = np.array([kernels.TERMS.index(term) for term in terms])
    clearness = sample["radiation"] / sample.extraterrestrial
    cell = group * kernels.CASES + cases
    side = len(terms) + 1
    products = np.zeros((groups * kernels.CASES, side, side))
    kernels.cross_products(products, np.empty(side), design, columns, clearness, weight, cell)
    counts = np.bincount(cell, minlength=len(products))
    return Sums(terms, products.reshape(groups, -1, side, side), counts.reshape(groups, -1))


def _design(sample: Record) -> tuple[Floats, Ints]:
    """The value of every term on each row, and each row's case."""
    site = sample.site
    km = 0.0 if isnan(site.elevation) else site.elevation / 1000
    x = np.nan_to_num(share(sample["sunshine"], sample.day_length))
    tmax, tmin, rain, humidity = (sky.frozen(sample.values.get(name, np.nan)) for name in AIR)
    air = (tmax, tmin, rain, humidity)
    design = np.empty((x.size, len(kernels.TERMS)))
    cases = np.empty(x.size, np.int64)
    sun = sky.sun_table("fao56")
    kernels.terms(design, cases, x, sample.calendar.doy, site.latitude, km, air, sun)
    return design, cases


def _normal_matrix(products: Floats, terms: Sequence[str], ridge: Floats | None = None) -> Floats:
    if ridge is None:
        ridge = np.array([_TRACE if term in kernels.SHAPES else RIDGE for term in terms])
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
    total = (signs[..., None] * products * signs[..., None, :]).sum()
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

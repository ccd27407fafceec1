"""Least squares from sums of cross products, so that one pass serves every form and fold."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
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


class Solution(NamedTuple):
    coefficients: dict[str, float]
    standard_errors: dict[str, float]
    n: int


@dataclass(frozen=True)
class Sums:
    terms: tuple[str, ...]
    products: Floats  # by group, by case, then terms x terms with K last
    counts: Ints  # by group and case

    def of(self, groups: Sequence[int] | slice) -> "Sums":
        return Sums(self.terms, self.products[groups], self.counts[groups])

    def pick(self, terms: Iterable[str], cases: Sequence[int]) -> Floats:
        """For each group, the products of these terms and K on the days of these cases."""
        at = np.array([*map(self.terms.index, terms), -1])
        return self.products[:, cases].sum(1)[:, at[:, None], at]

    def count(self, cases: Sequence[int]) -> int:
        return int(self.counts[:, cases].sum())


def add_up(
    sample: Record, terms: tuple[str, ...], weight: Floats, group: Ints, groups: int
) -> Sums:
    size, site = sample.days.size, sample.site
    x = np.nan_to_num(share(sample["sunshine"], sample.day_length))
    design, cases = np.empty((size, len(kernels.TERMS))), np.empty(size, np.int64)
    air = tuple(sky.frozen(sample.values.get(name, np.nan)) for name in AIR)
    km = float(np.nan_to_num(site.elevation)) / 1000
    table = sky.sun_table("fao56")
    kernels.terms(design, cases, x, sample.calendar.doy, site.latitude, km, air, table)  # type: ignore[arg-type]
    cell, side = group * kernels.CASES + cases, len(terms) + 1
    products = np.zeros((groups * kernels.CASES, side, side))
    columns = np.array([kernels.TERMS.index(term) for term in terms])
    clearness = sample["radiation"] / sample.extraterrestrial
    kernels.cross_products(products, np.empty(side), design, columns, clearness, weight, cell)
    counts = np.bincount(cell, minlength=len(products)).reshape(groups, -1)
    return Sums(terms, products.reshape(groups, -1, side, side), counts)


def _normal_matrix(products: Floats, terms: Sequence[str], ridge: Floats | None) -> Floats:
    if ridge is None:
        ridge = np.array([1e-13 if term in kernels.SHAPES else RIDGE for term in terms])
    return products[..., :-1, :-1] + np.diag(ridge) * (products[..., :1, :1] + 1e-30)


def solve(products: Floats, terms: Sequence[str], ridge: Floats | None = None) -> np.ndarray:
    """The coefficients, for one matrix of products or a stack. The first term must be "1"."""
    return np.linalg.solve(_normal_matrix(products, terms, ridge), products[..., :-1, -1:])[..., 0]


def squared_error(products: Floats, coefficients: Floats) -> float:
    residual = np.concatenate([coefficients, -np.ones_like(coefficients[..., :1])], -1)
    return max(float((residual[..., None] * products * residual[..., None, :]).sum()), 0.0)


def solution(sums: Sums, terms: Sequence[str], cases: Sequence[int]) -> Solution:
    products, n = sums.pick(terms, cases).sum(0), sums.count(cases)
    inverse = np.linalg.inv(_normal_matrix(products, terms, None))
    coefficients = inverse @ products[:-1, -1]
    variance = squared_error(products, coefficients) / max(n - len(terms), 1)
    errors = np.sqrt(np.abs(inverse.diagonal()) * variance)
    values, spreads = (
        dict(zip(terms, a.round(7).tolist(), strict=True)) for a in (coefficients, errors)
    )
    return Solution(values, spreads, n)

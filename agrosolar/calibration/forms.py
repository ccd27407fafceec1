"""The forms that can be fitted, and the choice among them."""

from functools import cache
from typing import NamedTuple

from agrosolar.calibration.regression import (
    CASES,
    HAS_HUMIDITY,
    HAS_RAIN,
    HAS_TEMPERATURE,
    Solution,
    Sums,
    needs,
    solution,
    solve,
    squared_error,
)

_SEASON = ("noon", "noon*x", "sin_day", "sin_day*x", "cos_day", "cos_day*x")
_AIR = ("range", "range*x", "moisture", "moisture*x", "wet", "wet*x", "humidity", "humidity*x")
TERMS = {
    "linear": ("1", "x"),
    "quadratic": ("1", "x", "x^2"),
    "sqrt": ("1", "x", "sqrt(x)"),
    "cubic": ("1", "x", "x^2", "x^3"),
    "weather": ("1", "x", "x^2", "sqrt(x)", *_SEASON, *_AIR),
}
TEMPERATURE_TERMS = ("1", "range", "wet")
ROWS_PER_TERM = 10  # the fewest days for a formula that has terms of weather
TIE = 0.01  # a richer form must lower the left-out RMSE by more than this share
_ROUNDING = 1e-4  # an error below this share of the radiation itself is as good as none

_SUNSHINE_ALONE = 0
_CASES_BY_USE = (  # what a day has beside sunshine, the most useful first
    HAS_TEMPERATURE | HAS_RAIN | HAS_HUMIDITY,
    HAS_TEMPERATURE | HAS_RAIN,
    HAS_TEMPERATURE | HAS_HUMIDITY,
    HAS_TEMPERATURE,
    HAS_RAIN,
    HAS_HUMIDITY,
    _SUNSHINE_ALONE,
)


class _Tier(NamedTuple):
    """One formula of a form: the terms that need no more than a day of this case has."""

    case: int
    terms: tuple[str, ...]
    usable_cases: list[int]  # those that have at least as much


def without_season(terms: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(term for term in terms if term not in _SEASON)


def _covers(case: int, needed: int) -> bool:
    return case & needed == needed


@cache
def _possible_tiers(terms: tuple[str, ...]) -> list[_Tier]:
    tiers = []
    for case in _CASES_BY_USE:
        if _covers(needs(terms), case):
            own_terms = tuple(term for term in terms if _covers(case, needs([term])))
            usable_cases = [other for other in range(CASES) if _covers(other, case)]
            tiers.append(_Tier(case, own_terms, usable_cases))
    return tiers


def _tiers(sums: Sums, terms: tuple[str, ...]) -> list[_Tier]:
    """A form's formulas for each kind of day that there are enough of."""
    return [
        tier
        for tier in _possible_tiers(terms)
        if tier.case == _SUNSHINE_ALONE
        or sums.count(tier.usable_cases) >= ROWS_PER_TERM * len(tier.terms)
    ]


def fit_form(sums: Sums, terms: tuple[str, ...]) -> list[Solution]:
    return [solution(sums, tier.terms, tier.usable_cases) for tier in _tiers(sums, terms)]


def left_out_error(sums: Sums, terms: tuple[str, ...]) -> float:
    """The squared error of each group, as predicted from all the others."""
    total = 0.0
    unserved = set(range(CASES))
    for tier in _tiers(sums, terms):
        served = sorted(unserved.intersection(tier.usable_cases))
        unserved.difference_update(served)
        if sums.count(served):
            products = sums.pick(tier.terms, tier.usable_cases)
            coefficients = solve(products.sum(axis=0) - products, tier.terms)
            total += squared_error(sums.pick(tier.terms, served), coefficients)
    return total


def choose(parts: list[Sums], candidates: dict[str, tuple[str, ...]]) -> str:
    """The simplest form that is as good as the best. Of two as simple, the better."""
    if len(candidates) == 1:
        return next(iter(candidates))
    errors = {}
    for form, terms in candidates.items():
        errors[form] = sum(left_out_error(sums, terms) for sums in parts) ** 0.5
    radiation = sum(sums.products[..., -1, -1].sum() for sums in parts) ** 0.5
    tolerated = min(errors.values()) * (1 + TIE) + _ROUNDING * radiation
    good = [form for form in candidates if errors[form] <= tolerated]
    return min(good, key=lambda form: (len(candidates[form]), errors[form]))

"""The forms that can be fitted, and the choice among them."""

from functools import cache

from agrosolar.calibration.regression import Solution, Sums, solution, solve, squared_error
from agrosolar.kernels.radiation import CASES
from agrosolar.models.model import needs

_SEASON = ("noon", "sin_day", "cos_day")
_AIR = ("range", "moisture", "wet", "humidity")
TERMS = {
    "linear": ("1", "x"),
    "quadratic": ("1", "x", "x^2"),
    "sqrt": ("1", "x", "sqrt(x)"),
    "cubic": ("1", "x", "x^2", "x^3"),
    "weather": ("1", "x", "x^2", "sqrt(x)", *(f + by for f in _SEASON + _AIR for by in ("", "*x"))),
}
TEMPERATURE_TERMS = ("1", "range", "wet")
ROWS_PER_TERM = 10  # the fewest days for a formula that has terms of weather
TIE = 0.01  # a richer form must lower the left-out RMSE by more than this share
_TIERS = (7, 3, 5, 1, 2, 4, 0)  # what a day has beside sunshine, the most useful first


def without_season(terms: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(term for term in terms if not term.startswith(_SEASON))


@cache
def _having(case: int) -> list[int]:
    return [other for other in range(CASES) if case & ~other == 0]


@cache
def _ladder(terms: tuple[str, ...]) -> list[tuple[int, tuple[str, ...]]]:
    cases = [case for case in _TIERS if case & ~needs(terms) == 0]
    return [(case, tuple(t for t in terms if needs([t]) & ~case == 0)) for case in cases]


def _tiers(sums: Sums, terms: tuple[str, ...]) -> list[tuple[int, tuple[str, ...]]]:
    """A form's terms for each kind of day that there are enough of."""
    return [
        (case, own)
        for case, own in _ladder(terms)
        if not case or sums.count(_having(case)) >= ROWS_PER_TERM * len(own)
    ]


def fit_form(sums: Sums, terms: tuple[str, ...]) -> list[Solution]:
    return [solution(sums, own, _having(case)) for case, own in _tiers(sums, terms)]


def left_out_error(sums: Sums, terms: tuple[str, ...]) -> float:
    """The squared error of each group, as predicted from all the others."""
    total, open_cases = 0.0, set(range(CASES))
    for case, own in _tiers(sums, terms):
        served = sorted(open_cases.intersection(_having(case)))
        open_cases.difference_update(served)
        if sums.count(served):
            products = sums.pick(own, _having(case))
            coefficients = solve(products.sum(0) - products, own)
            total += squared_error(sums.pick(own, served), coefficients)
    return total


def choose(parts: list[Sums], candidates: dict[str, tuple[str, ...]]) -> str:
    """The simplest form that is as good as the best. Of two as simple, the better."""
    if len(candidates) == 1:
        return next(iter(candidates))
    errors = {
        form: sum(left_out_error(sums, terms) for sums in parts) ** 0.5
        for form, terms in candidates.items()
    }
    scale = sum(sums.products[..., -1, -1].sum() for sums in parts) ** 0.5
    good = min(errors.values()) * (1 + TIE) + 1e-4 * scale
    return min(
        (form for form in candidates if errors[form] <= good),
        key=lambda form: (len(candidates[form]), errors[form]),
    )

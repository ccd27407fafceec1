"""The terms of a local correction, and their values on a record's rows.

A correction is a sum of terms that is added to K. The sunny part of a day, x, and its cloudy
part, 1 - x, each have a term of their own, and one for each factor of season and weather.
"""

from collections.abc import Iterable, Mapping
from math import isnan

import numpy as np

from agrosolar.kernels import Floats
from agrosolar.kernels import correction as kernels
from agrosolar.models import apply
from agrosolar.weather import sky
from agrosolar.weather.provenance import RadiationSource
from agrosolar.weather.record import DAILY, Record

# The numbers say how large a coefficient is apt to be at a station: the fit pulls it toward 0 the
# harder, the smaller this is. The seasons together have about as much room as the first two
# terms, so that what one season shows says little of the opposite one.
_SHAPES = {"x": 0.022, "(1-x)": 0.022, "sqrt(x)-x": 0.05, "x*(1-x)": 0.05}
_SEASONS = {"sin_day": 0.015, "cos_day": 0.015, "sin_2day": 0.008, "cos_2day": 0.008}
WEATHER = {
    "range": 0.01,
    "moisture": 0.01,
    "contrast": 0.025,
    "warming": 0.0025,
    "snow": 0.025,
    "wet": 0.035,
    "damp": 0.05,
    "cloud": 0.025,
}
_PARTS = ("x", "(1-x)")
TYPICAL_SIZE = _SHAPES | {
    f"{factor}*{part}": size for factor, size in (_SEASONS | WEATHER).items() for part in _PARTS
}

_ANGLE = 2 * np.pi * sky.ALL_DAYS / 365
_SEASONS_BY_DAY = np.stack([np.sin(_ANGLE), np.cos(_ANGLE), np.sin(2 * _ANGLE), np.cos(2 * _ANGLE)])
_MID_MONTH = 14  # days after the first
_OVERCAST_K = 0.2
_CLEAR_K = 0.75


def terms_with(weather: Iterable[str]) -> tuple[str, ...]:
    """The terms of a correction that has these factors of weather."""
    factors = (*_SEASONS, *weather)
    return (*_SHAPES, *(f"{factor}*{part}" for factor in factors for part in _PARTS))


class Design:
    """``values`` has a row for each of ``terms``, and a column for each row of the record."""

    def __init__(self, record: Record, x: Floats, weather: Floats, centres: Mapping[str, float]):
        self.centres = dict(centres)
        self.terms = terms_with(centres)
        self.values = np.empty((len(self.terms), x.size))
        shapes, seasons, air = np.split(
            self.values, [len(_SHAPES), len(_SHAPES) + 2 * len(_SEASONS)]
        )
        shapes[0] = x
        shapes[1] = 1 - x
        shapes[2] = np.sqrt(x) - x
        shapes[3] = x * shapes[1]
        day = record.calendar.doy if record.step == DAILY else record.calendar.doy + _MID_MONTH
        kernels.split_by_share(seasons, _SEASONS_BY_DAY.take(day, 1), np.zeros(len(_SEASONS)), x)
        kernels.split_by_share(air, weather, np.array(list(centres.values()), float), x)

    @classmethod
    def around_means(cls, record: Record, x: Floats, weight: Floats) -> "Design":
        """With the factors of weather that the weighted rows have, each centred on its mean."""
        if record.step != DAILY:
            return cls.around(record, x, {})
        factors = list(WEATHER)
        weather = apply.terms(record, factors)
        means = np.empty(len(factors))
        kernels.weighted_means(means, weather, weight)
        pairs = zip(factors, means.round(4).tolist(), strict=True)
        centres = {factor: mean for factor, mean in pairs if not isnan(mean)}
        if len(centres) < len(factors):
            weather = weather[~np.isnan(means)]
        return cls(record, x, weather, centres)

    @classmethod
    def around(cls, record: Record, x: Floats, centres: Mapping[str, float]) -> "Design":
        """With the factors and centres of a correction that was fitted before."""
        return cls(record, x, apply.terms(record, list(centres)), centres)

    def total(self, coefficients: Mapping[str, float]) -> Floats:
        """Each row's sum of terms. A term with no coefficient counts for nothing."""
        in_order = np.array([coefficients.get(term, 0.0) for term in self.terms])
        return np.einsum("t,tr->r", in_order, self.values)


def sunny_share(record: Record, source: RadiationSource, general: Floats) -> Floats:
    """x. Without sunshine, the share that goes with the general model's estimate."""
    if source == RadiationSource.SUNSHINE:
        return apply.share(record["sunshine"], record.day_length)
    x = (clearness(record, general) - _OVERCAST_K) / (_CLEAR_K - _OVERCAST_K)
    return np.clip(x, 0, 1)


def clearness(record: Record, radiation: Floats) -> Floats:
    """K, which is 0 in the polar night."""
    return radiation / np.maximum(record.extraterrestrial, 1e-9)

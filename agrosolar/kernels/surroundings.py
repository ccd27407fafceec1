"""Factors that set a day against the days around it.

A range of 6 C means a clear day on a coast and an overcast one inland. Against the month's usual
range it means the same everywhere.
"""

import math

from agrosolar.kernels import Floats, Ints, helper, kernel, unsigned
from agrosolar.kernels.series import clip

FACTORS = ("contrast", "warming", "snow", "wet_month", "dampening")  # see models/terms.py
CONTRAST, WARMING, SNOW, WET_MONTH, DAMPENING = range(5)
_SPREAD, _TMAX, _WET, _DAMP = range(4)  # what is averaged over the month
SERIES = 4

_HALF_MONTH = 15  # days
_FEWEST_DAYS = 5  # for a month's mean
_THAW = 5.0  # C: in a month whose mean Tmax is above this, no snow lies


@helper
def _mean_of_month(out: Floats, values: Floats, days: Ints) -> None:
    """The mean over the 31 days around each day, or NaN.

    The window slides: a row is added as it comes within reach, and taken off as it leaves.
    """
    total = 0.0
    count = 0
    oldest = 0
    coming = 0
    for row in range(days.size):
        while coming < days.size and days[unsigned(coming)] <= days[row] + _HALF_MONTH:
            if not math.isnan(values[unsigned(coming)]):
                total += values[unsigned(coming)]
                count += 1
            coming += 1
        while days[unsigned(oldest)] < days[row] - _HALF_MONTH:
            if not math.isnan(values[unsigned(oldest)]):
                total -= values[unsigned(oldest)]
                count -= 1
            oldest += 1
        out[row] = total / count if count >= _FEWEST_DAYS else math.nan


@helper
def _snow(usual_tmax: float, usual_wet: float, km: float) -> float:
    """Light bounces between snow and cloud, which brightens overcast days, most on mountains.

    Cold alone is not enough: the high plateaus are bare in their dry winters. Where the rain is
    not known, the month counts as half wet.
    """
    cold = clip(1 - usual_tmax / _THAW, 0.0, 1.0)
    snowfall = 0.5 if math.isnan(usual_wet) else clip(usual_wet / 0.2, 0.0, 1.0)
    return cold * snowfall * clip(km + 0.3, 0.3, 2.5)


@kernel
def surrounding_factors(
    out: Floats,
    scratch: Floats,
    days: Ints,
    tmax: Floats,
    tmin: Floats,
    rain: Floats,
    humidity: Floats,
    km: float,
) -> None:
    """Fill a row of ``out`` for each of FACTORS. ``scratch`` is 2 x SERIES x days.

    ``humidity`` is in percent. If it is empty, the row of dampening is not worked out.
    """
    own = scratch[0]
    usual = scratch[1]
    for i in range(days.size):
        own[_SPREAD, i] = clip(tmax[i] - tmin[i], 0.0, math.inf)
        own[_TMAX, i] = tmax[i]
        own[_WET, i] = rain[i] / (rain[i] + 2)
        own[_DAMP, i] = humidity[i] / 100 if humidity.size else math.nan
    for series in range(SERIES if humidity.size else _DAMP):
        _mean_of_month(usual[series], own[series], days)

    for i in range(days.size):
        spread = own[_SPREAD, i]
        out[CONTRAST, i] = 2 * (spread - usual[_SPREAD, i]) / (spread + usual[_SPREAD, i] + 2)
        out[SNOW, i] = _snow(usual[_TMAX, i], usual[_WET, i], km)
        out[WET_MONTH, i] = usual[_WET, i]
        out[DAMPENING, i] = own[_DAMP, i] - usual[_DAMP, i]
        rise = tmax[i] - tmax[i - 1] if i and days[i] == days[i - 1] + 1 else math.nan
        out[WARMING, i] = 0.0 if math.isnan(rise) else clip(rise, -6.0, 6.0)

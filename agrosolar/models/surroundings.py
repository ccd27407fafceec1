"""Factors that set a day against the days around it.

A range of 6 C means a clear day on a coast and an overcast one inland. Against the month's usual
range it means the same everywhere.
"""

from math import isnan

import numpy as np

from agrosolar.kernels import Floats, air
from agrosolar.weather.record import DAILY, Record
from agrosolar.weather.sky import frozen
from agrosolar.weather.vapour import has_temperature, relative_humidity

THAW = 5.0  # C: in a month whose mean Tmax is above this, no snow lies


def surroundings(record: Record, wanted: frozenset[str]) -> dict[str, Floats]:
    """Those of the wanted factors that the record has the variables for."""
    found: dict[str, Floats] = {}
    if record.step != DAILY or not record.days.size:
        return found
    if has_temperature(record.values):
        for name, factor in (("contrast", _contrast), ("warming", _warming), ("snow", _snow)):
            if name in wanted:
                found[name] = factor(record)
    if "wet_month" in wanted and "rain" in record.values:
        found["wet_month"] = _wet_month(record)
    if "dampening" in wanted:
        humidity = relative_humidity(record.values)
        if humidity is not None:
            found["dampening"] = (humidity - _usual(record, humidity)) / 100
    return found


def _usual(record: Record, values: Floats) -> Floats:
    """The mean over the 31 days around each day."""
    out = np.empty(values.size)
    air.mean_of_month(out, frozen(values), frozen(record.days, np.int64))
    return out


def _contrast(record: Record) -> Floats:
    spread = np.maximum(record["tmax"] - record["tmin"], 0.0)
    usual = _usual(record, spread)
    return 2 * (spread - usual) / (spread + usual + 2)


def _warming(record: Record) -> Floats:
    """0 where the day before is not known."""
    tmax = record["tmax"]
    days = record.days
    rise = np.zeros(days.size)
    np.subtract(tmax[1:], tmax[:-1], out=rise[1:], where=days[1:] - days[:-1] == 1)
    rise[np.isnan(rise)] = 0.0
    return np.minimum(np.maximum(rise, -6.0), 6.0)


def _wet_month(record: Record) -> Floats:
    rain = record["rain"]
    return _usual(record, rain / (rain + 2))


def _snow(record: Record) -> Floats:
    """Light bounces between snow and cloud, which brightens overcast days, most on mountains.

    Cold alone is not enough: the high plateaus are bare in their dry winters. Where the rain is
    not known, the month counts as half wet.
    """
    if not (record["tmax"] < THAW).any():
        return np.zeros(record.days.size)
    cold = np.minimum(np.maximum(1 - _usual(record, record["tmax"]) / THAW, 0.0), 1.0)
    snowfall = np.minimum(_wet_month(record) / 0.2, 1.0)
    snowfall[np.isnan(snowfall)] = 0.5
    km = 0.0 if isnan(record.site.elevation) else max(record.site.elevation / 1000, 0.0)
    return cold * snowfall * min(km + 0.3, 2.5)

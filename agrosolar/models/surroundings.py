"""A record's factors of the surrounding days. ``kernels.surroundings`` works them out."""

from math import isnan

import numpy as np

from agrosolar.kernels import Floats
from agrosolar.kernels.surroundings import FACTORS, SERIES, surrounding_factors
from agrosolar.weather.record import DAILY, Record
from agrosolar.weather.sky import frozen
from agrosolar.weather.vapour import has_temperature, relative_humidity

_NO_HUMIDITY = frozen([])


def surroundings(record: Record, wanted: frozenset[str]) -> dict[str, Floats]:
    """By name. They take daily rows with temperatures, and are left out unless one is wanted."""
    if record.step != DAILY or wanted.isdisjoint(FACTORS) or not has_temperature(record.values):
        return {}
    humidity = relative_humidity(record.values) if "dampening" in wanted else None
    elevation = record.site.elevation
    out = np.empty((len(FACTORS), record.days.size))
    surrounding_factors(
        out,
        scratch=np.empty((2, SERIES, record.days.size)),
        days=frozen(record.days, np.int64),
        tmax=frozen(record["tmax"]),
        tmin=frozen(record["tmin"]),
        rain=frozen(record["rain"]),
        humidity=_NO_HUMIDITY if humidity is None else frozen(humidity),
        km=0.0 if isnan(elevation) else elevation / 1000,
    )
    found = dict(zip(FACTORS, out, strict=True))
    if humidity is None:
        del found["dampening"]
    return found

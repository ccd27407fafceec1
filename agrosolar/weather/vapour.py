"""The air's water vapour, from whichever measure of it a station has (FAO-56 chapter 3)."""

from collections.abc import Mapping

import numpy as np

from agrosolar.kernels import Floats, air
from agrosolar.weather.sky import frozen

# Variables by name, each with a value for every row or one for all. Absent ones are left out.
Weather = Mapping[str, Floats | float]


def saturation(celsius: Floats | float) -> Floats:
    """Saturation vapour pressure in kPa (equation 11)."""
    celsius = frozen(celsius)
    out = np.empty(celsius.size)
    air.saturation_pressure(out, celsius)
    return out


def observed_vapour(weather: Weather) -> Floats | None:
    """In kPa: as given, else from the dew point, else from mean humidity (equation 19)."""
    vapour = _stated_vapour(weather)
    if "humidity" in weather and has_temperature(weather):
        return _completed(vapour, weather["humidity"] / 100 * _mean_saturation(weather))
    return vapour


def relative_humidity(weather: Weather) -> Floats | None:
    """In percent, up to 100: as given, else from the vapour pressure or the dew point."""
    humidity = frozen(weather["humidity"]) if "humidity" in weather else None
    vapour = _stated_vapour(weather)
    if vapour is not None and has_temperature(weather):
        humidity = _completed(humidity, 100 * vapour / _mean_saturation(weather))
    return None if humidity is None else np.minimum(humidity, 100.0)


def has_temperature(weather: Weather) -> bool:
    return "tmax" in weather and "tmin" in weather


def _stated_vapour(weather: Weather) -> Floats | None:
    vapour = frozen(weather["vapour_pressure"]) if "vapour_pressure" in weather else None
    if "dew_point" in weather:
        return _completed(vapour, saturation(weather["dew_point"]))
    return vapour


def _mean_saturation(weather: Weather) -> Floats:
    return (saturation(weather["tmax"]) + saturation(weather["tmin"])) / 2


def _completed(values: Floats | None, others: Floats) -> Floats:
    return others if values is None else np.where(np.isnan(values), others, values)

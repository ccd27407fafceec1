"""The terms that a formula for K can have.

A term is a shape of x alone, such as ``sqrt(x)``, or a factor times 1, x or x^2, such as ``wet*x``.
"""

from collections.abc import Collection, Iterable, Mapping

import numpy as np

from agrosolar.kernels import Floats, factors
from agrosolar.kernels.surroundings import FACTORS as SURROUNDINGS
from agrosolar.weather.vapour import Weather, has_temperature, relative_humidity

Terms = Mapping[str, float]  # a formula: the coefficient of each term
POWERS = {"1": 0, "x": 1, "x^2": 2, "x^3": 3, "x^4": 4, "sqrt(x)": 0.5}
SHAPES = tuple(POWERS)
GLOSSARY = {
    "cos_latitude": "the cosine of the latitude",
    "latitude": "the latitude in degrees, without its sign",
    "height": "the elevation in km",
    "tropics": "0 beyond 55 degrees, rising with the cosine of the latitude to 1 within 20",
    "noon": "the cosine of the sun's zenith angle at noon",
    "sin_day": "sin(2 pi J / 365), J being the day of the year",
    "cos_day": "cos(2 pi J / 365)",
    "clear": "K under a clean, cloudless sky, from the sun's height, the pressure and the vapour",
    "range": "sqrt(Tmax - Tmin), the difference counted up to 32 C",
    "moisture": "the saturation vapour pressure at Tmin in kPa, Tmin counted up to 25 C",
    "wet": "rain / (rain + 2 mm)",
    "showers": "wet times noon: rain under a high sun tends to be brief",
    "humidity": "the relative humidity as a fraction",
    "damp": "the relative humidity as a fraction, given or from the dew point or vapour pressure",
    "cloud": "the cloud cover as a fraction",
    "overcast": "the cube of cloud",
    "contrast": "2 (D - M) / (D + M + 2 C), D being Tmax - Tmin and M its mean over 31 days",
    "warming": "the rise of Tmax since the day before, counted up to 6 C either way",
    "snow": "a sign of snow on the ground, which grows with the month's cold and rain, and height",
    "wet_month": "the mean of wet over 31 days",
    "dampening": "damp less its mean over 31 days",
}
TERMS = SHAPES + tuple(factor + by for factor in GLOSSARY for by in ("", "*x", "*x^2"))

# The factors that a day can lack, by what they are made from.
_FACTORS_OF = {
    "cloud": ("cloud", "overcast"),
    "temperature": ("range", "moisture", "contrast", "warming", "snow"),
    "rain": ("wet", "showers", "wet_month"),
    "humidity": ("humidity", "damp", "dampening"),
}


def split(term: str) -> tuple[str, int]:
    """A term's factor, and the power of x that multiplies it."""
    factor, _, shape = term.partition("*")
    return factor, int(POWERS[shape or "1"])


def factors_in(terms: Iterable[str]) -> frozenset[str]:
    return frozenset(split(term)[0] for term in terms if term not in SHAPES)


def inputs_of(terms: Iterable[str]) -> frozenset[str]:
    """Which of cloud, temperature, rain and humidity a day must have for these terms."""
    used = factors_in(terms)
    return frozenset(name for name, made in _FACTORS_OF.items() if used.intersection(made))


def kernel_factors(weather: Weather) -> tuple[str, ...]:
    """The factors that the kernel can work out from this weather."""
    found: tuple[str, ...] = (*factors.SUN_ROWS, "height", "clear")
    if has_temperature(weather):
        found += ("range", "moisture")
    if "rain" in weather:
        found += ("wet", "showers")
    return found


def given_factors(wanted: Collection[str], weather: Weather) -> dict[str, Floats | float]:
    """The values of the other wanted factors, as far as this weather allows."""
    given = {name: weather[name] for name in SURROUNDINGS if name in wanted and name in weather}
    if "humidity" in wanted and "humidity" in weather:
        given["humidity"] = np.where(weather["humidity"] <= 100, weather["humidity"] / 100, np.nan)
    if "damp" in wanted:
        humidity = relative_humidity(weather)
        if humidity is not None:
            given["damp"] = humidity / 100
    if "cloud" in weather and ("cloud" in wanted or "overcast" in wanted):
        cover = weather["cloud"] / 8
        given["cloud"] = cover
        given["overcast"] = cover * cover * cover
    return given

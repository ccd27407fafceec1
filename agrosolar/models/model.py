"""A model is a declaration: coefficients of the kernel's terms, and where they may be used."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import isfinite

import numpy as np

from agrosolar.errors import UsageError
from agrosolar.kernels import Floats, Ints, sun
from agrosolar.kernels import radiation as kernels
from agrosolar.weather import sky

Terms = Mapping[str, float]
_NEEDS = {
    "range": kernels.HAS_TEMPERATURE,
    "moisture": kernels.HAS_TEMPERATURE,
    "wet": kernels.HAS_RAIN,
    "humidity": kernels.HAS_HUMIDITY,
}
GLOSSARY = {
    "cos_latitude": "the cosine of the latitude",
    "latitude": "the latitude in degrees, without its sign",
    "height": "the elevation in km",
    "tropics": "0 beyond 55 degrees, rising with the cosine of the latitude to 1 within 20",
    "noon": "the cosine of the sun's zenith angle at noon",
    "sin_day": "sin(2 pi J / 365), J being the day of the year",
    "cos_day": "cos(2 pi J / 365)",
    "range": "sqrt(Tmax - Tmin), the difference counted up to 32 C",
    "moisture": "the saturation vapour pressure at Tmin in kPa, Tmin counted up to 25 C",
    "wet": "rain / (rain + 2 mm)",
    "humidity": "the relative humidity as a fraction",
}


def needs(terms: Iterable[str]) -> int:
    """What a day must have for these terms, as the bits of the kernel's cases."""
    return sum({_NEEDS.get(term.removesuffix("*x"), 0) for term in terms})


def polynomial(*coefficients: float) -> dict[str, float]:
    return dict(zip(kernels.SHAPES, coefficients, strict=False))


def formula(terms: Terms) -> str:
    """``K = 0.25 + 0.5 x``."""
    parts = []
    for term, coefficient in terms.items():
        sign = "-" if coefficient < 0 else "+"
        name = "" if term == "1" else " " + term.replace("*", " ")
        parts.append(f"{sign} {abs(coefficient):.5g}{name}")
    return "K = " + " ".join(parts).removeprefix("+ ")


@dataclass(frozen=True)
class Curve:
    """K = H / H0. A day gets the first of ``tiers`` whose terms it has the data for."""

    tiers: tuple[Terms, ...]
    x_range: tuple[float, float] = (0.0, 1.0)  # beyond it, K goes on with the textbook's slope
    k_range: tuple[float, float] = (0.0, 1.0)
    rise: float = 0.0  # of the upper limit of K, per km of elevation

    @cached_property
    def matrix(self) -> Floats:
        matrix = np.full((kernels.CASES, len(kernels.TERMS)), np.nan)
        cases = np.arange(kernels.CASES)
        for terms in reversed(self.tiers):
            matrix[needs(terms) & ~cases == 0] = [terms.get(term, 0) for term in kernels.TERMS]
        return matrix

    def run(
        self,
        out: Floats,
        sunshine: Floats | float,
        latitude: Floats | float,
        day: Ints | int,
        elevation: Floats | float,
        air: Sequence[Floats | float] | None,
        convention: str,
    ) -> int:
        """Fill ``out`` with radiation. Returns how many latitudes or days were impossible."""
        weather = air is not None and needs(self.tiers[0]) > 0
        return kernels.radiation(
            out,
            np.full(sun.MEMORY, np.nan),
            sky.frozen(sunshine),
            sky.frozen(latitude),
            sky.frozen(day, np.int64),
            sky.frozen(elevation),
            tuple(map(sky.frozen, air or ())) if weather else None,  # type: ignore[arg-type]
            sky.sun_table(convention),
            self.matrix,
            tuple(map(float, (*self.x_range, *self.k_range, self.rise))),  # type: ignore[arg-type]
        )


@dataclass(frozen=True)
class Model:
    name: str
    origin: str
    curves: tuple[Curve, ...]  # one, or one for each month
    fitted_on: str = ""  # "days" or "months", where that is known
    convention: str = "fao56"
    note: str = ""
    caution: str = ""  # said whenever it is used
    refusal: str = ""  # why it is never used
    not_for_days: str = ""  # why it is used for monthly means only
    accepted_x: tuple[float, float] = (0.0, 1.0)
    below_latitude: float = 91.0
    needs_elevation: bool = False
    from_temperature: bool = False
    line: Curve | None = None  # stands in for a curve of days on monthly means

    def check_use(self, *, daily: bool) -> None:
        if self.refusal:
            raise UsageError(f"The model {self.name} is refused: {self.refusal}")
        if daily and self.not_for_days:
            raise UsageError(
                f"The model {self.name} is for monthly means only: {self.not_for_days}. "
                "Choose another for days; `agrosolar models` lists them."
            )

    def site_fault(self, latitude: float, has_elevation: bool) -> str:
        if abs(latitude) >= self.below_latitude:
            return (
                f"{self.name} holds only below {self.below_latitude:g} degrees, and the latitude "
                f"is {latitude:g}. Choose another model, such as global."
            )
        if self.needs_elevation and not has_elevation:
            return f"{self.name} needs the elevation. Pass --elevation (elevation_m in Python)."
        return ""

    def cautions(self, *, daily: bool) -> list[str]:
        if daily and self.fitted_on == "months":
            return [f"{self.name} was fitted on monthly means, and is used here on days."]
        return [self.caution] if self.caution else []

    def coefficients(self) -> list[Terms]:
        return [terms for curve in self.curves for terms in curve.tiers]


def own_model(coefficients: Sequence[float] | str) -> Model:
    """The user's own polynomial in x."""
    numbers = _numbers_in(coefficients)
    if not 2 <= len(numbers) <= 4 or not all(map(isfinite, numbers)):
        raise UsageError(
            f"The coefficients are {coefficients!r}. "
            "Give two to four numbers A,B[,C[,D]] for K = A + B x + C x^2 + D x^3, "
            "such as 0.25,0.5."
        )
    clearness = np.polyval(numbers[::-1], np.linspace(0, 1, 21))
    caution = ""
    if clearness.min() < 0 or clearness.max() > 1:
        caution = (
            f"Your coefficients give K from {clearness.min():.2f} to {clearness.max():.2f}; "
            "radiation is held between 0 and H0."
        )
    name = "coefficients " + ",".join(f"{number:g}" for number in numbers)
    return Model(name, "the user", (Curve((polynomial(*numbers),)),), caution=caution)


def _numbers_in(coefficients: Sequence[float] | str) -> list[float]:
    """None at all if one of them is no number."""
    parts = coefficients.split(",") if isinstance(coefficients, str) else coefficients
    try:
        return [float(part) for part in parts]
    except (TypeError, ValueError):
        return []

"""Water vapour, the clear sky, and reference evapotranspiration (FAO-56 chapters 2 to 4)."""

import math

from agrosolar.kernels import Floats, helper, kernel
from agrosolar.kernels.series import clip, exponential

CLEAR_SKY, NET_LONG_WAVE, NET_RADIATION, ET0 = range(4)  # rows of ``penman_monteith``


@helper
def saturation(celsius: float) -> float:
    """Saturation vapour pressure in kPa (equation 11)."""
    return 0.6108 * exponential(17.27 * celsius / (celsius + 237.3))


@helper
def optical_depth(air_mass: float, km: float, vapour: float) -> float:
    """Of clean air to the sun's beam, by ASCE's standardized equation (2005, appendix D).

    ``air_mass`` is 1 over the day's mean sine of the sun's elevation, weighted by radiation, and
    is at most 10. ``vapour`` is in kPa. The powers and the exponential of this equation are written
    as short polynomials, which moves the clear sky's K by less than 0.003.
    """
    pressure = 101.3 + km * (-11.82 + km * (0.555 - km * 0.0119))  # kPa; FAO-56 equation 7
    water = 0.14 * pressure * vapour + 2.1  # precipitable, in mm
    root = math.sqrt(clip(water * air_mass, 0.0, 500.0))
    absorbed = 0.3474 + 0.7267 * root + root * root * (-0.016 + 0.0003134 * root)  # root^0.8
    return 0.00146 * pressure * air_mass + 0.075 * absorbed


@helper
def clear_sky(depth: float) -> float:
    """K under a cloudless sky of this optical depth, which is below 2.7."""
    tail = -0.14738 + depth * (0.02691 + depth * -0.00225)
    transmitted = 0.99970 + depth * (-0.99634 + depth * (0.48725 + depth * tail))  # exp(-depth)
    beam = 0.98 * transmitted
    diffuse = 0.35 - 0.36 * beam
    return beam + diffuse


@kernel
def saturation_pressure(out: Floats, celsius: Floats) -> None:
    for i in range(out.size):
        out[i] = saturation(celsius[i])


@kernel
def penman_monteith(
    out: Floats,
    radiation: Floats,
    extraterrestrial: Floats,
    tmax: Floats,
    tmin: Floats,
    vapour: Floats,
    wind: Floats,
    elevation: float,
) -> None:
    """Fill the four rows of ``out`` with three radiation terms (MJ/m2) and ET0 (mm; equation 6).

    Vapour pressure is in kPa and wind in m/s at 2 m. As in ASCE's standard form, radiation counts
    as at least 0.3 of clear sky in the long-wave term, which the polar night gets too.
    """
    psychrometric = 0.000665 * 101.3 * ((293 - 0.0065 * elevation) / 293) ** 5.26
    for i in range(radiation.size):
        mean = (tmax[i] + tmin[i]) / 2
        slope = 4098 * saturation(mean) / (mean + 237.3) ** 2
        saturated = (saturation(tmax[i]) + saturation(tmin[i])) / 2
        deficit = clip(saturated - vapour[i], 0.0, math.inf)

        clear = (0.75 + 2e-5 * elevation) * extraterrestrial[i]
        brightness = clip(radiation[i] / clear, 0.3, 1.0) if clear > 0 else 0.3
        emitted = 4.903e-9 * ((tmax[i] + 273.16) ** 4 + (tmin[i] + 273.16) ** 4) / 2
        long_wave = emitted * (0.34 - 0.14 * math.sqrt(vapour[i])) * (1.35 * brightness - 0.35)
        net = 0.77 * radiation[i] - long_wave

        drying = psychrometric * 900 / (mean + 273) * wind[i] * deficit
        et0 = (0.408 * slope * net + drying) / (slope + psychrometric * (1 + 0.34 * wind[i]))
        out[CLEAR_SKY, i] = clear
        out[NET_LONG_WAVE, i] = long_wave
        out[NET_RADIATION, i] = net
        out[ET0, i] = clip(et0, 0.0, math.inf)

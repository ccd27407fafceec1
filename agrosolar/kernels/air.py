"""Water vapour and reference evapotranspiration (FAO-56 chapters 2 to 4)."""

import math

from agrosolar.kernels import Floats, helper, kernel
from agrosolar.kernels.sun import clip

CLEAR_SKY, NET_LONG_WAVE, NET_RADIATION, ET0 = range(4)


@helper
def saturation(celsius: float) -> float:
    """Saturation vapour pressure in kPa (equation 11)."""
    return 0.6108 * math.exp(17.27 * celsius / (celsius + 237.3))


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

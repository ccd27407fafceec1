"""Codes and units that several services share."""

import numpy as np

from agrosolar.kernels import Floats

_SKY_HIDDEN = 9


def hidden_sky_as_overcast(okta: Floats) -> Floats:
    """Fog or snow hides the sky. The code must not enter a day's mean as nine eighths."""
    return np.where(okta == _SKY_HIDDEN, 8.0, okta)


def joules_to_megajoules(per_cm2: Floats) -> Floats:
    """J/cm2 to MJ/m2, for monthly sums."""
    return per_cm2 / 100

"""Elementary functions as polynomials.

A loop that calls ``math.exp`` or ``math.acos`` takes one row at a time. With these in their place
the processor takes four or eight, and the results agree to about 15 digits.
"""

import math

from agrosolar.kernels import helper

_SINE = tuple((-1) ** n / math.factorial(2 * n + 1) for n in range(12))
_EXPONENTIAL = tuple(1 / math.factorial(n) for n in range(12))
# (asin(s) / s - 1) / s^2 in powers of s^2: its Taylor series, economised for s up to 1/2.
_ARC_SINE = (
    *(0.16666666666666646, 0.07500000000021978, 0.04464285710146497),
    *(0.030381947490254527, 0.022372043664706378, 0.017355334434132383),
    *(0.013928781847841392, 0.011882032645784925, 0.007771439764541465),
    *(0.016129764409156765, -0.010908304349000291, 0.028285381520428185),
)


@helper
def clip(value: float, low: float, high: float) -> float:
    """Hold a value to a range. NaN stays NaN."""
    value = low if value < low else value
    return high if value > high else value


@helper
def _series(c: tuple[float, ...], x: float) -> float:
    """Twelve coefficients of rising powers, grouped so that the processor can overlap the work."""
    square = x * x
    fourth = square * square
    low = c[0] + c[1] * x + (c[2] + c[3] * x) * square
    middle = c[4] + c[5] * x + (c[6] + c[7] * x) * square
    high = c[8] + c[9] * x + (c[10] + c[11] * x) * square
    return low + (middle + high * fourth) * fourth


@helper
def sine_and_cosine(latitude: float) -> tuple[float, float]:
    """Of -90 to 90 degrees. The cosine is the sine of the angle that is left to the pole."""
    angle = math.radians(latitude)
    rest = math.radians(90 - abs(latitude))
    return angle * _series(_SINE, angle * angle), rest * _series(_SINE, rest * rest)


@helper
def arc_cosine(value: float) -> float:
    """From the arc sine, whose argument the half-angle formula keeps below 1/2."""
    size = abs(value)
    square = size * size if size < 0.5 else (1 - size) / 2
    sine = size if size < 0.5 else math.sqrt(square)
    angle = sine + sine * square * _series(_ARC_SINE, square)
    angle = math.pi / 2 - angle if size < 0.5 else 2 * angle
    return math.pi - angle if value < 0 else angle


@helper
def exponential(value: float) -> float:
    """Of -12 to 12. The series is good near 0, so it takes a 32nd, and five squarings undo that."""
    return _series(_EXPONENTIAL, value / 32) ** 32

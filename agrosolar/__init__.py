"""Solar radiation from sunshine records, and weather files that crop models run."""

from importlib import import_module
from typing import TYPE_CHECKING

from agrosolar.errors import InputError, InputWarning
from agrosolar.version import VERSION

if TYPE_CHECKING:
    from agrosolar.api.arrays import (
        day_length,
        declination,
        estimate,
        extraterrestrial_radiation,
        sunset_hour_angle,
    )
    from agrosolar.api.tables import calibrate, check, convert, evaluate, read, write
    from agrosolar.calibration.file import Calibration

__version__ = VERSION
__all__ = [
    "Calibration",
    "InputError",
    "InputWarning",
    "calibrate",
    "check",
    "convert",
    "day_length",
    "declination",
    "estimate",
    "evaluate",
    "extraterrestrial_radiation",
    "read",
    "sunset_hour_angle",
    "write",
]


def __getattr__(name: str) -> object:
    """Import on first use, so that ``agrosolar --help`` loads neither Numba nor pandas."""
    if name in __all__:
        for home in ("api.arrays", "calibration.file", "api.tables"):
            if found := getattr(import_module(f"agrosolar.{home}"), name, None):
                globals()[name] = found
                return found
    raise AttributeError(f"module 'agrosolar' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__

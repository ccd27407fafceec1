"""What was done to a day's values: bits while we work, and words in the output."""

from functools import lru_cache

from agrosolar.weather.variables import VARIABLES

Flag = int  # one bit of ``Record.flags``. There is room for 53, as readers carry them in a float.
WORDS: dict[Flag, str] = {}  # in the order in which a day's flags are written


def _flag(words: str) -> Flag:
    """A new flag. Its words stand in users' files and are read back, so they never change."""
    bit = 1 << len(WORDS)
    WORDS[bit] = words
    return bit


SUNSHINE_CLIPPED = _flag("sunshine clipped to day length")
SUNSHINE_TOO_LONG = _flag("sunshine far above day length: set aside")
RADIATION_ABOVE_H0 = _flag("radiation above H0: set aside")
RADIATION_TOO_LOW = _flag("radiation too low for the sunshine: set aside")
RADIATION_STUCK = _flag("radiation stuck at one value: set aside")
RADIATION_DERIVED = _flag("radiation derived by the provider")
DIFFUSE_ABOVE_GLOBAL = _flag("diffuse above global radiation: set aside")
TMAX_BELOW_TMIN = _flag("tmax below tmin: set aside")
ALL_ZERO = _flag("all values zero: set aside")
DATE_REPEATED = _flag("date repeated")
MARKED_SUSPECT = _flag("marked suspect by the provider: set aside")
OUT_OF_RANGE = {name: _flag(f"{name} out of range: set aside") for name in VARIABLES}
CONFLICT = {name: _flag(f"{name} conflicts on a repeated date") for name in VARIABLES}
FILLED = {name: _flag(f"{name} filled") for name in ("radiation", "tmax", "tmin", "rain")}
ANALOGUE_YEAR = _flag("from an analogue year")
MISSING_CODE = _flag("code for a missing value: set aside")
SUNSHINE_UNLIKELY = _flag("sunshine unlikely for too long: set aside")
WRONG_STRETCH = _flag("among many impossible values: set aside")
REPEATS = _flag("one value for too long: set aside")
TEMPERATURE_SPIKE = _flag("temperature far from the days around it: set aside")
RADIATION_COMPUTED = _flag("radiation computed from sunshine: set aside")
SENSOR_FAULT = _flag("radiation far off for weeks: set aside")
RADIATION_DOUBTED = _flag("radiation doubted: kept out of the fit")
STEPS_MISSING = _flag("sub-daily values missing: set aside")
FROM_GRID = {name: _flag(f"{name} from gridded data") for name in ("tmax", "tmin", "rain")}
OTHER_FROM_GRID = _flag("humidity, wind or cloud from gridded data")

ANY_FILLING = sum(FILLED.values()) | ANALOGUE_YEAR
_BY_WORDS = {words: flag for flag, words in WORDS.items()}


@lru_cache(maxsize=4096)
def spell(bits: int) -> str:
    return "; ".join(words for flag, words in WORDS.items() if bits & flag)


def parse(text: str) -> int:
    """The bits of a cell that ``spell`` wrote. Other words count for nothing."""
    bits = 0
    for words in text.split(";"):
        bits |= _BY_WORDS.get(words.strip(), 0)
    return bits

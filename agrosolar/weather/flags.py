"""What was done to a day's values, as bits while we work and as text in the output."""

from functools import lru_cache

from agrosolar.weather.variables import VARIABLES

FILLABLE = ("radiation", "tmax", "tmin", "rain")
_TEXTS = (
    "sunshine clipped to day length",
    "sunshine far above day length: set aside",
    "radiation above H0: set aside",
    "radiation too low for the sunshine: set aside",
    "radiation stuck at one value: set aside",
    "radiation derived by the provider",
    "diffuse above global radiation: set aside",
    "tmax below tmin: set aside",
    "all values zero: set aside",
    "date repeated",
    "marked suspect by the provider: set aside",
    *(f"{name} out of range: set aside" for name in VARIABLES),
    *(f"{name} conflicts on a repeated date" for name in VARIABLES),
    *(f"{name} filled" for name in FILLABLE),
    "from an analogue year",
)
FLAG = {text: 1 << bit for bit, text in enumerate(_TEXTS)}  # at most 53: they travel as floats
FILLED = sum(FLAG[f"{name} filled"] for name in FILLABLE) | FLAG["from an analogue year"]

SOURCES = ("measured", "sunshine", "temperature", "filled", "missing")
MEASURED, FROM_SUNSHINE, FROM_TEMPERATURE, FROM_FILLING, MISSING = range(5)


@lru_cache(maxsize=4096)
def spell(bits: int) -> str:
    return "; ".join(text for text, bit in FLAG.items() if bits & bit)


def parse(text: str) -> int:
    return sum(FLAG.get(part.strip(), 0) for part in set(text.split(";")))

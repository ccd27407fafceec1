"""What a heading means: its role, and the unit it states."""

import html
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from agrosolar.readers.columns import spellings
from agrosolar.weather.variables import NUMERIC, find_unit

MONTH_NUMBERS = spellings.MONTH_NUMBERS
_LONGEST = 120  # characters; more is a sentence
_FILLERS = frozenset(spellings.FILLERS.split())
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_NO_UNIT = re.compile(r"-|(daily|total|sum|mean|avg|measured|observed|at|\d+ ?m|[ ,])+", re.I)


class Meaning(NamedTuple):
    role: str | None  # None if the heading is not known
    unit: str  # as written, or ""


def fold(text: str) -> str:
    """Lower case, without accents or compatibility forms."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Cf"))


def key(text: str) -> str:
    """What two spellings of one heading have in common."""
    return re.sub(r"[\W_]", "", fold(text))


_ROLE_OF = {
    key(word): role for role, words in spellings.SPELLINGS.items() for word in words.split()
}


def _role(name: str) -> str | None:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    words = [spellings.ABBREVIATIONS.get(word, word) for word in re.split(r"[\W_]+", fold(spaced))]
    essential = "".join(word for word in words if word not in _FILLERS)
    return _ROLE_OF.get(key(name)) or _ROLE_OF.get(essential)


@lru_cache(maxsize=8192)
def meaning(heading: str) -> Meaning:
    """The role, if the heading is known, and its unit as written."""
    if len(heading) > _LONGEST:
        return Meaning(None, "")
    text = unicodedata.normalize("NFKC", html.unescape(heading))
    stated = [unit.strip() for unit in _BRACKETS.findall(text) if not _NO_UNIT.fullmatch(unit)]
    first = stated[0] if stated else ""
    name = _BRACKETS.sub(" ", text).strip()
    role = _role(name)
    if role == "sunshine" and not stated and re.search("hours|hrs", name, re.I):
        return Meaning(role, "h")
    if role:
        known = (unit for unit in stated if role in NUMERIC and find_unit(role, unit))
        return Meaning(role, next(known, first))
    for cut in re.finditer(r"[\s_,:/.-]+|(?=[°%])", name):  # a unit after the name: sunshine_h
        role = _role(name[: cut.start()])
        unit = name[cut.end() :]
        if role in NUMERIC and find_unit(role, unit):
            return Meaning(role, first if find_unit(role, first) else unit)
    if not name.isascii() and "/" in name:  # two languages: 年/Year
        return Meaning(next(filter(None, map(_role, name.split("/"))), None), first)
    return Meaning(None, first)


def wind_height(heading: str) -> float | None:
    """The metres in ``Wind at 10 m`` or ``u2``."""
    found = re.search(r"(?<![\d.])(\d{1,2}) ?m(?![/a-z]| s)|^u_?(2|10)\b", heading, re.I)
    return float(found[1] or found[2]) if found else None

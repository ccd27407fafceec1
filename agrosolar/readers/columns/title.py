"""What the lines above a table say of its station."""

import re
from contextlib import suppress

from agrosolar.readers.columns.numbers import read_number
from agrosolar.weather.record import Site

_IS = r"\.?(?: *[(\[][^)\]\n]*[)\]])?[\" \t:=,;]+"
_ANGLE = (
    r"([-+−]?\d+(?:\.\d+|,\d+(?![.\d]))?"
    r"(?: ?[°º] ?(?:\d+(?:\.\d+)? ?['′] ?(?:[\d.]+ ?[\"″])?)?|:\d\d(?::\d\d)?)?"
    r"(?: ?[NSEW](?:orth|outh|ast|est)?\b)?)"
)
_IN_PREAMBLE = {
    "latitude": rf"\blat(?:itude?)?{_IS}{_ANGLE}",
    "longitude": rf"\blon(?:g|gitude?)?{_IS}{_ANGLE}",
    "elevation": rf"\b(?:elevation|elev|altitude?|station height){_IS}(-?\d+(?:[.,]\d\d?\b|\.\d+)?)"
    r"(?![\d,.]*\d| ?f(?:ee)?t)|(-?\d+) ?(?:m|metres) amsl",
}


def in_preamble(text: str) -> Site:
    """Coordinates written out above a table. Of a station that moved, the last."""
    found = {}
    for role, pattern in _IN_PREAMBLE.items():
        for match in re.finditer(pattern, text, re.I):
            scale = 0.3048 if re.search(r"\bf(ee)?t\b", match[0], re.I) else 1
            with suppress(ValueError):
                found[role] = read_number(match[match.lastindex or 0], role, "") * scale
    name = re.search(r"^\W*(?:station name|nome)\s*[:=][ ,;]*([^,;\n]+)", text, re.I | re.M)
    return Site(name=name[1].strip() if name else "", **found)  # type: ignore[arg-type]

"""The names of crop models' files: safe on any system, and one for each station."""

import re
import zlib
from collections.abc import Callable, Iterator, Sequence
from itertools import count

Stems = Callable[[str], Iterator[str]]  # a station's possible names, the most natural first
_RESERVED = re.compile(r"con|prn|aux|nul|(com|lpt)\d|manifest", re.I)  # by Windows, or by us
_LONGEST_BYTES = 80


def checksum(station: str, attempt: int) -> int:
    """A number that depends on the station's id alone, and so is the same on every run."""
    return zlib.crc32(f"{attempt}{station}".encode())


def file_stems(station: str) -> Iterator[str]:
    stem = re.sub(r"[^\w-]+", "_", station).strip("_-")
    stem = stem.encode()[:_LONGEST_BYTES].decode(errors="ignore")
    if stem and not _RESERVED.fullmatch(stem):
        yield stem
    for attempt in count():
        yield f"{stem or 'station'}_{checksum(station, attempt):08x}"


def assign(stations: Sequence[str], stems: Stems) -> dict[str, str]:
    """A stem for each station. One that is a station's very name is never another's."""

    def own_name_first(station: str) -> tuple[bool, str]:
        return next(stems(station)) != station, station

    chosen = {}
    taken = set()  # without case, as on Windows and macOS
    for station in sorted(stations, key=own_name_first):
        stem = next(stem for stem in stems(station) if stem.casefold() not in taken)
        chosen[station] = stem
        taken.add(stem.casefold())
    return chosen

"""The names of crop models' files: safe on any system, and one for each station."""

import re
import unicodedata
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import count

Stems = Callable[[str], Iterator[str]]  # a station's possible names, the most natural first
_RESERVED = re.compile(r"con|prn|aux|nul|(com|lpt)\d|manifest", re.I)  # by Windows, or by us
_LONGEST_BYTES = 80


def checksum(station: str, attempt: int) -> int:
    """A number that depends on the station's id alone, and so is the same on every run."""
    return zlib.crc32(f"{attempt}{station}".encode())


def file_stems(station: str) -> Iterator[str]:
    stem = re.sub(r"[^\w-]+", "_", station).strip("_-")
    return _with_spares(stem.encode()[:_LONGEST_BYTES].decode(errors="ignore"), station)


def ascii_stems(station: str) -> Iterator[str]:
    """For a model in Fortran, which reads a short name in plain letters only."""
    letters = unicodedata.normalize("NFKD", station).encode("ascii", "ignore").decode()
    return _with_spares(re.sub(r"\W+", "_", letters).strip("_")[:20], station)


def _with_spares(stem: str, station: str) -> Iterator[str]:
    if stem and not _RESERVED.fullmatch(stem):
        yield stem
    for attempt in count():
        yield f"{stem or 'station'}_{checksum(station, attempt):08x}"


def assign(stations: Sequence[str], stems: Stems, earlier: Mapping[str, str]) -> dict[str, str]:
    """A stem for each station, beside those that ``earlier`` runs gave in the same folder.

    Of the new stations, one whose very name is a stem has the first right to it.
    """

    def own_name_first(station: str) -> tuple[bool, str]:
        return next(stems(station)) != station, station

    chosen = dict(earlier)
    taken = {stem.casefold() for stem in earlier.values()}  # without case, as on Windows
    for station in sorted(set(stations) - chosen.keys(), key=own_name_first):
        stem = next(stem for stem in stems(station) if stem.casefold() not in taken)
        chosen[station] = stem
        taken.add(stem.casefold())
    return chosen

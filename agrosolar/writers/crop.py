"""What the writers for crop models share: names, header comments, TAV and AMP."""

import re
import unicodedata
import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np

from agrosolar.errors import counted
from agrosolar.kernels import Bools
from agrosolar.options import Writing
from agrosolar.version import VERSION
from agrosolar.weather.notes import NoteKind
from agrosolar.weather.provenance import (
    MEASURED,
)
from agrosolar.weather.record import Record, runs
from agrosolar.writers.converted import Converted

_DEVICES = r"(?i)con|prn|aux|nul|(com|lpt)\d|manifest"
_STRETCHES = 40  # R's reader wants APSIM's header within 30 lines
_DAYS_OF_A_MONTH = 10  # the fewest for its mean temperature


def file_stems(station: str) -> Iterator[str]:
    """Names that are safe on any system, the most natural first."""
    stem = re.sub(r"[^\w-]+", "_", station).strip("_-").encode()[:80].decode(errors="ignore")
    if stem and not re.fullmatch(_DEVICES, stem):
        yield stem
    for attempt in count():
        yield f"{stem or 'station'}_{zlib.crc32(f'{attempt}{station}'.encode()):08x}"


@dataclass(frozen=True)
class CropFormat:
    # From a station, a stem, and the ending of the file asked for ("" for a folder), to files.
    render: Callable[[Converted, str, str, Writing], dict[str, bytes]]
    endings: tuple[str, ...]
    stems: Callable[[str], Iterator[str]] = file_stems
    yearly: bool = False

    def names(self, stations: Sequence[str]) -> dict[str, str]:
        """A stem for each station. One that is a station's very name is never another's."""
        taken: dict[str, str] = {}
        for station in sorted(stations, key=lambda name: (next(self.stems(name)) != name, name)):
            stem = next(s for s in self.stems(station) if s.casefold() not in taken)
            taken[stem.casefold()] = station + "\0" + stem
        return dict(entry.rsplit("\0", 1) for entry in taken.values())


def plain(text: str) -> str:
    """One line of ASCII with none of the signs that a crop model's reader acts on."""
    letters = "".join(
        c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)
    )
    spelled = re.sub(r"[^\0-\x7f]", lambda letter: f"U+{ord(letter[0]):04X}", letters)
    return " ".join(re.sub(r"[\0-\x1f\x7f$=!@*'\"\\]", " ", spelled).replace(";", ",").split())


def title(record: Record) -> str:
    site = record.site
    named = site.name and site.name != site.station
    return plain(f"{site.name} ({site.station})" if named else site.station)[:100] or "unnamed"


def comments(result: Converted, stretches: bool = True) -> list[str]:
    """Where the values came from. A reader finds the measured days by the stretches."""
    record = result.record
    found = [f"Written by agrosolar {VERSION}, model {result.model}"]
    found += [f"Days of radiation: {result.sources_text()}"]
    found += [f"Filled: {filled}" for filled in [result.filled_text()] if filled]
    found += [
        note.text for note in record.notes if note.kind in (NoteKind.ASSUMED, NoteKind.ADJUSTED)
    ]
    starts, stops = runs(record.sources["radiation"] == MEASURED)
    longest = np.sort(np.argsort(starts - stops, kind="stable")[: _STRETCHES * stretches])
    spans = [f"{record.date(starts[i])} to {record.date(stops[i] - 1)}" for i in longest]
    found += [
        f"Radiation was measured: {', '.join(spans[i : i + 4])}" for i in range(0, len(spans), 4)
    ]
    return [plain(line) for line in found]


def adjusted(record: Record, rows: Bools, what: str) -> None:
    if rows.any():
        days = counted(int(rows.sum()), "day")
        record.note(NoteKind.ADJUSTED, f"Adjusted on {days} ({record.dates(rows, 2)}): {what}.")


def tav_and_amp(record: Record, options: Writing) -> tuple[float, float]:
    """The mean of the twelve long-term monthly means, and their full range."""
    if options.tav is not None and options.amp is not None:
        return options.tav, options.amp
    month = record.calendar.month
    days = np.bincount(month, minlength=13)[1:]
    if days.min() < _DAYS_OF_A_MONTH:
        raise record.error(
            f"the record ({record.date(0)} to {record.date(-1)}) is too short for TAV and AMP, "
            "which need every month of the year. Pass --tav (the site's mean temperature, C) and "
            "--amp (its warmest month minus its coldest)."
        )
    means = np.bincount(month, record["tmax"] + record["tmin"])[1:] / days / 2
    tav = float(means.mean()) if options.tav is None else options.tav
    return tav, float(np.ptp(means)) if options.amp is None else options.amp


def by_years(record: Record, years: int) -> list[slice]:
    """The rows of each run of so many calendar years."""
    year = record.calendar.year
    cuts = np.searchsorted(year, np.arange(year[0], year[-1] + years + 1, years)).tolist()
    return [slice(a, b) for a, b in zip(cuts, cuts[1:], strict=False)]

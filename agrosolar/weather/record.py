"""One station's table, as it passes between the stages."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import isnan, nan
from typing import NamedTuple

import numpy as np

from agrosolar.errors import InputError, some
from agrosolar.kernels import Bools, Floats, Ints, sun
from agrosolar.parallel import remembered
from agrosolar.weather import sky
from agrosolar.weather.flags import WORDS, Flag
from agrosolar.weather.notes import Note, NoteKind
from agrosolar.weather.provenance import Sources

DAILY, MONTHLY, NORMALS = "days", "months", "long-term monthly means"
NORMAL_YEAR = 2001  # the common year in which long-term means are placed
LINES = 1 << 32  # a row's place is its file's number times this, plus its line
NO_LATITUDE = (
    "there is no latitude. Pass --lat (degrees north, negative in the south), "
    "or --stations with a table of station and latitude."
)


@dataclass(frozen=True)
class Site:
    """Where a station is. What is not known is empty or NaN."""

    station: str = ""
    name: str = ""
    latitude: float = nan
    longitude: float = nan
    elevation: float = nan
    wind_height: float = nan

    def completed_by(self, other: "Site") -> "Site":
        """This site, with what it lacks taken from the other."""
        return Site(
            station=self.station or other.station,
            name=self.name or other.name,
            latitude=other.latitude if isnan(self.latitude) else self.latitude,
            longitude=other.longitude if isnan(self.longitude) else self.longitude,
            elevation=other.elevation if isnan(self.elevation) else self.elevation,
            wind_height=other.wind_height if isnan(self.wind_height) else self.wind_height,
        )


@dataclass
class Origin:
    """A file that was read, and what was read as what."""

    label: str
    description: str = ""
    step: str = DAILY
    headings: dict[str, str] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)  # only those that were stated
    unread: list[str] = field(default_factory=list)  # the other headings
    trusted: tuple[str, ...] = ()  # variables whose unit the user or a known source gave
    rank: float = 0  # where two files disagree, the higher rank is right
    split_days: bool = False  # its dates are meant to repeat
    gridded: bool = False  # from a satellite or a reanalysis, and not from the station
    row_word: str = "line"
    codes: set[float] = field(default_factory=set)  # for missing values, as some column showed


class Text(NamedTuple):
    """A column of text: each row's position in a list of words."""

    codes: np.ndarray
    words: Sequence[str]


class SetAside(NamedTuple):
    """Values that a check took out of a record."""

    name: str
    flag: Flag
    days: Ints
    values: Floats


@dataclass
class Record:
    """``values`` holds the variables by name, and what the stages add beside them."""

    site: Site
    days: Ints  # since 1970, rising, each once; a month is its first day
    values: dict[str, Floats]
    flags: Ints  # the bits of ``weather.flags``
    step: str = DAILY
    kept: dict[str, Text] = field(default_factory=dict)  # columns that only pass through
    places: Floats = field(default_factory=lambda: np.empty(0))  # see LINES; empty if unknown
    origins: Mapping[int, Origin] = field(default_factory=dict)  # by the file's number
    notes: list[Note] = field(default_factory=list)
    sources: dict[str, Sources] = field(default_factory=dict)  # of radiation and diffuse
    trusted: Collection[str] = ()  # what the user vouches for with --trust
    set_aside_values: list[SetAside] = field(default_factory=list)

    @remembered
    def calendar(self) -> sky.Calendar:
        return sky.split_dates(self.days)

    @remembered
    def day_length(self) -> Floats:
        return self.geometry(sun.DAY_LENGTH)

    @remembered
    def extraterrestrial(self) -> Floats:
        return self.geometry(sun.EXTRATERRESTRIAL)

    def geometry(self, quantity: int, convention: str = "fao56") -> Floats:
        """On each day, or averaged over each month's days."""
        if isnan(self.site.latitude):
            raise self.error(NO_LATITUDE)
        table = sky.by_day_of_year(quantity, self.site.latitude, convention)
        if self.step == DAILY:
            return table.take(self.calendar.doy)
        total = np.cumsum(np.nan_to_num(table))
        length = sky.month_lengths(self.days)
        before = self.calendar.doy - 1
        return (total[before + length] - total[before]) / length

    def __getitem__(self, name: str) -> Floats:
        """A variable, all NaN if the record lacks it."""
        if name in self.values:
            return self.values[name]
        return np.full(self.days.size, nan)

    def has(self, name: str) -> bool:
        """Whether any row has a value of the variable."""
        values = self.values.get(name)
        if values is None or not values.size:
            return False
        return not isnan(values[0]) or not isnan(np.fmax.reduce(values))

    def set_aside(self, rows: Bools, flag: Flag, *names: str) -> None:
        """Flag the rows, and make the named variables missing in them."""
        if not np.count_nonzero(rows):
            return
        self.flags[rows] |= flag
        for name in names:
            if name in self.values:
                values = self.values[name]
                self.set_aside_values.append(SetAside(name, flag, self.days[rows], values[rows]))
                values[rows] = nan

    def aside(self, name: str) -> Floats:
        """The values of a variable that were set aside, in their rows, and NaN in the others."""
        out = np.full(self.days.size, nan)
        for taken in self.set_aside_values:
            if taken.name == name:
                known = ~np.isnan(taken.values)
                _, rows, own = np.intersect1d(self.days, taken.days[known], return_indices=True)
                out[rows] = taken.values[known][own]
        return out

    def note(self, kind: NoteKind, text: str) -> None:
        """Tell the user something, once."""
        if Note(kind, text) not in self.notes:
            self.notes.append(Note(kind, text))

    def flagged(self, flag: Flag) -> Bools:
        """The rows that have the flag, or any of a sum of flags."""
        return self.flags & flag != 0

    def flag_counts(self) -> dict[Flag, int]:
        """How many rows have each of the flags that occur."""
        if not np.count_nonzero(self.flags):
            return {}
        present = int(np.bitwise_or.reduce(self.flags))
        return {flag: int(np.count_nonzero(self.flags & flag)) for flag in WORDS if present & flag}

    def take(self, rows: slice | np.ndarray) -> "Record":
        return replace(
            self,
            days=self.days[rows],
            values={name: values[rows] for name, values in self.values.items()},
            flags=self.flags[rows],
            sources={name: sources[rows] for name, sources in self.sources.items()},
            kept={name: Text(text.codes[rows], text.words) for name, text in self.kept.items()},
            places=self.places[rows] if self.places.size else self.places,
        )

    def date(self, row: int) -> str:
        text = sky.iso(self.days[row])
        if self.step == MONTHLY:
            return text[:7]
        if self.step == NORMALS:
            return f"month {text[5:7]}"
        return text

    def period(self, first: int, last: int) -> str:
        """The dates from one row to another."""
        if first == last:
            return self.date(first)
        return f"{self.date(first)} to {self.date(last)}"

    def dates(self, rows: Bools, limit: int = 5) -> str:
        """The chosen rows as a short list of dates and ranges."""
        found = np.flatnonzero(rows)
        longest_step = 1 if self.step == DAILY else 31
        apart = np.diff(self.days[found]) > longest_step
        firsts = found[np.r_[True, apart]]
        lasts = found[np.r_[apart, True]]
        text = ", ".join(map(self.period, firsts[:limit], lasts[:limit]))
        if firsts.size > limit:
            text += f" and {firsts.size - limit:,} more"
        return text

    def origin_of(self, name: str) -> Origin:
        """The first file that holds the variable."""
        for origin in self.origins.values():
            if name in origin.headings:
                return origin
        return Origin("", headings={name: name})

    def error(self, message: str, row: int | None = None, name: str = "") -> InputError:
        """An error that begins with the file, and with the line if ``row`` is given."""
        return InputError(f"{self._place(row, name) or self.site.station}: {message}")

    def _place(self, row: int | None, name: str) -> str:
        if row is None or not self.places.size or isnan(self.places[row]):
            return some((origin.label for origin in self.origins.values()), 2)
        number, line = divmod(int(self.places[row]), LINES)
        origin = self.origins[number]
        if name and name not in origin.headings:  # the row was joined from several files
            return f"{self.origin_of(name).label or origin.label}, {self.date(row)}"
        return f"{origin.label}, {origin.row_word} {line}"


def runs(rows: Bools) -> tuple[Ints, Ints]:
    """Where each stretch of true rows starts, and the position after its end."""
    padded = np.zeros(rows.size + 2, bool)
    padded[1:-1] = rows
    (edges,) = (padded[1:] != padded[:-1]).nonzero()
    return edges[::2], edges[1::2]


def within(starts: Ints, stops: Ints, size: int) -> Bools:
    """The inverse of ``runs``."""
    steps = np.zeros(size + 1, np.int64)
    steps[starts] += 1
    steps[stops] -= 1
    return np.cumsum(steps[:-1]) > 0

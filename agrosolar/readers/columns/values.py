"""A column's cells as numbers in our unit, without its missing codes."""

import re
from collections.abc import Sequence

import numpy as np

from agrosolar.kernels import NO_DAY, Floats, Ints
from agrosolar.options import Reading
from agrosolar.readers.columns.numbers import MISSING_CODES, is_number, read_number
from agrosolar.readers.columns.plan import Plan
from agrosolar.readers.tables.table import Cells
from agrosolar.weather import flags, sky
from agrosolar.weather.record import DAILY
from agrosolar.weather.variables import NUMERIC, VARIABLES, Unit

Cause = tuple[int, str]  # a row, and what is wrong with it with the way out
_HAVE_TRACES = ("rain", "sunshine")
_LATITUDE_CODES = [code for code in MISSING_CODES if code <= -99 or code >= 999]


class ValueReader:
    """Reads the numbers of one piece of a table, and notes the cells that it cannot read."""

    def __init__(self, plan: Plan, options: Reading, cells: Cells) -> None:
        self.plan = plan
        self.options = options
        self.cells = cells
        self.unreadable: list[Cause] = []

    def numbers(self, role: str, column: int) -> Floats:
        """As the file has them. Each different cell that the kernel left is read once."""
        values = self.cells.numbers(column)
        odd = np.flatnonzero(np.isinf(values))
        if not odd.size:
            return values
        text = self.cells.texts(column, odd)
        read = np.full(len(text.words), np.nan)
        causes = {}
        for code, word in enumerate(text.words):
            try:
                read[code] = self._number(word, role)
            except ValueError as error:
                advice = str(error) or f'If it marks a missing value, pass --missing "{word[:40]}".'
                causes[code] = f'cannot read "{word[:40]}" as {role}. {advice}'
        values[odd] = read[text.codes]
        bad = np.isin(text.codes, list(causes))
        for row, code in zip(odd[bad].tolist(), text.codes[bad].tolist(), strict=True):
            self.unreadable.append((row, causes[code]))
        return values

    def _number(self, word: str, role: str) -> float:
        source = self.plan.source
        if word in self.options.missing:
            return np.nan
        if role in VARIABLES:
            if word in self.options.trace and role in _HAVE_TRACES:
                return 0.0
            if word in source.words:
                return source.words[word] if role in _HAVE_TRACES else np.nan
            if source.unusable_marks and re.search(f"(?:{source.unusable_marks})$", word):
                return np.nan
            if source.usable_marks:
                word = re.sub(rf"(?<=[-\d.])(?:{source.usable_marks})$", "", word)
        return read_number(word, role, self.plan.table.mark, self.plan.origin.units.get(role))

    def add(self, values: dict[str, Floats], role: str, column: int, days: Ints) -> None:
        """Put a variable into ``values``, with its flags and what is derived of it."""
        raw = self.numbers(role, column)
        if role == "rain" and {"empty", ""} & set(self.options.trace):
            raw[np.isnan(self.cells.numbers(column)) & (days != NO_DAY)] = 0.0
        self._replace_stated_codes(role, raw)
        units = NUMERIC[role].units
        unit = units[self.plan.origin.units.get(role) or next(iter(units))]
        found = _converted(raw, unit, days)
        self._blank_impossible_codes(role, unit, raw, found)
        if role in self.plan.quality:
            flagged = self._blank_suspect(role, found)
            values["flags"] = np.maximum(values.get("flags", 0.0), flagged)
        if role == "radiation" and self.plan.derived:
            derived = self.plan.derived[1](self.cells, days)
            values["derived"] = np.where(derived, found, np.nan)
            found = np.where(derived, np.nan, found)
        values["sunshine_share" if unit.per == "daylight" else role] = found

    def _replace_stated_codes(self, role: str, raw: Floats) -> None:
        """The codes for "missing" and for a trace that the source or the user names."""
        source = self.plan.source
        for code in (*source.missing, *_numeric(self.options.missing)):
            if role in VARIABLES or code <= -999:
                raw[raw == code] = np.nan
        traces = _numeric(self.options.trace) if role in _HAVE_TRACES else []
        if role in source.zero:
            traces.append(source.zero[role])
        for code in traces:
            raw[raw == code] = 0.0

    def _blank_impossible_codes(self, role: str, unit: Unit, raw: Floats, found: Floats) -> None:
        """A usual code such as -999 is missing where the variable cannot have that value."""
        low = NUMERIC[role].low
        high = 1.05 if unit.per == "daylight" else NUMERIC[role].high
        if role == "rain":
            high = 990 if self.plan.origin.step == DAILY else 9000
        least = np.fmin.reduce(found, initial=np.inf)
        most = np.fmax.reduce(found, initial=-np.inf)
        if least < low or most > high:
            wild = np.flatnonzero((found < low) | (found > high))
            codes = _LATITUDE_CODES if role == "latitude" else MISSING_CODES
            found[wild[np.isin(raw[wild], codes)]] = np.nan

    def _blank_suspect(self, role: str, found: Floats) -> Ints:
        """Set aside what the provider doubts, and return each row's flag."""
        quality = self.cells.texts(self.plan.quality[role])
        usable = np.isin(quality.words, ("", *self.plan.source.usable_quality))
        suspect = ~usable[quality.codes] & ~np.isnan(found)
        found[suspect] = np.nan
        return np.where(suspect, flags.MARKED_SUSPECT, 0)


def _numeric(marks: Sequence[str | float]) -> list[float]:
    return [float(str(mark).replace(",", ".")) for mark in marks if is_number(str(mark))]


def _converted(raw: Floats, unit: Unit, days: Ints) -> Floats:
    found = raw
    if unit.scale != 1 or unit.offset:
        found = np.round(raw * unit.scale + unit.offset, 10)  # so that 3 x 0.1 is 0.3
    if unit.per == "month":
        found = found / sky.month_lengths(np.where(days == NO_DAY, 0, days))
    return found

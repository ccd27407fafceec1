"""Cells to numbers: a block of rows in our units, grouped by station."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from threading import Lock

import numpy as np

from agrosolar.kernels import NO_DAY, Floats, Ints
from agrosolar.options import Reading
from agrosolar.readers.columns import dates
from agrosolar.readers.columns.numbers import MISSING_CODES, is_number, read_number
from agrosolar.readers.columns.plan import Plan
from agrosolar.readers.stations.faults import Cause, Layer, sift
from agrosolar.readers.stations.store import Packed
from agrosolar.readers.tables.table import Cells
from agrosolar.weather import flags, sky
from agrosolar.weather.provenance import SOURCE_WORDS
from agrosolar.weather.record import DAILY, LINES, NORMAL_YEAR, Text
from agrosolar.weather.variables import NUMERIC, VARIABLES

KEPT = "kept "  # begins the name of a column that is only passed through


def _position(sources: tuple[str, ...], word: str) -> int:
    """A word that we do not know counts as the last source, "missing"."""
    return sources.index(word) if word in sources else len(sources) - 1


_OURS: dict[str, Callable[[str], float]] = {
    "radiation_source": partial(_position, SOURCE_WORDS["radiation"]),
    "diffuse_source": partial(_position, SOURCE_WORDS["diffuse"]),
    "flags": flags.parse,
}


@dataclass
class Block:
    rows: Packed
    faults: dict[str, list[str]]  # by station
    notes: list[str]


class Vocabulary:
    """The words of a text column, so that its rows can travel as numbers. Word 0 is empty."""

    def __init__(self) -> None:
        self._numbers, self._lock = {"": 0}, Lock()

    def number(self, text: Text) -> Floats:
        with self._lock:
            known = [self._numbers.setdefault(word, len(self._numbers)) for word in text.words]
        return np.array(known, float)[text.codes]

    def words(self) -> list[str]:
        return list(self._numbers)


class BlockReader:
    """Reads the pieces of one table, on any threads."""

    def __init__(
        self, plan: Plan, number: int, options: Reading, words: dict[str, Vocabulary]
    ) -> None:
        self.plan, self.number, self.options, self.words = plan, number, options, words
        self._whole: tuple[dict[str, int], list[str]] | None = None
        self._lock = Lock()

    def whole_column(self, role: str) -> tuple[dict[str, int], list[str]]:
        """What the texts of the date or year column mean. This takes a pass of its own."""
        with self._lock:
            if self._whole is None:
                column, texts = self.plan.columns[role], dict[str, None]()
                for piece in self.plan.table.pieces([column]):
                    texts |= dict.fromkeys(piece().texts(column).words)
                if role == "date":
                    self._whole = dates.read_dates(
                        texts, self.plan.date_format, self.plan.table.label
                    )
                else:
                    years = dates.centuries(int(t) for t in texts if t.isdecimal() and len(t) < 3)
                    self._whole = (
                        {str(y): full for y, full in years.items()},
                        dates.century_note(years),
                    )
            return self._whole

    def read(self, cells: Cells) -> Block:
        return _Rows(self, cells).block()


class _Rows:
    """The work on one piece."""

    def __init__(self, reader: BlockReader, cells: Cells) -> None:
        self.reader, self.plan, self.options = reader, reader.plan, reader.options
        self.cells, self.size = cells, cells.lines.size
        self.unreadable: list[Cause] = []
        self.notes: list[str] = []

    def block(self) -> Block:
        layers, (stations, codes) = self.layers(), self.stations()
        dropped, causes, notes = sift(self.plan, self.cells, layers, self.unreadable)
        faults: dict[str, list[str]] = {}
        for row, cause in causes:
            faults.setdefault(stations[codes[row]], []).append(cause)
        columns = {
            name: _joined([values.get(name, days) for days, values in layers])
            for name in ("day", *layers[0].values)
        }
        codes = _joined([np.where(rows, -1, codes) for rows in dropped])
        return Block(Packed.of(columns, stations, codes), faults, self.notes + notes)

    def layers(self) -> list[Layer]:
        plan, times = self.plan, ("year", "month", "day", "doy")
        parts = {role: self.numbers(role, c) for role, c in plan.columns.items() if role in times}
        self.unreadable.clear()  # they show as bad dates
        places = self.cells.lines.astype(float) + self.reader.number * LINES
        shared, layers = {"place": places} | self.texts(), []
        for number, column in plan.across.items() or [(0, -1)]:
            if number:
                parts[plan.across_role] = np.full(self.size, float(number))
            layers.append(layer := Layer(self.days(parts), dict(shared)))
            for role in [role for role in plan.columns if role in NUMERIC]:
                own = column if number and role in VARIABLES else plan.columns[role]
                read = self.numbers(role, own)
                if role == "rain" and {"empty", ""} & set(self.options.trace):
                    read[np.isnan(self.cells.numbers(own)) & (layer.days != NO_DAY)] = 0.0
                self.convert(role, read, *layer)
        return layers

    def numbers(self, role: str, column: int) -> Floats:
        values = self.cells.numbers(column)
        if (odd := np.flatnonzero(np.isinf(values))).size:
            text = self.cells.texts(column, odd)
            read, advice = np.full(len(text.words), np.nan), {}
            for code, word in enumerate(text.words):
                try:
                    read[code] = self.number(word, role)
                except ValueError as error:
                    advice[code] = (
                        str(error) or f'If it marks a missing value, pass --missing "{word[:40]}".'
                    )
            values[odd] = read[text.codes]
            rows = np.isin(text.codes, list(advice))
            for row, code in zip(odd[rows].tolist(), text.codes[rows].tolist(), strict=True):
                cause = f'cannot read "{text.words[code][:40]}" as {role}. {advice[code]}'
                self.unreadable.append((row, cause))
        return values

    def number(self, word: str, role: str) -> float:
        source = self.plan.source
        if word in self.options.missing:
            return np.nan
        if role in VARIABLES:
            if word in self.options.trace and role in ("rain", "sunshine"):
                return 0.0
            if word in source.words:
                return source.words[word] if role in ("rain", "sunshine") else np.nan
            if source.unusable_marks and re.search(f"(?:{source.unusable_marks})$", word):
                return np.nan
            if source.usable_marks:
                word = re.sub(rf"(?<=[-\d.])(?:{source.usable_marks})$", "", word)
        return read_number(word, role, self.plan.table.mark, self.plan.origin.units.get(role))

    def convert(self, role: str, read: Floats, days: Ints, values: dict[str, Floats]) -> None:
        """Put a variable into ``values``, in our unit and without its missing codes."""
        plan, variable = self.plan, NUMERIC[role]
        given = [float(str(c).replace(",", ".")) for c in self.options.missing if is_number(str(c))]
        for code in (*plan.source.missing, *given):
            if role in VARIABLES or code <= -999:
                read[read == code] = np.nan
        traces = [
            float(c)
            for c in self.options.trace
            if is_number(str(c)) and role in ("rain", "sunshine")
        ]
        for code in traces + [code for name, code in plan.source.zero.items() if name == role]:
            read[read == code] = 0.0
        unit = variable.units[plan.origin.units.get(role) or next(iter(variable.units))]
        out = read
        if unit.scale != 1 or unit.offset:
            out = np.round(read * unit.scale + unit.offset, 10)
        if unit.per == "month":
            out = out / sky.month_lengths(np.where(days == NO_DAY, 0, days))
        high = 1.05 if unit.per == "daylight" else variable.high
        if role == "rain":
            high = 990 if plan.origin.step == DAILY else 9000
        if (
            np.fmin.reduce(out, initial=np.inf) < variable.low
            or np.fmax.reduce(out, initial=-np.inf) > high
        ):
            wild = np.flatnonzero((out < variable.low) | (out > high))
            codes = (
                MISSING_CODES
                if role != "latitude"
                else [c for c in MISSING_CODES if c <= -99 or c >= 999]
            )
            out[wild[np.isin(read[wild], codes)]] = np.nan
        if role in plan.quality:
            quality = self.cells.texts(plan.quality[role])
            usable = np.isin(quality.words, ("", *plan.source.usable_quality))
            suspect = ~usable[quality.codes] & ~np.isnan(out)
            out[suspect] = np.nan
            flag = suspect * flags.MARKED_SUSPECT
            values["flags"] = np.maximum(values.get("flags", 0.0), flag)
        if role == "radiation" and plan.derived:
            derived = plan.derived[1](self.cells, days)
            values["derived"], out = np.where(derived, out, np.nan), np.where(derived, np.nan, out)
        values["sunshine_share" if unit.per == "daylight" else role] = out

    def days(self, parts: dict[str, Floats]) -> Ints:
        plan = self.plan
        if "date" not in plan.columns:
            year = parts.get("year", np.full(self.size, float(NORMAL_YEAR)))
            if (short := (year >= 0) & (year < 100)).any():
                full, self.notes = self.reader.whole_column("year")
                year[short] = [full.get(f"{y:g}", np.nan) for y in year[short].tolist()]
            if "doy" not in parts:
                return sky.join_dates(year, parts["month"], parts.get("day", 1))
            first, last, doy = (
                sky.join_dates(year, 1, 1),
                sky.join_dates(year, 12, 31),
                parts["doy"],
            )
            valid = (
                (first != NO_DAY) & (doy >= 1) & (doy <= last - first + 1) & (np.floor(doy) == doy)
            )
            return np.where(valid, first + np.where(valid, doy, 0).astype(np.int64) - 1, NO_DAY)
        column = plan.columns["date"]
        plain = not plan.date_format or re.match(r"%Y\W?%m\W?%d", plan.date_format)
        days = self.cells.dates(column) if plain else np.full(self.size, NO_DAY)
        if (odd := np.flatnonzero(days == NO_DAY)).size:
            text = self.cells.texts(column, odd)
            if any(re.search(r"\d", word) for word in text.words):
                known, notes = self.reader.whole_column("date")
                self.notes += notes
                days[odd] = np.array([known.get(word, NO_DAY) for word in text.words])[text.codes]
        return days

    def texts(self) -> dict[str, Floats]:
        plan, found = self.plan, {}
        for role in _OURS.keys() & plan.columns.keys():
            text = self.cells.texts(plan.columns[role])
            found[role] = np.array([_OURS[role](word) for word in text.words], float)[text.codes]
        if "derived" in plan.columns:
            found["derived"] = self.numbers("radiation", plan.columns["derived"])
        named = {KEPT + heading: column for heading, column in plan.kept.items()}
        for name, column in (
            named | {r: c for r, c in plan.columns.items() if r == "name"}
        ).items():
            text = self.cells.texts(column)
            text = Text(text.codes, [_unguarded(word) for word in text.words])
            found[name] = self.reader.words[name].number(text)
        return found

    def stations(self) -> tuple[list[str], Ints]:
        """The sorted names, and each row's position among them."""
        if "station" not in self.plan.columns:
            return [self.plan.site.station], np.zeros(self.size, np.int64)
        text, digits = (
            self.cells.texts(self.plan.columns["station"]),
            self.plan.source.station_digits,
        )
        words = [word.zfill(digits) if word.isdigit() else _unguarded(word) for word in text.words]
        names = sorted(set(words))
        position = {name: at for at, name in enumerate(names)}
        return names, np.array([position[word] for word in words], np.int64)[text.codes]


def _joined(parts: list[np.ndarray]) -> np.ndarray:
    return parts[0] if len(parts) == 1 else np.concatenate(parts)


def _unguarded(word: str) -> str:
    """Undo the apostrophe that keeps a spreadsheet from running a cell of our CSV as a formula."""
    word = unicodedata.normalize("NFC", word).replace("\xa0", " ").strip("\0")
    return word[1:] if word[:1] == "'" and word.lstrip("'")[:1] in ("=", "+", "-", "@") else word

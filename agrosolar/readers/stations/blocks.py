"""Cells to numbers: a block of rows in our units, grouped by station."""

from dataclasses import dataclass
from threading import Lock

import numpy as np

from agrosolar.kernels import Floats
from agrosolar.options import Reading
from agrosolar.readers.columns import texts
from agrosolar.readers.columns.days import DayReader
from agrosolar.readers.columns.plan import Plan
from agrosolar.readers.columns.roles import DATE_PARTS
from agrosolar.readers.columns.values import ValueReader
from agrosolar.readers.stations.faults import Layer, sift
from agrosolar.readers.stations.store import Packed
from agrosolar.readers.tables.table import Cells
from agrosolar.weather.record import LINES, Text
from agrosolar.weather.variables import NUMERIC, VARIABLES

KEPT = "kept "  # begins the name of a column that is only passed through


@dataclass
class Block:
    rows: Packed
    faults: dict[str, list[str]]  # by station
    notes: list[str]


class Vocabulary:
    """The words of a text column, so that its rows can travel as numbers. Word 0 is empty."""

    def __init__(self) -> None:
        self._numbers = {"": 0}
        self._lock = Lock()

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
        self.plan = plan
        self.number = number  # of the table among all that are read
        self.options = options
        self.words = words
        self._dates = DayReader(plan)

    def read(self, cells: Cells) -> Block:
        reader = ValueReader(self.plan, self.options, cells)
        layers = self._layers(reader)
        stations, codes = texts.stations(self.plan, cells)
        dropped, causes, notes = sift(self.plan, cells, layers, reader.unreadable)
        faults: dict[str, list[str]] = {}
        for row, cause in causes:
            faults.setdefault(stations[codes[row]], []).append(cause)
        columns = {"day": _joined([layer.days for layer in layers])}
        for name in layers[0].values:
            columns[name] = _joined([layer.values[name] for layer in layers])
        codes = _joined([np.where(rows, -1, codes) for rows in dropped])
        return Block(Packed.of(columns, stations, codes), faults, self._dates.notes + notes)

    def _layers(self, reader: ValueReader) -> list[Layer]:
        """One layer, or one for each day or month that runs across the columns."""
        columns = self.plan.columns
        parts = {r: reader.numbers(r, columns[r]) for r in DATE_PARTS if r in columns}
        reader.unreadable.clear()  # they show as bad dates
        shared = self._shared(reader)
        numeric = {role: column for role, column in columns.items() if role in NUMERIC}
        dating = self.plan.dating
        if not dating.across:
            return [self._layer(reader, parts, numeric, shared)]
        layers = []
        for number, column in dating.across.items():
            parts[dating.across_role] = np.full(reader.cells.lines.size, float(number))
            numeric |= dict.fromkeys(numeric.keys() & VARIABLES, column)
            layers.append(self._layer(reader, parts, numeric, shared))
        return layers

    def _layer(
        self,
        reader: ValueReader,
        parts: dict[str, Floats],
        columns: dict[str, int],
        shared: dict[str, Floats],
    ) -> Layer:
        layer = Layer(self._dates.days(reader.cells, parts), dict(shared))
        for role, column in columns.items():
            reader.add(layer.values, role, column, layer.days)
        return layer

    def _shared(self, reader: ValueReader) -> dict[str, Floats]:
        """What a row has besides its date and its variables: its place, and its texts."""
        cells = reader.cells
        columns = self.plan.columns
        found = {"place": cells.lines + float(self.number * LINES)}
        for role in texts.OWN_ROLES:
            if role in columns:
                found[role] = texts.own_words(cells, role, columns[role])
        if "derived" in columns:
            found["derived"] = reader.numbers("radiation", columns["derived"])
        worded = {KEPT + heading: column for heading, column in self.plan.kept.items()}
        if "name" in columns:
            worded["name"] = columns["name"]
        for name, column in worded.items():
            found[name] = self.words[name].number(texts.plain_text(cells, column))
        return found


def _joined(parts: list[np.ndarray]) -> np.ndarray:
    return parts[0] if len(parts) == 1 else np.concatenate(parts)

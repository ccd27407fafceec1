"""What a conversion gives: for one station while it is in memory, and for the whole run."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from agrosolar.errors import some
from agrosolar.models.model import Model
from agrosolar.weather.flags import FILLABLE, FLAG, SOURCES
from agrosolar.weather.record import Record


def flag_counts(record: Record) -> dict[str, int]:
    present = int(np.bitwise_or.reduce(record.flags))
    return {
        text: int(np.count_nonzero(record.flags & bit))
        for text, bit in FLAG.items()
        if present & bit
    }


def listed(counts: dict[str, int]) -> str:
    return ", ".join(f"{count:,} {name}" for name, count in counts.items() if count)


@dataclass
class Converted:
    record: Record
    model: str
    used: Model
    fallback: Model
    stated: dict[str, Any] | None = None  # the description, if the estimates came with the table

    @cached_property
    def sources(self) -> dict[str, int]:
        source = self.record["radiation_source"]
        return {name: int(np.count_nonzero(source == code)) for code, name in enumerate(SOURCES)}

    @cached_property
    def flags(self) -> dict[str, int]:
        return flag_counts(self.record)

    @property
    def line(self) -> tuple[float, float] | None:
        """Angstrom's a and b, if the model has such a line."""
        return self.description().get("angstrom")

    def part(self, rows: slice) -> "Converted":
        """The days of one file among several."""
        whole = rows.stop - rows.start == self.record.days.size
        return self if whole else replace(self, record=self.record.take(rows))

    def sources_text(self) -> str:
        return listed(self.sources)

    def filled_text(self) -> str:
        return listed({name: self.flags.get(f"{name} filled", 0) for name in FILLABLE})

    def description(self) -> dict[str, Any]:
        terms = (self.used.line or self.used.curves[0]).tiers[-1]
        straight = self.used.line or terms.keys() == {"1", "x"}
        return self.stated or {
            "model": self.model,
            "convention": self.used.convention,
            "coefficients": self.used.coefficients(),
            "angstrom": (terms["1"], terms["x"]) if straight else None,
            "temperature_coefficients": self.fallback.coefficients(),
        }

    def outcome(self, files: list[str]) -> "Outcome":
        record = self.record
        period = record.date(0), record.date(-1)
        notes = list(dict.fromkeys(record.notes))
        return Outcome(
            record.site.station,
            "",
            files,
            period,
            record.step,
            self.model,
            self.sources,
            self.flags,
            notes,
        )


@dataclass
class Outcome:
    """One station's row of the manifest."""

    station: str
    reason: str = ""  # why it failed
    files: list[str] = field(default_factory=list)
    period: tuple[str, str] = ("", "")
    step: str = ""
    model: str = ""
    sources: dict[str, int] = field(default_factory=dict)
    flags: dict[str, int] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def row(self) -> dict[str, object]:
        filled = {f"filled_{name}": self.flags.get(f"{name} filled", 0) for name in FILLABLE[1:]}
        return {
            "station": self.station,
            "file": " ".join(self.files),
            "status": "failed" if self.reason else "ok",
            "start": self.period[0],
            "end": self.period[1],
            "model": self.model,
            "days": sum(self.sources.values()),
            **{name: self.sources.get(name, 0) for name in SOURCES},
            **filled,
            "reason": " ".join(self.reason.split()),
            "notes": " ".join(" ".join(self.notes).split()),
        }


@dataclass
class Run:
    outcomes: list[Outcome] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # of no one station
    written: list[Path] = field(default_factory=list)

    @property
    def failed(self) -> list[Outcome]:
        return [outcome for outcome in self.outcomes if outcome.reason]

    @property
    def done(self) -> list[Outcome]:
        return [outcome for outcome in self.outcomes if not outcome.reason]

    def all_notes(self) -> list[str]:
        """Each note once, with its stations in front if there are several in the run."""
        stations: dict[str, list[str]] = {}
        for outcome in self.outcomes:
            for note in outcome.notes:
                stations.setdefault(note, []).append(outcome.station)
        everyone = len(self.done)
        return self.notes + [
            note if len(names) == everyone else f"{some(names, 3)}: {note}"
            for note, names in stations.items()
        ]

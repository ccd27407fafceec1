"""One station with its radiation complete, as the writers get it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from agrosolar.models.model import Model
from agrosolar.weather.flags import FILLED
from agrosolar.weather.provenance import SOURCE_WORDS
from agrosolar.weather.record import Record

Description = dict[str, Any]  # of a model, as JSON for Parquet's metadata


@dataclass
class Converted:
    record: Record
    model: str
    used: Model
    fallback: Model  # for days without sunshine
    stated: Description | None = None  # if the estimates came with the table

    @cached_property
    def sources(self) -> dict[str, int]:
        """How many days have their radiation from each source."""
        words = SOURCE_WORDS["radiation"]
        counts = np.bincount(self.record.sources["radiation"], minlength=len(words))
        return dict(zip(words, counts.tolist(), strict=True))

    @cached_property
    def filled(self) -> dict[str, int]:
        """How many values of each variable were filled."""
        counts = self.record.flag_counts()
        return {name: counts.get(flag, 0) for name, flag in FILLED.items()}

    def part(self, rows: slice) -> "Converted":
        """The days of one file among several."""
        if rows.stop - rows.start == self.record.days.size:
            return self
        return replace(self, record=self.record.take(rows))

    def description(self) -> Description:
        return self.stated or {
            "model": self.model,
            "convention": self.used.convention,
            "coefficients": self.used.coefficients(),
            "angstrom": _angstrom_line(self.used),
            "temperature_coefficients": self.fallback.coefficients(),
        }


Convert = Callable[[Record], Converted]


def _angstrom_line(model: Model) -> tuple[float, float] | None:
    """Angstrom's a and b, if the model has such a line."""
    terms = (model.line or model.curves[0]).tiers[-1]
    if model.line or terms.keys() == {"1", "x"}:
        return terms["1"], terms["x"]
    return None

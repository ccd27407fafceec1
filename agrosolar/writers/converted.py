"""One station with its radiation complete, as the writers get it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from agrosolar.errors import listed
from agrosolar.models.model import Model
from agrosolar.weather.flags import FILLED, Flag
from agrosolar.weather.provenance import SOURCE_WORDS, RadiationSource
from agrosolar.weather.record import Record


@dataclass
class Converted:
    record: Record
    model: str
    used: Model
    fallback: Model
    stated: dict[str, Any] | None = None  # the description, if the estimates came with the table

    @cached_property
    def sources(self) -> dict[str, int]:
        """How many days have their radiation from each source."""
        counts = np.bincount(self.record.sources["radiation"], minlength=len(RadiationSource))
        return dict(zip(SOURCE_WORDS["radiation"], counts.tolist(), strict=True))

    @cached_property
    def flags(self) -> dict[Flag, int]:
        return self.record.flag_counts()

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
        return listed({name: self.flags.get(flag, 0) for name, flag in FILLED.items()})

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

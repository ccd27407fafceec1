"""Models ranked against one station's measurements."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from agrosolar.calibration import fit, sample
from agrosolar.calibration.file import fits_of
from agrosolar.calibration.lending import Lenders
from agrosolar.calibration.scores import SCORES, score
from agrosolar.errors import InputError, unknown
from agrosolar.kernels import Floats
from agrosolar.models import apply
from agrosolar.models.catalogue import FORMS, MODELS
from agrosolar.models.model import Model
from agrosolar.options import Fitting, Scoring
from agrosolar.weather.notes import NoteKind
from agrosolar.weather.record import DAILY, NORMALS, Record

COLUMNS = ("station", "model", "period", "rank", *SCORES, "scored_on")
_NAMES = (*MODELS, *FORMS, "auto")


@dataclass
class Entry:
    model: Model  # a fitted one as fitted on all rows
    estimates: Floats  # a fitted one's from the other folds
    scored_on: str = "all"


@dataclass
class Evaluation:
    rows: Record
    entries: dict[str, Entry] = field(default_factory=dict)

    def scores(self, by: str | None) -> list[dict[str, Any]]:
        """A row for each period and model, the best model first."""
        rows, measured, table = self.rows, self.rows["radiation"], []
        period = getattr(rows.calendar, by) if by else np.zeros(measured.size, int)
        for value in np.unique(period).tolist():
            inside, ranked = np.flatnonzero(period == value), []
            for name, entry in self.entries.items():
                if (known := inside[~np.isnan(entry.estimates[inside])]).size:
                    head = {
                        "station": rows.site.station,
                        "model": name,
                        "period": value if by else "all",
                    }
                    scores = score(entry.estimates[known], measured[known])
                    ranked.append(head | scores | {"scored_on": entry.scored_on})
            ranked.sort(key=lambda row: row["rmse"])
            table += [row | {"rank": rank} for rank, row in enumerate(ranked, 1)]
        return table


class Evaluator:
    def __init__(self, options: Scoring) -> None:
        self.options, self._lenders = options, None
        for name in options.models:
            if name not in _NAMES:
                raise unknown("model", name, _NAMES)
            if name in MODELS:
                MODELS[name].check_use(daily=False)
        if options.by not in (None, "year", "month"):
            raise unknown("grouping", options.by, ["year", "month"])
        self._fitting = Fitting(method=options.method)
        fit.check_options(self._fitting)
        if options.calibration is not None:
            limits = options.max_distance_km, options.max_height_m
            self._lenders = Lenders(fits_of(options.calibration), *limits)

    def evaluate(self, record: Record) -> Evaluation:
        options, rows = self.options, sample.with_sunshine(record)
        if not record.has("sunshine"):  # the models of temperature can still be scored
            rows = record.take(np.flatnonzero(sample.measured(record)))
        if computed := fit.computed_from_sunshine(rows):
            record.note(NoteKind.DOUBT, computed)
        rows = sample.monthly_means(rows) if options.monthly else rows
        if not rows.days.size or (options.by == "year" and rows.step == NORMALS):
            raise record.error(
                f"there are no {'years' if rows.days.size else rows.step} with both sunshine and "
                "measured radiation to score on. Name the latter with --column radiation=HEADING."
            )
        result, fitter = Evaluation(rows), None
        for name in options.models or _NAMES:
            # A model that was named must apply. Of all models, those that do not are left out.
            with suppress(*(() if options.models else (InputError,))):
                if name in MODELS:
                    result.entries[name] = Entry(MODELS[name], apply.radiation(MODELS[name], rows))
                    for caution in MODELS[name].cautions(
                        daily=rows.step == DAILY and bool(options.models)
                    ):
                        record.note(NoteKind.REMARK, caution)
                    continue
                fitter = fitter or fit.Fitter(rows, self._fitting)
                form = None if name == "auto" else name
                label = f"{fitter.left_out} left out"
                result.entries[name] = Entry(
                    fitter.fit(form).model(), fitter.predictions(form), label
                )
        if self._lenders:
            self._add_calibration(self._lenders, result)
        result.entries = {
            n: e for n, e in result.entries.items() if not np.isnan(e.estimates).all()
        }
        if not result.entries:
            raise record.error(
                "none of these models has its inputs here. Name another with --model."
            )
        return result

    def _add_calibration(self, lenders: Lenders, result: Evaluation) -> None:
        rows = result.rows
        found, lent, note = lenders.find(rows.site)
        if note:
            rows.note(NoteKind.REMARK, note)
        model, label = found.model() if found else MODELS["global"], lent.strip() or "all"
        if found and not lent:
            apart = (
                found.period[1][:7] < rows.date(0)[:7] or found.period[0][:7] > rows.date(-1)[:7]
            )
            label = "dates outside the fit" if apart else "includes fitted dates"
        result.entries["calibration"] = Entry(model, apply.radiation(model, rows), label)

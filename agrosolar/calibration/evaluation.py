"""Models ranked against one station's measurements."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from agrosolar.calibration import fit, sample
from agrosolar.calibration.file import fits_of
from agrosolar.calibration.fitter import Fitter
from agrosolar.calibration.lending import Lenders
from agrosolar.calibration.scores import SCORES, score
from agrosolar.errors import InputError, unknown
from agrosolar.kernels import Floats, Ints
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
        """A row of ``COLUMNS`` for each period and model, the best model first."""
        if not by:
            return self._ranking("all", np.arange(self.rows.days.size))
        periods = self.rows.calendar.year if by == "year" else self.rows.calendar.month
        table = []
        for period in np.unique(periods).tolist():
            table += self._ranking(period, np.flatnonzero(periods == period))
        return table

    def _ranking(self, period: int | str, inside: Ints) -> list[dict[str, Any]]:
        ranking: list[dict[str, Any]] = []
        for name, entry in self.entries.items():
            known = inside[~np.isnan(entry.estimates[inside])]
            if known.size:
                row = {"station": self.rows.site.station, "model": name, "period": period}
                scores = score(entry.estimates[known], self.rows["radiation"][known])
                ranking.append({**row, **scores, "scored_on": entry.scored_on})
        ranking.sort(key=lambda row: row["rmse"])
        return [row | {"rank": rank} for rank, row in enumerate(ranking, 1)]


def _check_options(options: Scoring) -> None:
    for name in options.models:
        if name not in _NAMES:
            raise unknown("model", name, _NAMES)
        if name in MODELS:
            MODELS[name].check_use(daily=False)
    if options.by not in (None, "year", "month"):
        raise unknown("grouping", options.by, ["year", "month"])
    fit.check_options(Fitting(method=options.method))


class Evaluator:
    def __init__(self, options: Scoring) -> None:
        _check_options(options)
        self._options = options
        self._lenders = None
        if options.calibration is not None:
            fits = fits_of(options.calibration)
            self._lenders = Lenders(fits, options.max_distance_km, options.max_height_m)

    def evaluate(self, record: Record) -> Evaluation:
        rows = self._scored_rows(record)
        entries = self._entries(rows)
        if self._lenders:
            entries["calibration"] = _calibration_entry(self._lenders, rows)
        entries = {
            name: entry for name, entry in entries.items() if not np.isnan(entry.estimates).all()
        }
        if not entries:
            raise record.error(
                "none of these models has its inputs here. Name another with --model."
            )
        return Evaluation(rows, entries)

    def _scored_rows(self, record: Record) -> Record:
        if record.has("sunshine"):
            rows = sample.with_sunshine(record)
        else:  # the models of temperature can still be scored
            rows = record.take(np.flatnonzero(sample.measured(record)))
        computed = fit.computed_from_sunshine(rows)
        if computed:
            record.note(NoteKind.DOUBT, computed)
        if self._options.monthly:
            rows = sample.monthly_means(rows)
        if not rows.days.size:
            raise _nothing_to_score(record, rows.step)
        if self._options.by == "year" and rows.step == NORMALS:
            raise _nothing_to_score(record, "years")
        return rows

    def _entries(self, rows: Record) -> dict[str, Entry]:
        """A model that was named must apply. Of all models, those that do not are left out."""
        named = self._options.models
        entries = {}
        fitter = None
        for name in named or _NAMES:
            try:
                if name in MODELS:
                    entries[name] = self._fixed_entry(MODELS[name], rows)
                else:
                    fitter = fitter or Fitter(rows, Fitting(method=self._options.method))
                    entries[name] = _fitted_entry(fitter, None if name == "auto" else name)
            except InputError:
                if named:
                    raise
        return entries

    def _fixed_entry(self, model: Model, rows: Record) -> Entry:
        entry = Entry(model, apply.radiation(model, rows))
        if self._options.models:
            for caution in model.cautions(daily=rows.step == DAILY):
                rows.note(NoteKind.REMARK, caution)
        return entry


def _nothing_to_score(record: Record, periods: str) -> InputError:
    return record.error(
        f"there are no {periods} with both sunshine and measured radiation to score on. "
        "Name the latter with --column radiation=HEADING."
    )


def _fitted_entry(fitter: Fitter, form: str | None) -> Entry:
    model = fitter.fit(form).model()
    return Entry(model, fitter.predictions(form), f"{fitter.left_out} left out")


def _calibration_entry(lenders: Lenders, rows: Record) -> Entry:
    loan = lenders.find(rows.site)
    if loan.note:
        rows.note(NoteKind.REMARK, loan.note)
    if not loan.fit:
        return Entry(MODELS["global"], apply.radiation(MODELS["global"], rows))
    model = loan.fit.model()
    return Entry(model, apply.radiation(model, rows), loan.label or _overlap(loan.fit.period, rows))


def _overlap(period: tuple[str, str], rows: Record) -> str:
    """Whether a fit saw these dates, judged by their months: the first 7 characters."""
    first, last = period
    if last[:7] < rows.date(0)[:7] or first[:7] > rows.date(-1)[:7]:
        return "dates outside the fit"
    return "includes fitted dates"

"""Which models a station gets: the named one, a calibration, its own fit, or global."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from agrosolar.calibration import fit, sample
from agrosolar.calibration.file import StationFit, fits_of, temperature_model
from agrosolar.calibration.lending import Lenders
from agrosolar.errors import UsageError, unknown
from agrosolar.models.catalogue import COASTAL, FORMS, INLAND, MODELS, hargreaves
from agrosolar.models.model import Model, own_model
from agrosolar.options import Estimating, Fitting
from agrosolar.weather.notes import NoteKind
from agrosolar.weather.record import DAILY, Record

ENOUGH_MONTHS = 24


class Choice(NamedTuple):
    model: Model
    fallback: Model  # for days without sunshine
    diffuse: tuple[float, float] | None = None


class Selector:
    def __init__(self, options: Estimating) -> None:
        name = options.model or "auto"
        if (name != "auto") + (options.coefficients is not None) + (
            options.calibration is not None
        ) > 1:
            raise UsageError("Give only one of --model, --coefficients and --calibration.")
        if name not in ("auto", *FORMS, *MODELS):
            raise unknown("model", name, ("auto", *MODELS, *FORMS))
        self._fallback = hargreaves(COASTAL if options.coastal else INLAND)
        self._form = name if name in FORMS else None
        self._fixed = self._fallback if name == "hargreaves" else MODELS.get(name)
        self._diffuse = "diffuse" in options.add
        if options.coefficients is not None:
            self._fixed = own_model(options.coefficients)
        if self._fixed:
            self._fixed.check_use(daily=False)
        self._lenders = None
        if options.calibration is not None:
            limits = options.max_distance_km, options.max_height_m
            self._lenders = Lenders(fits_of(options.calibration), *limits)

    def choose(self, record: Record) -> Choice:
        if self._fixed:
            choice = Choice(self._fixed, self._fallback)
        elif self._lenders:
            found, lent, note = self._lenders.find(record.site)
            if note:
                record.note(NoteKind.REMARK, note)
            choice = self._from(found, lent)
        else:
            choice = self._fitted(record)
        for caution in choice.model.cautions(daily=record.step == DAILY):
            record.note(NoteKind.REMARK, caution)
        return choice

    def _from(self, found: StationFit | None, lent: str = "") -> Choice:
        if not found:
            return Choice(MODELS["global"], self._fallback)
        model = found.model()
        fallback = temperature_model(found.temperature) if found.temperature else self._fallback
        line = (found.diffuse["1"], found.diffuse["K"]) if found.diffuse else None
        return Choice(replace(model, name=model.name + lent), fallback, line)

    def _fitted(self, record: Record) -> Choice:
        if not self._form and not record.has("radiation"):
            return self._from(None)
        rows = sample.with_sunshine(record)
        computed = fit.computed_from_sunshine(rows)
        if computed:
            record.note(NoteKind.DOUBT, computed)
        enough = fit.ENOUGH_DAYS if record.step == DAILY else ENOUGH_MONTHS
        found = None
        if self._form or (
            rows.days.size >= enough
            and not computed
            and np.ptp(rows["sunshine"] / rows.day_length) > 0.1
        ):
            found = fit.Fitter(rows, Fitting()).fit(self._form)
            found = replace(found, diffuse=fit.fit_diffuse(rows) if self._diffuse else {})
        choice = self._from(found)
        if (
            not computed
            and np.isnan(record["sunshine"]).any()
            and (formulas := fit.fit_temperature(record))
        ):
            choice = choice._replace(fallback=temperature_model(formulas))
        return choice

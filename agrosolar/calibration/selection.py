"""Which models a station gets: the named one, a calibration, its own fit, or global."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from agrosolar.calibration import fit, sample
from agrosolar.calibration.file import fits_of
from agrosolar.calibration.fitter import (
    ENOUGH_DAYS,
    ENOUGH_MONTHS,
    Fitter,
    fit_diffuse,
    fit_temperature,
)
from agrosolar.calibration.lending import Lenders
from agrosolar.calibration.station import StationFit, temperature_model
from agrosolar.errors import UsageError, unknown
from agrosolar.models.catalogue import COASTAL, FORMS, INLAND, MODELS, hargreaves
from agrosolar.models.model import Model, own_model
from agrosolar.options import Estimating, Fitting
from agrosolar.weather.notes import NoteKind
from agrosolar.weather.record import DAILY, Record


class Choice(NamedTuple):
    model: Model
    fallback: Model  # for days without sunshine
    diffuse: tuple[float, float] | None = None


def _check_options(options: Estimating) -> None:
    name = options.model or "auto"
    given = [name != "auto", options.coefficients is not None, options.calibration is not None]
    if given.count(True) > 1:
        raise UsageError("Give only one of --model, --coefficients and --calibration.")
    if name not in ("auto", *FORMS, *MODELS):
        raise unknown("model", name, ("auto", *MODELS, *FORMS))


class Selector:
    def __init__(self, options: Estimating) -> None:
        _check_options(options)
        self._fallback = hargreaves(COASTAL if options.coastal else INLAND)
        self._form = options.model if options.model in FORMS else None
        self._wants_diffuse = "diffuse" in options.add
        self._fixed = self._fixed_model(options)
        if self._fixed:
            self._fixed.check_use(daily=False)
        self._lenders = None
        if options.calibration is not None:
            fits = fits_of(options.calibration)
            self._lenders = Lenders(fits, options.max_distance_km, options.max_height_m)

    def _fixed_model(self, options: Estimating) -> Model | None:
        if options.coefficients is not None:
            return own_model(options.coefficients)
        if options.model == "hargreaves":
            return self._fallback
        return MODELS.get(options.model or "auto")

    def choose(self, record: Record) -> Choice:
        if self._fixed:
            choice = Choice(self._fixed, self._fallback)
        elif self._lenders:
            loan = self._lenders.find(record.site)
            if loan.note:
                record.note(NoteKind.REMARK, loan.note)
            choice = self._of_fit(loan.fit, loan.label)
        else:
            choice = self._fitted(record)
        for caution in choice.model.cautions(daily=record.step == DAILY):
            record.note(NoteKind.REMARK, caution)
        return choice

    def _of_fit(self, found: StationFit | None, label: str = "") -> Choice:
        if not found:
            return Choice(MODELS["global"], self._fallback)
        model = found.model()
        if label:
            model = replace(model, name=f"{model.name} {label}")
        fallback = temperature_model(found.temperature) if found.temperature else self._fallback
        diffuse = (found.diffuse["1"], found.diffuse["K"]) if found.diffuse else None
        return Choice(model, fallback, diffuse)

    def _fitted(self, record: Record) -> Choice:
        if not self._form and not record.has("radiation"):
            return self._of_fit(None)
        rows = sample.with_sunshine(record)
        computed = fit.computed_from_sunshine(rows)
        if computed:
            record.note(NoteKind.DOUBT, computed)
        found = None
        if self._form or (not computed and _enough_for_auto(rows)):
            found = Fitter(rows, Fitting()).fit(self._form)
            if self._wants_diffuse:
                found = replace(found, diffuse=fit_diffuse(rows))
        choice = self._of_fit(found)
        if not computed and np.isnan(record["sunshine"]).any():
            formulas = fit_temperature(record)
            if formulas:
                return choice._replace(fallback=temperature_model(formulas))
        return choice


def _enough_for_auto(rows: Record) -> bool:
    needed = ENOUGH_DAYS if rows.step == DAILY else ENOUGH_MONTHS
    return rows.days.size >= needed and float(np.ptp(rows["sunshine"] / rows.day_length)) > 0.1

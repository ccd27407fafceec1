"""Everything that a calibration file holds for one station, and what to warn of."""

from dataclasses import replace
from math import nan

import numpy as np

from agrosolar.calibration import local, sample
from agrosolar.calibration.correction import Correction
from agrosolar.calibration.fitter import (
    ENOUGH_DAYS,
    ENOUGH_MONTHS,
    Fitter,
    fit_diffuse,
    fit_temperature,
)
from agrosolar.calibration.scores import root_mean_square
from agrosolar.calibration.station import LeftOut, StationFit
from agrosolar.errors import UsageError, counted, unknown
from agrosolar.models import apply
from agrosolar.models.catalogue import FORMS, MODELS
from agrosolar.options import Fitting
from agrosolar.weather import flags
from agrosolar.weather.notes import NoteKind
from agrosolar.weather.provenance import RadiationSource
from agrosolar.weather.record import DAILY, Record

METHODS = ("energy", "plain")


def check_options(options: Fitting) -> None:
    if options.model not in (None, "auto", *FORMS):
        raise unknown("form to fit", options.model, FORMS)
    if options.by not in (None, "month"):
        raise unknown("grouping", options.by, ["month"])
    if options.method not in METHODS:
        raise unknown("method", options.method, METHODS)
    if options.monthly and options.model == "weather":
        raise UsageError("The form weather is for days. Leave out --monthly, or name another form.")


def fit_station(record: Record, options: Fitting) -> StationFit:
    """Fit one checked record."""
    rows = sample.with_sunshine(record)
    notes = [note.text for note in record.notes if note.kind == NoteKind.DOUBT]
    notes.append(_unbelievable_rows(record, rows))
    if options.monthly:
        rows = sample.monthly_means(rows)
    fitter = Fitter(rows, options)
    form = None if options.model == "auto" else options.model
    if rows.step != DAILY and form == "weather":
        raise rows.error("the form weather needs daily rows. Name another form.")
    fit = fitter.fit(form)
    if replace(options, model=form) == Fitting():
        corrections, rmse = _corrections(record, by_month=fitter.left_out == "months")
        temperature = fitter.temperature()
    else:  # a named form, or a way of fitting that only a plain form has
        corrections = {}
        temperature = fit_temperature(record)
        rmse = root_mean_square(fitter.predictions(fit.form) - rows["radiation"])
    notes.append(_few_data(rows))
    textbook_rmse = root_mean_square(apply.radiation(MODELS["fao56"], rows) - rows["radiation"])
    if rmse > textbook_rmse:
        notes.append("The fit does worse than fao56 on the data left out.")
    return replace(
        fit,
        corrections=corrections,
        temperature=temperature,
        diffuse=fit_diffuse(rows),
        left_out=LeftOut(
            scored_on=f"{fitter.left_out} left out",
            rmse=round(rmse, 4),
            fao56_rmse=round(textbook_rmse, 4),
        ),
        notes=[note for note in notes if note],
    )


def _corrections(record: Record, by_month: bool) -> tuple[dict[RadiationSource, Correction], float]:
    """Those of the general model and of its fallbacks, and the former's error on data left out."""
    corrections = {}
    rmse = nan
    for model in local.general_models(record):
        fitted = local.fit(record, model.source, apply.radiation(model, record), by_month=by_month)
        if fitted:
            corrections[model.source] = local.with_spread(record, model.source, fitted)
            if model.source == RadiationSource.SUNSHINE:
                rmse = fitted.evidence.left_out_rmse(sample.FOLDS)
    return corrections, rmse


def _unbelievable_rows(record: Record, fitted: Record) -> str:
    pairs = (record["radiation"] >= 0) & (record["sunshine"] >= 0)
    pairs &= ~record.flagged(flags.RADIATION_DOUBTED)  # the checks tell of those
    count = int(np.count_nonzero(pairs)) - fitted.days.size
    if not count:
        return ""
    return (
        f"Not fitted: {counted(count, fitted.step.removesuffix('s'))} "
        f"with K below {sample.LOWEST_K} or above {sample.HIGHEST_K}, or with no daylight."
    )


def _few_data(rows: Record) -> str:
    if rows.days.size >= (ENOUGH_DAYS if rows.step == DAILY else ENOUGH_MONTHS):
        return ""
    return (
        f"Few data: with {counted(rows.days.size, rows.step.removesuffix('s'))}, "
        "the fit may not hold in other seasons or years."
    )

"""Everything that a calibration file holds for one station, and what to warn of."""

from dataclasses import replace

import numpy as np

from agrosolar.calibration import sample
from agrosolar.calibration.fitter import (
    ENOUGH_DAYS,
    ENOUGH_MONTHS,
    FEWEST_DAYS,
    Fitter,
    fit_diffuse,
    fit_temperature,
)
from agrosolar.calibration.scores import root_mean_square
from agrosolar.calibration.station import LeftOut, StationFit
from agrosolar.errors import UsageError, counted, unknown
from agrosolar.kernels import Floats
from agrosolar.models import apply
from agrosolar.models.catalogue import FORMS, MODELS
from agrosolar.options import Fitting
from agrosolar.weather.record import DAILY, Record

METHODS = ("energy", "plain")
COMPUTED_R2 = 0.996  # no pyranometer follows a line in x so closely
DRIFT = 0.10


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
    notes = [computed_from_sunshine(rows), _unbelievable_rows(record, rows)]
    if options.monthly:
        rows = sample.monthly_means(rows)
    fitter = Fitter(rows, options)
    form = None if options.model == "auto" else options.model
    if rows.step != DAILY and form == "weather":
        raise rows.error("the form weather needs daily rows. Name another form.")
    fit = fitter.fit(form)
    predicted = fitter.predictions(fit.form)
    left_out = _left_out(rows, predicted, fitter.left_out)
    notes += [drift(rows, predicted), _few_data(rows)]
    if left_out["rmse"] > left_out["fao56_rmse"]:
        notes.append("The fit does worse than fao56 on the data left out.")
    return replace(
        fit,
        temperature=fit_temperature(record),
        diffuse=fit_diffuse(rows),
        left_out=left_out,
        notes=[note for note in notes if note],
    )


def _left_out(rows: Record, predicted: Floats, periods: str) -> LeftOut:
    textbook = apply.radiation(MODELS["fao56"], rows)
    return LeftOut(
        scored_on=f"{periods} left out",
        rmse=round(root_mean_square(predicted - rows["radiation"]), 4),
        fao56_rmse=round(root_mean_square(textbook - rows["radiation"]), 4),
    )


def _unbelievable_rows(record: Record, fitted: Record) -> str:
    pairs = np.count_nonzero((record["radiation"] >= 0) & (record["sunshine"] >= 0))
    count = int(pairs) - fitted.days.size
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


def computed_from_sunshine(rows: Record) -> str:
    """A warning if the "measurements" are a straight line in x."""
    if rows.step != DAILY or rows.days.size < FEWEST_DAYS:
        return ""
    x = apply.share(rows["sunshine"], rows.day_length)
    clearness = rows["radiation"] / rows.extraterrestrial
    dx, dk = x - x.mean(), clearness - clearness.mean()
    xx, xk, kk = (dx * dx).sum(), (dx * dk).sum(), (dk * dk).sum()
    if xk * xk <= COMPUTED_R2 * xx * kk:
        return ""
    return (
        f"The radiation looks computed from sunshine, not measured: it follows K = "
        f"{clearness.mean() - xk / xx * x.mean():.2f} + {xk / xx:.2f} x with r2 "
        f"{xk * xk / (xx * kk):.3f}. A fit or a score on it only recovers that formula."
    )


def drift(rows: Record, fitted: Floats) -> str:
    """A warning if some five years are far brighter than others, for the same sunshine."""
    year = rows.calendar.year
    span = min(5, max(1, (year[-1] - year[0] + 1) // 3))
    block = (year - year[0]) // span
    counts = np.bincount(block)
    full = np.flatnonzero(counts >= span * (180 if rows.step == DAILY else 6))
    if full.size < 2:
        return ""
    ratio = np.bincount(block, rows["radiation"])[full] / np.bincount(block, fitted)[full]
    if ratio.max() / ratio.min() - 1 < DRIFT:
        return ""
    lines = []
    for number in sorted(full[[ratio.argmin(), ratio.argmax()]]):
        part = rows.take(np.flatnonzero(block == number))
        x = apply.share(part["sunshine"], part.day_length)
        clearness = part["radiation"] / part.extraterrestrial
        b, a = np.linalg.lstsq(np.vander(x, 2), clearness, rcond=None)[0]
        lines.append(f"{a:.2f}, {b:.2f} in {part.calendar.year[0]}-{part.calendar.year[-1]}")
    return (
        f"The coefficients drift over the years: a, b are {' and '.join(lines)}, "
        f"{ratio.max() / ratio.min() - 1:.0%} apart in radiation. An instrument may have changed; "
        "--start and --end fit one period."
    )

"""Fitting one station."""

from dataclasses import replace

import numpy as np

from agrosolar.calibration import forms, sample
from agrosolar.calibration.file import FittedCurve, StationFit
from agrosolar.calibration.regression import Solution, Sums, add_up, solution
from agrosolar.calibration.sample import FOLDS
from agrosolar.errors import UsageError, counted, unknown
from agrosolar.kernels import Floats
from agrosolar.kernels.radiation import CASES
from agrosolar.models import apply
from agrosolar.models.catalogue import FITTED_K, FORMS, MODELS
from agrosolar.models.diffuse import line_share
from agrosolar.options import Fitting
from agrosolar.weather.record import DAILY, Record

METHODS = ("energy", "plain")
ENOUGH_DAYS = 300  # for auto to prefer a station's own fit to global
FEWEST_DAYS, FEWEST_MONTHS = 30, 10
FEWEST_DAYS_A_MONTH, FEWEST_MEANS_A_MONTH = 20, 3
COMPUTED_R2 = 0.996  # no pyranometer follows a line in x so closely
DRIFT = 0.10
_ALL = range(CASES)


def check_options(options: Fitting) -> None:
    if options.model not in (None, "auto", *FORMS):
        raise unknown("form to fit", options.model, FORMS)
    if options.by not in (None, "month"):
        raise unknown("grouping", options.by, ["month"])
    if options.method not in METHODS:
        raise unknown("method", options.method, METHODS)
    if options.monthly and options.model == "weather":
        raise UsageError("The form weather is for days. Leave out --monthly, or name another form.")


class Fitter:
    """Any form of one sample, fitted on all of it or without one fold."""

    def __init__(self, rows: Record, options: Fitting) -> None:
        self.rows, self.options, daily = rows, options, rows.step == DAILY
        self.x = apply.share(rows["sunshine"], rows.day_length)
        self.part = rows.calendar.month - 1 if options.by else np.zeros(self.x.size, np.int64)
        self.parts = 12 if options.by else 1
        self.fewest = self._check_size()
        self.fold, self.left_out = sample.folds(rows)
        if options.by and self.left_out != "years":
            raise rows.error("--by month needs measurements of two years or more. Leave it out.")
        self.forms = dict(forms.TERMS)
        if options.by or np.count_nonzero(np.bincount(rows.calendar.month) >= 10) < 10:
            self.forms["weather"] = forms.without_season(self.forms["weather"])
        if not daily:
            del self.forms["weather"]
        terms = tuple(dict.fromkeys(term for terms in self.forms.values() for term in terms))
        group = self.part * FOLDS + self.fold
        self.sums = add_up(rows, terms, _weight(rows, options.method), group, self.parts * FOLDS)

    def _check_size(self) -> int:
        rows, daily = self.rows, self.rows.step == DAILY
        least = FEWEST_DAYS if daily else FEWEST_MONTHS
        if self.options.by:
            least = FEWEST_DAYS_A_MONTH if daily else FEWEST_MEANS_A_MONTH
        counts = np.bincount(self.part, minlength=self.parts)
        if counts.min() < least:
            where = f" in month {counts.argmin() + 1}" if self.options.by else ""
            raise rows.error(
                f"too few data to fit: {counts.min():,} {rows.step}{where} have both sunshine and "
                f"sound measured radiation, and {least} are needed. Name the radiation with "
                "--column radiation=HEADING, or convert with the model global, which needs none."
            )
        if np.ptp(self.x) < 0.05:
            raise rows.error(
                "too few kinds of weather to fit: the share of sunshine hardly varies."
            )
        return int(counts.min())

    def can_fit(self, form: str) -> bool:
        each = forms.ROWS_PER_TERM if form == "weather" else 1.5
        return form in self.forms and self.fewest >= each * len(self.forms[form])

    def _sums(self, without: int | None) -> list[Sums]:
        kept = [fold for fold in range(FOLDS) if fold != without]
        return [self.sums.of([part * FOLDS + fold for fold in kept]) for part in range(self.parts)]

    def choose(self, without: int | None = None) -> str:
        parts = self._sums(without)
        if np.count_nonzero(parts[0].counts.sum(1)) < 2:  # nothing is left to choose on
            return "sqrt" if self.rows.step == DAILY else "linear"
        able = {
            f: t
            for f, t in self.forms.items()
            if f == "linear" or (self.can_fit(f) and self.fewest >= 5 * len(t))
        }
        return forms.choose(parts, able)

    def fit(self, form: str | None, without: int | None = None) -> StationFit:
        """With no form, the one that cross-validation chooses."""
        rows, form = self.rows, form or self.choose(without)
        if not self.can_fit(form):
            raise rows.error(
                f"too few data for the form {form}, with {self.fewest:,} {rows.step}. Name a "
                "simpler one."
            )
        curves, parts = [], self._sums(without)
        for part, sums in enumerate(parts):
            seen = (
                self.x
                if without is None and self.parts == 1
                else self.x[(self.part == part) & (self.fold != without)]
            )
            x_range = (
                (0.0, 1.0)
                if form == "linear" or not seen.size
                else (float(seen.min()), float(seen.max()))
            )
            curves.append(FittedCurve(forms.fit_form(sums, self.forms[form]), x_range))
        every = self.sums.of([g for g in range(self.parts * FOLDS) if g % FOLDS != without])
        line = solution(every, forms.TERMS["linear"], _ALL).coefficients
        period = (rows.date(0), rows.date(-1))
        fitted_on = "days" if rows.step == DAILY else "months"
        return StationFit(
            rows.site, form, fitted_on, self.options.method, period, curves, line, FITTED_K
        )

    def predictions(self, form: str | None) -> Floats:
        """Each row's radiation, from a fit (and a choice of form) that did not see its fold."""
        out = np.empty(self.x.size)
        for fold in range(int(self.fold.max()) + 1):
            rows = np.flatnonzero(self.fold == fold)
            out[rows] = apply.radiation(self.fit(form, fold).model(), self.rows.take(rows))
        return out


def _weight(rows: Record, method: str) -> Floats:
    """An error in K is H0 times as large in MJ."""
    return rows.extraterrestrial**2 if method == "energy" else np.ones(rows.days.size)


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


def fit_temperature(record: Record) -> list[Solution]:
    """The fallback for days without sunshine: none if too few days have temperatures."""
    usable = sample.measured(record) & (record["tmax"] >= record["tmin"])
    if record.step != DAILY or np.count_nonzero(usable) < ENOUGH_DAYS:
        return []
    rows = record.take(np.flatnonzero(usable))
    groups = np.zeros(rows.days.size, np.int64)
    sums = add_up(rows, forms.TEMPERATURE_TERMS, _weight(rows, "energy"), groups, 1)
    return [s for s in forms.fit_form(sums, forms.TEMPERATURE_TERMS) if "range" in s.coefficients]


def fit_diffuse(rows: Record) -> dict[str, float]:
    """The diffuse share as a line in K, with the least error in MJ."""
    known = rows["diffuse"] > 0
    if np.count_nonzero(known) < (FEWEST_DAYS if rows.step == DAILY else FEWEST_MONTHS):
        return {}
    total, diffuse = rows["radiation"][known], rows["diffuse"][known]
    clearness = total / rows.extraterrestrial[known]
    sloping = np.ones(total.size, bool)
    for _ in range(4):  # under the thickest cloud the share is 1, whatever the line says
        design = np.stack([total, total * clearness], 1)[sloping]
        a, b = np.linalg.lstsq(design, diffuse[sloping], rcond=None)[0]
        sloping = line_share((a, b), clearness) < 1 if np.any(a + b * clearness < 1) else sloping
    return {"1": round(float(a), 6), "K": round(float(b), 6)}


def fit_station(record: Record, options: Fitting) -> StationFit:
    """Everything that a calibration file holds for one checked record."""
    rows = sample.with_sunshine(record)
    notes = [computed_from_sunshine(rows)]
    impossible = (
        np.count_nonzero((record["radiation"] >= 0) & (record["sunshine"] >= 0)) - rows.days.size
    )
    if impossible:
        notes.append(
            f"Not fitted: {counted(int(impossible), rows.step[:-1])} with K below 0.01 or above "
            "0.9, or with no daylight."
        )
    rows = sample.monthly_means(rows) if options.monthly else rows
    fitter, form = Fitter(rows, options), None if options.model == "auto" else options.model
    if rows.step != DAILY and form == "weather":
        raise rows.error("the form weather needs daily rows. Name another form.")
    fit = fitter.fit(form)
    predicted, textbook = fitter.predictions(fit.form), apply.radiation(MODELS["fao56"], rows)
    rmse, rival = (
        float(np.sqrt(np.mean((e - rows["radiation"]) ** 2))) for e in (predicted, textbook)
    )
    notes.append(drift(rows, predicted))
    if rows.days.size < (ENOUGH_DAYS if rows.step == DAILY else 24):
        notes.append(
            f"Few data: with {counted(rows.days.size, rows.step[:-1])}, the fit may not hold in "
            "other seasons or years."
        )
    if rmse > rival:
        notes.append("The fit does worse than fao56 on the data left out.")
    return replace(
        fit,
        temperature=fit_temperature(record),
        diffuse=fit_diffuse(rows),
        left_out={
            "scored_on": f"{fitter.left_out} left out",
            "rmse": round(rmse, 4),
            "fao56_rmse": round(rival, 4),
        },
        notes=[note for note in notes if note],
    )

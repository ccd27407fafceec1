"""The report's plots. They hold no text of the user's, so any font will do."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from agrosolar.calibration.evaluation import Evaluation
from agrosolar.kernels import Floats
from agrosolar.models import apply
from agrosolar.report import drawing

COLOURS = ("#d55e00", "#0072b2", "#009e73", "#cc79a7")  # told apart by the colour-blind too
_UNIT = "MJ/m²/day"
_BINS = np.linspace(0, 1, 21)


def _cloud(axes: Axes, x: Floats, y: Floats) -> None:
    few = x.size < 800
    axes.plot(
        x,
        y,
        ".",
        color="#555",
        markersize=7 if few else 2,
        alpha=0.5 if few else 0.25,
        markeredgewidth=0,
    )


def _means(group: np.ndarray, values: Floats) -> tuple[np.ndarray, Floats]:
    known = ~np.isnan(values)
    groups, position = np.unique(group[known], return_inverse=True)
    return groups, np.bincount(position, values[known]) / np.bincount(position)


def clearness(axes: Axes, evaluation: Evaluation, names: list[str]) -> None:
    """A model of more than x has no one curve, so each is drawn as its mean at each x."""
    rows = evaluation.rows
    x = apply.share(rows["sunshine"], rows.day_length)
    _cloud(axes, x, rows["radiation"] / rows.extraterrestrial)
    band = np.digitize(x, _BINS, right=True)
    for name, colour in zip(names, COLOURS, strict=False):
        k = evaluation.entries[name].estimates / rows.extraterrestrial
        axes.plot(
            _means(band, x + 0 * k)[1],
            _means(band, k + 0 * x)[1],
            color=colour,
            linewidth=2,
            label=name,
        )
    axes.set(xlim=(-0.02, 1.02), ylim=(0, 0.9))
    axes.legend(frameon=False, loc="upper left")
    drawing.frame(
        axes, "Clearness against sunshine", "x = sunshine / day length", "K = radiation / H0"
    )


def station(evaluation: Evaluation, names: list[str]) -> bytes:
    """Four panels for these models, the best first."""
    figure = Figure(figsize=(11, 8), layout="constrained")
    (curves, pairs), (months, years) = figure.subplots(2, 2)
    rows, measured = evaluation.rows, evaluation.rows["radiation"]
    clearness(curves, evaluation, names)
    _cloud(pairs, measured, evaluation.entries[names[0]].estimates)
    pairs.plot([0, measured.max()], [0, measured.max()], color=COLOURS[0], linewidth=1)
    drawing.frame(
        pairs,
        f"Estimated against measured: {names[0]}",
        f"measured, {_UNIT}",
        f"estimated, {_UNIT}",
    )
    for axes, by in ((months, "month"), (years, "year")):
        for name, colour in zip(names, COLOURS, strict=False):
            error, group = evaluation.entries[name].estimates - measured, getattr(rows.calendar, by)
            periods, squares = _means(group, error**2)
            axes.plot(periods, np.sqrt(squares), ".-", color=colour, label=name)
            axes.plot(*_means(group, error), ".--", color=colour, linewidth=1, markersize=3)
        axes.axhline(0, color="black", linewidth=0.6)
        axes.locator_params(axis="x", integer=True, nbins=12 if by == "month" else 8)
        drawing.frame(axes, f"RMSE (solid) and bias (dashed) by {by}", by, _UNIT)
    return drawing.png(figure)


def overview(errors: dict[str, list[float]]) -> bytes:
    """Each model's RMSE at each station."""
    figure = Figure(figsize=(11, 1.2 + 0.3 * len(errors)), layout="constrained")
    axes = figure.subplots()
    for row, values in enumerate(errors.values()):
        axes.plot(values, [row] * len(values), "o", color=COLOURS[1], alpha=0.4, markeredgewidth=0)
        axes.plot(np.mean(values), row, "|", color=COLOURS[0], markersize=16, markeredgewidth=3)
    axes.set_yticks(range(len(errors)), list(errors))
    axes.set(xlim=(0, None), ylim=(len(errors) - 0.5, -0.5))
    drawing.frame(axes, "RMSE at each station, and its mean", _UNIT, "")
    return drawing.png(figure)

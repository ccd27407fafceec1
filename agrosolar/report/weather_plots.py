"""Sunshine, radiation, temperature and rain: through time, and through the seasons."""

from collections.abc import Callable, Sequence
from enum import IntEnum
from functools import partial
from typing import NamedTuple

import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes

from agrosolar.kernels import Floats
from agrosolar.report import drawing, markup
from agrosolar.report.calendar_plot import MONTH_STARTS, MONTHS, source_keys
from agrosolar.report.series import Series
from agrosolar.weather import flags
from agrosolar.weather.provenance import SOURCE_WORDS, RadiationSource
from agrosolar.weather.record import NORMALS

_FEW_ROWS = 550  # up to which single rows can be told apart
_SEVERAL_YEARS = 700  # days, from which the years are also laid over each other
_MANY_YEARS = 12 * 365  # days, from which the seasons are too narrow to see
_CLOSE_DAYS = 91
_INTERVAL = "#f3dba9"
_DOUBTED = "#f9d7da"
_CEILING = "#5b8fbb"


class _Interest(IntEnum):
    """How much a day deserves a closer look."""

    KNOWN = 1
    ESTIMATED = 10
    WITHIN_A_STRETCH = 100
    FILLED = 1000
    SET_ASIDE = 10000


class Plot(NamedTuple):
    """How one or two variables are drawn."""

    names: tuple[str, ...]
    title: str
    draw: Callable[[Axes, Series, Floats], None]  # given each row's place on the x axis
    ceiling: str = ""  # the column that the values should stay under


def sunshine(series: Series) -> markup.Html:
    keys = [markup.key(drawing.AMBER, "sunshine", "dot")]
    if series.record.has("day_length"):
        keys.append(markup.key(_CEILING, "day length", "line"))
    return _picture(series, _SUNSHINE, keys)


def radiation(series: Series) -> markup.Html:
    return _picture(series, _RADIATION, _radiation_keys(series))


def temperature(series: Series) -> markup.Html:
    keys = [markup.key(drawing.ORANGE, "Tmax", "dot"), markup.key(drawing.BLUE, "Tmin", "dot")]
    return _picture(series, _TEMPERATURE, keys)


def rain(series: Series) -> markup.Html:
    return _picture(series, _RAIN, [])


def closer_look(series: Series) -> markup.Html:
    """The radiation of three months, where the record is too long to show single days."""
    if not series.daily or series.size <= _FEW_ROWS:
        return markup.Html()
    part = series.part(_most_eventful(series))
    title = f"A closer look: {part.record.date(0)} to {part.record.date(-1)}"
    return markup.join(markup.tag("h3", title), radiation(part))


def _most_eventful(series: Series) -> slice:
    """The days around values set aside; else around filled ones; else the latest estimates."""
    interest = np.zeros(series.size, np.int64)
    interest[series.sources != RadiationSource.MISSING] = _Interest.KNOWN
    interest[~np.isnan(series.record["radiation_low"])] = _Interest.ESTIMATED
    interest[series.record["day_length"] > 12] *= 2  # the brighter half of the year
    interest[series.sources == RadiationSource.FILLED] = _Interest.FILLED
    set_aside = ~np.isnan(series.aside("radiation")) | ~np.isnan(series.aside("sunshine"))
    interest[set_aside] = _Interest.SET_ASIDE
    # A stretch shows best at its start, so its other days count for less.
    goes_on = (interest >= _Interest.FILLED) & (np.diff(interest, prepend=0) == 0)
    interest[goes_on] = _Interest.WITHIN_A_STRETCH
    # Weights that peak in the middle put a lone event there.
    position = np.arange(_CLOSE_DAYS)
    weights = 1 + np.minimum(position, position[::-1])
    scores = np.convolve(interest, weights, "valid")
    start = int(np.flatnonzero(scores == scores.max())[-1])
    return slice(start, start + _CLOSE_DAYS)


def _radiation_keys(series: Series) -> list[markup.Html]:
    keys = source_keys(series, with_shares=False)
    if _shows_interval(series):
        keys.append(markup.key(_INTERVAL, "90% interval"))
    if series.record.flagged(flags.RADIATION_DOUBTED).any():
        keys.append(markup.key(_DOUBTED, "doubted, but kept"))
    if series.record.has("clear_sky"):
        keys.append(markup.key(_CEILING, "clear sky", "line"))
    return keys


def _shows_interval(series: Series) -> bool:
    if series.daily and series.size > _FEW_ROWS:
        return False
    return bool(np.any(series.record["radiation_high"] > series.record["radiation_low"]))


def _picture(series: Series, plot: Plot, keys: Sequence[markup.Html]) -> markup.Html:
    if any(series.record.has(f"{name}_aside") for name in plot.names):
        keys = [*keys, markup.key(drawing.RED, "set aside", "cross")]
    panels = [partial(_through_time, series=series, plot=plot)]
    shares = [1.0]
    if np.ptp(series.record.days) >= _SEVERAL_YEARS:
        panels.append(partial(_through_seasons, series=series, plot=plot))
        shares = [0.7, 0.3]
    return markup.join(markup.legend(keys), drawing.picture(plot.title, panels, shares=shares))


def _through_time(axes: Axes, series: Series, plot: Plot) -> None:
    x = dates.date2num(series.record.days.astype("M8[D]"))
    title = plot.title
    if plot is _RAIN and not series.daily:
        title = "Rain, mm a month"
    if np.ptp(x) > _MANY_YEARS and series.record.has(plot.ceiling):
        series = series.in_percent(plot.names[0], of=plot.ceiling)
        title = f"{plot.names[0].title()}, % of the {plot.ceiling.replace('_', ' ')}"
    if plot.ceiling:
        _ceiling(axes, x, series.record[plot.ceiling])
    if plot is _RADIATION:
        _behind_radiation(axes, series, x)
    if plot is _TEMPERATURE and series.size <= _FEW_ROWS:
        for name in plot.names:
            axes.plot(x, series.record[name], color=drawing.GREY, linewidth=0.5)
    _values(axes, series, plot, x)
    axes.set_title(title)
    margin = max(0.6 if series.daily else 16, 0.005 * np.ptp(x))
    axes.set_xlim(x[0] - margin, x[-1] + margin)
    _date_ticks(axes, series, x)


def _date_ticks(axes: Axes, series: Series, x: Floats) -> None:
    if series.record.step == NORMALS:
        axes.set_xticks(x, [MONTHS[month - 1] for month in series.record.calendar.month])
    elif series.size <= 5:
        axes.set_xticks(x, [series.record.date(row) for row in range(series.size)], fontsize=7.5)
    else:
        round_dates = bool(np.ptp(x) > 45)  # in a few weeks, the 29th and the 1st would collide
        locator = dates.AutoDateLocator(minticks=3, maxticks=7, interval_multiples=round_dates)
        axes.xaxis.set_major_locator(locator)
        formatter = dates.ConciseDateFormatter(locator, show_offset=False)
        formatter.formats[2] = formatter.zero_formats[2] = "%d %b"  # a bare day would say little
        axes.xaxis.set_major_formatter(formatter)


def _through_seasons(axes: Axes, series: Series, plot: Plot) -> None:
    """All years over each other, where a wrong season or hemisphere shows."""
    day = series.record.calendar.doy
    if not series.daily:
        day = MONTH_STARTS[series.record.calendar.month - 1] + 15
    if plot.ceiling:
        highest = np.full(367, np.nan)
        np.fmax.at(highest, day, series.record[plot.ceiling])
        known = np.flatnonzero(~np.isnan(highest))
        _ceiling(axes, known, highest[known])
    _values(axes, series, plot, day.astype(float))
    axes.set_title(f"By season, {plot.title.partition(', ')[2]}" if series.daily else "By season")
    axes.set_xticks(MONTH_STARTS + 15, [month[0] for month in MONTHS])
    axes.set_xlim(0, 367)


def _ceiling(axes: Axes, x: np.ndarray, top: Floats) -> None:
    axes.fill_between(x, top, color=drawing.SKY, linewidth=0)
    thickness = 1.0 if x.size <= _FEW_ROWS else 0.6
    axes.plot(
        x, top, color=_CEILING, linewidth=thickness, zorder=2.5, marker="_" if x.size == 1 else ""
    )


def _behind_radiation(axes: Axes, series: Series, x: Floats) -> None:
    """Doubted stretches and the interval. Each row is a bar, so that a lone one has a width."""
    half = 0.5 if series.daily else 15.5
    edges = np.column_stack([x - half, x + half]).ravel()
    doubted = np.repeat(series.record.flagged(flags.RADIATION_DOUBTED), 2)
    if doubted.any():
        top = np.repeat(series.record["clear_sky"], 2)
        axes.fill_between(edges, top, where=doubted.tolist(), color=_DOUBTED, linewidth=0)
    if _shows_interval(series):
        low = np.repeat(series.record["radiation_low"], 2)
        high = np.repeat(series.record["radiation_high"], 2)
        axes.fill_between(edges, low, high, color=_INTERVAL, linewidth=0)


def _values(axes: Axes, series: Series, plot: Plot, x: Floats) -> None:
    """The sound values set the scale. One that was set aside and lies beyond it is on the edge."""
    plot.draw(axes, series, x)
    if not any(series.record.has(name) for name in plot.names):
        for name in plot.names:
            axes.plot(x, series.aside(name), linestyle="")
    low, high = axes.get_ylim()
    if plot is not _TEMPERATURE:
        high = max(high * 1.05, 1)
        low = -0.03 * high
    axes.set_ylim(low, high)
    axes.locator_params(axis="y", nbins=6, steps=[1, 2, 5, 10])
    for name in plot.names:
        rows = ~np.isnan(series.aside(name))
        drawing.crosses(axes, x[rows], np.clip(series.aside(name)[rows], low, high))


def _draw_sunshine(axes: Axes, series: Series, x: Floats) -> None:
    drawing.dots(axes, x, series.record["sunshine"], drawing.AMBER, series.size)


def _draw_radiation(axes: Axes, series: Series, x: Floats) -> None:
    """The rarer a source, the later and larger its dots, so that none is buried."""
    counts = np.bincount(series.sources)
    for source in np.argsort(-counts):
        rows = series.sources == source
        colour = drawing.SOURCE_COLOURS[SOURCE_WORDS["radiation"][source]]
        crowd = min(series.size, max(10 * counts[source], 1500))
        drawing.dots(axes, x[rows], series.record["radiation"][rows], colour, crowd)


def _draw_temperature(axes: Axes, series: Series, x: Floats) -> None:
    drawing.dots(axes, x, series.record["tmin"], drawing.BLUE, series.size)
    drawing.dots(axes, x, series.record["tmax"], drawing.ORANGE, series.size)


def _draw_rain(axes: Axes, series: Series, x: Floats) -> None:
    """A dry day has a dot at 0, which tells it from a missing one."""
    amount = series.record["rain"]
    if series.size <= _FEW_ROWS:
        axes.vlines(x, 0, amount, color=drawing.BLUE, linewidth=0.8, alpha=0.5)
    drawing.dots(axes, x, amount, drawing.BLUE, min(series.size, 4000))


_SUNSHINE = Plot(("sunshine",), "Sunshine, hours a day", _draw_sunshine, "day_length")
_RADIATION = Plot(("radiation",), "Radiation, MJ/m² a day", _draw_radiation, "clear_sky")
_TEMPERATURE = Plot(("tmax", "tmin"), "Temperature, °C", _draw_temperature)
_RAIN = Plot(("rain",), "Rain, mm a day", _draw_rain)

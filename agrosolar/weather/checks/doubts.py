"""What is odd but may be true. Nothing is changed, and a note asks the user to look."""

import numpy as np

from agrosolar.kernels import survey
from agrosolar.weather.checks import limits
from agrosolar.weather.checks.placeholders import is_smooth
from agrosolar.weather.checks.summary import Summaries, Summary, middle
from agrosolar.weather.notes import NoteKind
from agrosolar.weather.record import DAILY, Record, runs

TROPICAL_SEASONS = 15.0  # C from winter to summer; within 20 degrees only the Sahara comes near
SMOOTH_DAYS = 60
DRY_DAYS = 60
EXPECTED_WET_DAYS = 30  # that a dry spell would have had in the station's other years
RAIN_FACTOR = 5.0  # between a year's wet days and the other years'
WET_DAYS = 30  # that a year needs to be compared


def note_doubts(record: Record, summaries: Summaries) -> None:
    doubts = []
    if "tmax" in summaries and "tmax" not in record.trusted:
        if "latitude" not in record.trusted:
            doubts.append(_seasons(record, summaries["tmax"]))
        if not any(doubts):
            doubts.append(_too_warm(record, summaries["tmax"]))
    if "rain" in summaries and "rain" not in record.trusted and record.step == DAILY:
        doubts.append(_rainless_months(record, summaries["rain"]))
        doubts.append(_rain_of_other_size(record, summaries["rain"]))
    doubts.append(_no_daily_weather(record, summaries))
    for doubt in doubts:
        if doubt:
            record.note(NoteKind.DOUBT, doubt)


def _no_daily_weather(record: Record, summaries: Summaries) -> str:
    smooth = [
        name
        for name in ("sunshine", "tmax", "tmin")
        if name in summaries
        and name not in record.trusted
        and summaries[name].known >= SMOOTH_DAYS
        and summaries[name].high != 0
        and is_smooth(name, summaries[name])
    ]
    if not smooth or record.step != DAILY:
        return ""
    return (
        f"There is hardly a change from day to day in {' and '.join(smooth)}, "
        "as if the values were means or placeholders. They were kept."
    )


def _summer_above_winter(record: Record) -> float:
    """By how much Tmax is higher in the four months around the longest day. NaN if unknown."""
    month = record.calendar.month
    if record.site.latitude < 0:
        month = (month + 5) % 12 + 1
    tmax = record["tmax"]
    summer = tmax[(month >= 5) & (month <= 8) & ~np.isnan(tmax)]
    winter = tmax[((month >= 11) | (month <= 2)) & ~np.isnan(tmax)]
    if min(summer.size, winter.size) < 3:
        return np.nan
    return middle(summer) - middle(winter)


def _seasons(record: Record, tmax: Summary) -> str:
    latitude = record.site.latitude
    start = f"The seasons contradict latitude {latitude:g}:"
    swap = "Check the latitude, and that it is not swapped with the longitude."
    if abs(latitude) >= 20 and tmax.with_ceiling < 0 and _summer_above_winter(record) < -4:
        return (
            f"{start} summer is colder than winter. "
            f"If the station lies in the other hemisphere, its latitude is {-latitude:g}."
        )
    if abs(latitude) < 20 and tmax.high - tmax.low > 2 * TROPICAL_SEASONS:
        difference = abs(_summer_above_winter(record))
        if difference > TROPICAL_SEASONS:
            return f"{start} summer and winter are {difference:.0f} C apart. {swap}"
    return ""


def _too_warm(record: Record, tmax: Summary) -> str:
    """A winter in Fahrenheit passes for a summer in Celsius."""
    if abs(record.site.latitude) < 30 or tmax.mean < 22 or tmax.known < 5:
        return ""
    over = record["tmax"] > limits.warmest_usual(record.extraterrestrial)
    if np.count_nonzero(over) < max(0.25 * tmax.known, 3):
        return ""
    return (
        f"Tmax is near {middle(record['tmax'][over]):.0f} C in {record.dates(over, 1)}, which is "
        f"too warm for that season at latitude {record.site.latitude:g}. "
        "Check the latitude, the dates and the unit."
    )


def _rainless_months(record: Record, rain: Summary) -> str:
    """Zeros that may stand for "missing", in a season that is wet in the other years."""
    if rain.high == 0 and rain.known >= 365:
        return "Rain is 0 on every day. If it was not measured, a crop model will see a desert."
    if rain.longest_zeros < DRY_DAYS or rain.known < 700:
        return ""
    values = record["rain"]
    month = record.calendar.month
    dry = np.zeros(values.size, bool)
    starts, stops = runs(values == 0)
    long = stops - starts >= DRY_DAYS
    days = np.bincount(month[values >= 0], minlength=13)
    wet_days = np.bincount(month[values >= 1], minlength=13)
    for start, stop in zip(starts[long], stops[long], strict=True):
        own = np.bincount(month[start:stop], minlength=13)
        expected = (own * wet_days / np.maximum(days - own, 28)).sum()
        dry[start:stop] = expected >= EXPECTED_WET_DAYS
    if not dry.any():
        return ""
    return (
        f"Rain is 0 throughout {record.dates(dry, 3)}, when the other years are often wet. "
        "It was kept: check that these zeros do not stand for missing values."
    )


def _rain_of_other_size(record: Record, rain: Summary) -> str:
    """Years in tenths or in inches among years in millimetres."""
    if rain.known < 700:
        return ""
    year = record.calendar.year
    sums = np.zeros((2, year[-1] - year[0] + 1))
    survey.add_up(sums, np.ascontiguousarray(record["rain"]), year, year[0], 0.0)
    wet_days, totals = sums
    enough = wet_days >= WET_DAYS
    sizes = totals[enough] / wet_days[enough]
    if sizes.size < 2 or sizes.max() < RAIN_FACTOR * sizes.min():
        return ""
    years = year[0] + np.flatnonzero(enough)
    heavy = sizes > np.sqrt(sizes.max() * sizes.min())
    odd = heavy if heavy.mean() <= 0.5 else ~heavy
    return (
        f"A wet day has {sizes[odd].mean():.3g} mm of rain in "
        f"{record.dates(np.isin(year, years[odd]), 3)}, and {sizes[~odd].mean():.3g} mm in the "
        "other years. It was kept: check whether the unit changes."
    )

"""Missing values in disguise: rows of zeros, one value for weeks, a summer without sun."""

import numpy as np

from agrosolar.kernels import Bools, Ints
from agrosolar.kernels.survey import DIM
from agrosolar.weather import flags
from agrosolar.weather.checks import limits
from agrosolar.weather.checks.summary import Summaries, Summary, middle
from agrosolar.weather.notes import NoteKind
from agrosolar.weather.record import DAILY, Record, runs, within
from agrosolar.weather.variables import VARIABLES

ZERO_DAYS = 3  # in a row with Tmax and Tmin both 0. Thawing snow may give one or two.

# How long one value may last, by the share of a record's days that repeat the day before.
# Coarse rounding and steady climates repeat values often.
STUCK_RADIATION = {0.03: 5, 0.15: 10, 1.0: 30}
REPEATS = {0.06: 8, 0.15: 14, 0.3: 25, 0.5: 45, 1.0: 90}
SURE_REPEATS = 14  # days; a shorter run is named, and kept
LEAST_STEP = 0.15  # hours or C from day to day, on average
ZERO_IS_WEATHER = ("sunshine", "rain")
MAY_REPEAT = ("radiation", "diffuse", "cloud")  # judged apart, or not at all

SUNLESS_DAYS = 12  # in a row; fewer raise no doubt
SHORT_DAY = 10.5  # hours; fog and stratus last longest under a low sun
# Days without sun that are too many in (summer, winter), by what the temperatures say of them.
LIKE_ANY_DAYS = (21, 30)
UNKNOWN_DAYS = (28, 45)
LIKE_DULL_DAYS = (60, 75)
DIM_DAYS = 90
CLOUDLESS_DAYS = 60


def rows_of_zeros(record: Record, summaries: Summaries) -> None:
    """Where Tmax and Tmin are both 0 and that is no weather, so are the row's other zeros."""
    if not all(name in summaries and summaries[name].longest_zeros for name in ("tmax", "tmin")):
        return
    zero = (record["tmax"] == 0) & (record["tmin"] == 0)
    if not zero.any() or "tmax" in record.trusted or "tmin" in record.trusted:
        return
    dark = np.fmax(record["radiation"], record["derived"]) == 0
    blank = zero & dark & (record.extraterrestrial > limits.DAYLIGHT)
    for start, stop in zip(*runs(zero), strict=True):
        around = record["tmax"][[max(start - 1, 0), min(stop, zero.size - 1)]]
        out_of_season = np.fmin.reduce(np.abs(around[around != 0]), initial=np.inf) > 10
        if stop - start >= ZERO_DAYS or out_of_season or record.step != DAILY:
            blank[start:stop] = True
    for name in (*VARIABLES, "derived"):
        if name in record.values:
            record.set_aside(blank & (record[name] == 0), flags.ALL_ZERO, name)


def _long_runs(same: Bools, known: int, allowed: dict[float, int]) -> tuple[Ints, Ints]:
    """The runs that are unlikely in this very record. ``same`` compares each row with the next."""
    starts, stops = runs(same)
    stops = stops + 1
    lengths = stops - starts
    short = lengths < min(allowed.values())
    ordinary_days = max(known - lengths[~short].sum(), 1)
    chance = min((lengths[short] - 1).sum() / ordinary_days, 1.0)
    too_long = lengths >= next(days for share, days in allowed.items() if chance <= share)
    return starts[too_long], stops[too_long]


def stuck_radiation(record: Record, found: Summary) -> None:
    if record.step != DAILY or found.longest_same < min(STUCK_RADIATION.values()):
        return
    values = record["radiation"]
    same = (values[1:] == values[:-1]) & (record.extraterrestrial[1:] > limits.DAYLIGHT)
    stuck = within(*_long_runs(same, found.known, STUCK_RADIATION), values.size)
    record.set_aside(stuck, flags.RADIATION_STUCK, "radiation")


def is_smooth(name: str, found: Summary) -> bool:
    """A whole column of one number or of means is somebody's choice, and no gap in disguise."""
    if name in ("sunshine", "tmax", "tmin"):
        return found.mean_step < LEAST_STEP
    return found.low == found.high


def repeated_values(record: Record, summaries: Summaries) -> None:
    """A stuck instrument, or a gap that someone filled with a mean."""
    if record.step != DAILY:
        return
    for name, found in summaries.items():
        longest = found.longest_same
        if name not in ZERO_IS_WEATHER:
            longest = max(longest, found.longest_zeros)
        if longest < min(REPEATS.values()) or name in MAY_REPEAT or name in record.trusted:
            continue
        if not is_smooth(name, found):
            _judge_repeats(record, name, found.known)


def _judge_repeats(record: Record, name: str, known: int) -> None:
    values = record[name]
    same = (values[1:] == values[:-1]) & ~limits.impossible(record, name)[1:]
    if name in ZERO_IS_WEATHER:
        same &= values[1:] != 0
    if name == "humidity":
        same &= values[1:] < 97  # a summit stays in cloud for weeks
    starts, stops = _long_runs(same, known, REPEATS)
    sure = stops - starts >= SURE_REPEATS
    if name == "sunshine":  # cloudless days are alike, and in the polar day they are 24 h long
        share = limits.sunny_share(record)[starts]
        sure &= (share < 0.8) | ((stops - starts >= 2 * SURE_REPEATS) & (values[starts] < 23.5))
        doubtful = ~sure & (share < 0.8)
    else:
        doubtful = ~sure
    if sure.any():
        rows = within(starts[sure], stops[sure], values.size)
        record.set_aside(rows, flags.REPEATS, name)
        record.note(
            NoteKind.DOUBT,
            f"Set aside {name} in {record.dates(rows, 3)}, where it stays at one value. "
            f"--trust {name} keeps it.",
        )
    if doubtful.any():
        rows = within(starts[doubtful], stops[doubtful], values.size)
        record.note(
            NoteKind.DOUBT,
            f"In {record.dates(rows, 3)}, {name} stays at one value. It was kept.",
        )


def sunless_weeks(record: Record, summaries: Summaries) -> None:
    """Zeros that stand for "missing", told from a monsoon, a winter's fog and a valley's shade."""
    found = summaries.get("sunshine")
    if not found or "sunshine" in record.trusted:
        return
    if record.step != DAILY:
        blank = (record["sunshine"] == 0) & (record.day_length > SHORT_DAY)
    elif found.longest_zeros >= SUNLESS_DAYS:
        blank = _false_zeros(record)
    else:
        return
    cause = "it is 0 for longer than the season and the other weather explain"
    _set_aside_sunshine(record, blank, cause)


def dim_months(record: Record, summaries: Summaries) -> None:
    """A part of the record in which sunshine is a fraction, or hours that were read as tenths."""
    found = summaries.get("sunshine")
    if not found or found.longest_dim < DIM_DAYS or "sunshine" in record.trusted:
        return
    rows = np.flatnonzero(~np.isnan(record["sunshine"]))
    hours = record["sunshine"][rows]
    dim = np.zeros(record.days.size, bool)
    for start, stop in zip(*runs(hours < DIM * record.day_length[rows]), strict=True):
        if stop - start >= DIM_DAYS and np.mean(hours[start:stop] > 0) > 0.7:
            dim[rows[start:stop]] = True
    _set_aside_sunshine(record, dim, "it never reaches a ninth of the day, as if in another unit")


def cloudless_months(record: Record, summaries: Summaries) -> None:
    """A part of the record in which somebody entered the day length."""
    found = summaries.get("sunshine")
    if not found or found.over < CLOUDLESS_DAYS / 3 or "sunshine" in record.trusted:
        return
    # Those days have been clipped, so they are now the day length or its rounding.
    full = (record["sunshine"] > record.day_length - 0.06) & (record.day_length % 24 > 0)
    starts, stops = runs(full)
    long = stops - starts >= CLOUDLESS_DAYS
    if long.any():
        rows = within(starts[long], stops[long], full.size)
        _set_aside_sunshine(record, rows, "it is the whole day's length on every day")


def _set_aside_sunshine(record: Record, rows: Bools, cause: str) -> None:
    if rows.any():
        record.set_aside(rows, flags.SUNSHINE_UNLIKELY, "sunshine")
        record.note(
            NoteKind.DOUBT,
            f"Set aside the sunshine of {record.dates(rows, 3)}: {cause}. "
            "--trust sunshine keeps it.",
        )


def _false_zeros(record: Record) -> Bools:
    # Within a few weeks of the polar night any hill hides the sun.
    rows = np.flatnonzero(~np.isnan(record["sunshine"]) & (record.day_length > 5.5))
    starts, stops = runs(record["sunshine"][rows] == 0)
    long = stops - starts >= SUNLESS_DAYS
    blank = np.zeros(record.days.size, bool)
    for start, stop in zip(starts[long], stops[long], strict=True):
        blank[rows[start:stop]] = _is_false(record, rows[start:stop])
    return blank


def _is_false(record: Record, run: Ints) -> bool:
    """Ask the witnesses in the order of their worth."""
    winter = bool(record.day_length[run].mean() < SHORT_DAY)
    clearness = record["radiation"][run] / record.extraterrestrial[run]
    measured = np.count_nonzero(clearness > 0)
    if measured > run.size / 2:
        bright = 0.6 if winter else 0.45  # snow brightens an overcast day
        return bool(np.count_nonzero(clearness > bright) > measured / 4)
    if run.size < LIKE_ANY_DAYS[winter]:
        return False

    same_season = np.isin(record.calendar.doy, record.calendar.doy[run])
    same_season[run] = False
    other_years = limits.sunny_share(record)[same_season]
    other_years = other_years[~np.isnan(other_years)]
    if other_years.size > run.size / 2 and other_years.mean() < 0.08 and run.size < 150:
        return False  # it is so every year
    return run.size >= _too_many(record, run)[winter]


def _too_many(record: Record, run: Ints) -> tuple[int, int]:
    """Sunless days are wet or overcast, or have a narrow range of temperature."""
    if np.mean(record["rain"][run] >= 1) > 0.7 or middle(record["cloud"][run]) >= 7.5:
        return LIKE_DULL_DAYS
    ranges = record["tmax"] - record["tmin"]
    nearby = ranges[max(run[0] - 60, 0) : run[-1] + 60]
    sunny = record["sunshine"][max(run[0] - 60, 0) : run[-1] + 60] > 0
    usual = middle(nearby[sunny])
    if middle(ranges[run]) < 0.65 * usual:
        return LIKE_DULL_DAYS
    if middle(ranges[run]) > max(0.8 * usual, 6):
        return LIKE_ANY_DAYS
    return UNKNOWN_DAYS

"""Quality checks of single days. A value that fails is set aside, and its day is flagged."""

import numpy as np

from agrosolar.weather import flags
from agrosolar.weather.plausibility import check_columns
from agrosolar.weather.provenance import MEASURED
from agrosolar.weather.record import DAILY, Record, runs, within
from agrosolar.weather.variables import VARIABLES

CLIP_HOURS = 1.0  # refraction, rounding and a day that ends at another hour explain this much
TWILIGHT = 0.5  # MJ/m2 that can arrive while the sun's centre stays below the horizon
STUCK_DAYS = 5


def forget_estimates(record: Record) -> None:
    """In our own output, only what was measured counts as data."""
    if "radiation" in record.sources:  # these would not follow the new estimates
        for column in ("estimated_mj", "beam_mj", "et0_mm"):
            record.kept.pop(column, None)
    for name in ("radiation", "diffuse"):
        source = record.sources.pop(name, None)
        if source is not None and name in record.values:
            record.values[name][source > MEASURED] = np.nan
    if record.flags.any():
        for name in record.values.keys() & flags.FILLED:
            record.values[name][record.flagged(flags.FILLED[name])] = np.nan
        record.flags &= ~flags.ANY_FILLING


def check(record: Record) -> None:
    """Stop on a fault of a whole column; set aside the faults of single days."""
    check_columns(record)
    for step in (_sunshine, _zero_days, _radiation_above_h0, _ranges, _temperatures):
        step(record)
    if record.has("radiation") and record.step == DAILY:
        _radiation_too_low(record)
        _radiation_stuck(record)
    if "diffuse" in record.values:
        over = record["diffuse"] > 1.1 * np.fmin(record["radiation"], record.extraterrestrial) + 0.2
        record.set_aside(over, flags.DIFFUSE_ABOVE_GLOBAL, "diffuse")


def _sunshine(record: Record) -> None:
    hours = record["sunshine"]
    length = record.day_length
    if (hours > length).any():
        # Near the polar circles the sun grazes the horizon, and refraction adds hours.
        margin = CLIP_HOURS * (3 if abs(record.site.latitude) > 63 else 1)
        far = (hours > length + margin) | (hours > 24.05)
        record.set_aside(far, flags.SUNSHINE_TOO_LONG, "sunshine")
        record.flags[hours > length + 1e-4] |= flags.SUNSHINE_CLIPPED
        np.minimum(hours, length, out=hours)


def _zero_days(record: Record) -> None:
    """Zeros for temperatures and for radiation in daylight stand for "missing" in old files."""
    if {"radiation", "tmax", "tmin"} <= record.values.keys():
        zero = (record["tmax"] == 0) & (record["tmin"] == 0) & (record.extraterrestrial > 2)
        zero &= np.fmax(record["radiation"], record["derived"]) == 0
        record.set_aside(zero, flags.ALL_ZERO, "derived", "radiation", "tmax", "tmin")
        record.set_aside(zero & (record["rain"] == 0), flags.ALL_ZERO, "rain")


def _radiation_above_h0(record: Record) -> None:
    if "radiation" in record.values:
        over = record["radiation"] > np.maximum(record.extraterrestrial, TWILIGHT) + 1e-4
        record.set_aside(over, flags.RADIATION_ABOVE_H0, "radiation")


def _ranges(record: Record) -> None:
    for name, variable in VARIABLES.items():
        if (values := record.values.get(name)) is not None:
            high = variable.high * (5 if name == "rain" and record.step != DAILY else 1)
            wrong = (values < variable.low) | (values > high)
            record.set_aside(wrong, flags.OUT_OF_RANGE[name], name)
    if "humidity" in record.values:
        np.minimum(record["humidity"], 100, out=record["humidity"])
    if "cloud" in record.values:
        np.minimum(record["cloud"], 8, out=record["cloud"])


def _temperatures(record: Record) -> None:
    crossed = record["tmax"] < record["tmin"]
    count = np.count_nonzero(crossed)
    if count >= 5 and count > 0.9 * np.count_nonzero(record["tmax"] > -np.inf):
        tmax, tmin = (record.origin_of(name).headings[name] for name in ("tmax", "tmin"))
        raise record.error(
            "tmax is below tmin on nearly every day. If the columns are swapped, pass "
            f'--column "tmax={tmin}" --column "tmin={tmax}"',
            int(crossed.argmax()),
        )
    record.set_aside(crossed, flags.TMAX_BELOW_TMIN, "tmax", "tmin")


def _radiation_too_low(record: Record) -> None:
    """The floor is under half of the usual K: 0.01 with no sun, 0.15 at x = 0.3, 0.25 at x = 1."""
    top = record.extraterrestrial
    share = np.nan_to_num(record["sunshine"] / np.maximum(record.day_length, 0.1))
    floor = np.minimum(0.01 + 0.47 * share, 0.107 + 0.143 * share) * top
    low = (record["radiation"] < floor) & (top > 2)
    if "radiation" in record.sources:
        low &= ~(record.sources["radiation"] > MEASURED)
    if low.any():
        # A failing sensor is as wrong on the dull days among these, where only company shows it.
        starts, stops = runs(low | (record["radiation"] < 0.05 * top))
        count = np.r_[0, np.cumsum(low)]
        failing = count[stops] - count[starts] >= 2
        low |= within(starts[failing], stops[failing], low.size)
    record.set_aside(low, flags.RADIATION_TOO_LOW, "radiation")


def _radiation_stuck(record: Record) -> None:
    """Coarse rounding repeats values too, so the run must be unlikely in this very record."""
    values = record["radiation"]
    same = (values[1:] == values[:-1]) & (record.extraterrestrial[1:] > 2)
    starts, stops = runs(same)
    lengths = stops - starts + 1
    if not np.any(lengths >= STUCK_DAYS):
        return
    chance = (lengths[lengths < STUCK_DAYS] - 1).sum() / np.count_nonzero(values >= 0)
    if chance < 0.03:
        stuck = lengths >= STUCK_DAYS
    elif chance < 0.15:
        stuck = lengths >= 10
    else:
        stuck = lengths >= 30
    rows = within(starts[stuck], stops[stuck] + 1, values.size)
    if "radiation" in record.sources:
        rows &= ~(record.sources["radiation"] > MEASURED)
    record.set_aside(rows, flags.RADIATION_STUCK, "radiation")

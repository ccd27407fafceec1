"""Gaps: trimmed at the ends, interpolated when short, and a stated choice when long."""

from dataclasses import replace

import numpy as np

from agrosolar.errors import counted, some
from agrosolar.kernels import Bools, Floats
from agrosolar.weather import flags, sky
from agrosolar.weather.notes import NoteKind
from agrosolar.weather.provenance import (
    RadiationSource,
    missing_source,
)
from agrosolar.weather.record import Record, Text, runs, within

DEFAULT_MAX_GAP = 5
LONG_GAPS = ("error", "longest", "analogue", "leave")


def fill(record: Record, max_gap: int, long_gaps: str, *, crop: bool) -> Record:
    """A row for every day. A crop model needs all four variables; a table fills those it has."""
    names = [name for name in flags.FILLED if record.has(name)]
    if crop and len(names) < len(flags.FILLED):
        lacking = [name for name in flags.FILLED if name not in names]
        raise record.error(
            f"a crop model needs {' and '.join(lacking)}, and there are no such values. Name the "
            f"column with --column {lacking[0]}=HEADING, or add the file that holds it."
        )
    if not names:
        return record
    record = _every_day(record)
    if not _incomplete(record, names).any():
        return record
    if crop:
        record = _trimmed(record, names)
    long = {name: _long_gaps(np.isnan(record[name]), max_gap) for name in names}
    anywhere = np.logical_or.reduce(list(long.values()))
    if "rain" in long and long["rain"].any() and long_gaps != "leave":
        _refuse_empty_dry_days(record)
    if anywhere.any() and long_gaps == "error":
        lists = "; ".join(f"{n} {record.dates(rows, 3)}" for n, rows in long.items() if rows.any())
        raise record.error(
            f"gaps longer than {counted(max_gap, 'day')}: {lists}.\nChoose --long-gaps longest "
            "(keep the longest whole stretch), --long-gaps analogue (take the same dates from "
            f"another year), {'' if crop else '--long-gaps leave, '}a larger --max-gap, or a "
            "period with --start and --end."
        )
    if anywhere.any() and long_gaps == "analogue":
        _borrow(record, long, anywhere)
    for name in names:
        _interpolate(record, name, _inner(np.isnan(record[name])) & ~long[name])
    if anywhere.any() and long_gaps == "longest":
        starts, stops = runs(~_incomplete(record, names))
        if not starts.size:
            raise record.error(f"no day has all of {some(names)}.")
        best = starts.size - 1 - np.argmax((stops - starts)[::-1])  # of equals, the latest
        total, record = record.days.size, record.take(slice(starts[best], stops[best]))
        record.note(
            NoteKind.REMARK,
            f"Kept the longest whole stretch, {record.date(0)} to {record.date(-1)}, and left out "
            f"{counted(total - record.days.size, 'day')}.",
        )
    _uncross(record)
    record.sources["radiation"][record.flags & flags.FILLED["radiation"] > 0] = (
        RadiationSource.FILLED
    )
    return record


def _incomplete(record: Record, names: list[str]) -> Bools:
    return np.isnan(np.add.reduce([record[name] for name in names]))


def _every_day(record: Record) -> Record:
    rows = record.days - record.days[0]
    size = int(rows[-1]) + 1
    if size == rows.size:
        return record

    def spread(values: np.ndarray, blank: float) -> np.ndarray:
        out = np.full(size, blank, values.dtype)
        out[rows] = values
        return out

    return replace(
        record,
        days=record.days[0] + np.arange(size),
        values={name: spread(values, np.nan) for name, values in record.values.items()},
        sources={name: spread(s, missing_source(name)) for name, s in record.sources.items()},
        flags=spread(record.flags, 0),
        kept={name: Text(spread(text.codes, 0), text.words) for name, text in record.kept.items()},
        places=np.empty(0),
    )


def _trimmed(record: Record, names: list[str]) -> Record:
    whole = np.flatnonzero(~_incomplete(record, names))
    if not whole.size:
        raise record.error(f"no day has all of {some(names)}, which a crop model needs.")
    before, after = whole[0], record.days.size - 1 - whole[-1]
    ends = [f"{n:,} at the {end}" for n, end in ((before, "start"), (after, "end")) if n]
    if ends:
        record.note(NoteKind.REMARK, f"Trimmed incomplete days: {' and '.join(ends)}.")
    return record.take(slice(whole[0], whole[-1] + 1))


def _inner(missing: Bools) -> Bools:
    """The missing days that have a known day on both sides."""
    known = ~missing
    return missing & np.maximum.accumulate(known) & np.maximum.accumulate(known[::-1])[::-1]


def _long_gaps(missing: Bools, max_gap: int) -> Bools:
    starts, stops = runs(_inner(missing))
    long = stops - starts > max_gap
    return within(starts[long], stops[long], missing.size)


def _refuse_empty_dry_days(record: Record) -> None:
    """Some records note only wet days. Their dry spells would get another year's rain."""
    missing = np.isnan(record["rain"]) & ~np.isnan(record["tmax"])
    if missing.mean() > 0.3 and runs(missing)[0].size >= 10 and not (record["rain"] == 0).any():
        raise record.error(
            f"rain is missing on {missing.mean():.0%} of days and is never 0. If an empty cell "
            "means a dry day, pass --trace empty."
        )


def _scale(record: Record, name: str) -> Floats:
    """Radiation is carried over as K, its share of H0."""
    if name == "radiation":
        return np.maximum(record.extraterrestrial, 1e-9)
    return np.ones(record.days.size)


def _put(record: Record, name: str, rows: np.ndarray, relative: Floats) -> None:
    if name == "radiation":
        relative = np.minimum(relative, 0.85) * record.extraterrestrial[rows]
    record[name][rows] = relative
    record.flags[rows] |= flags.FILLED[name]


def _interpolate(record: Record, name: str, rows: Bools) -> None:
    if rows.any():
        known = ~np.isnan(record[name])
        relative = (record[name] / _scale(record, name))[known]
        between = np.interp(record.days[rows], record.days[known], relative)
        _put(record, name, rows, between * (name != "rain"))


def _borrow(record: Record, long: dict[str, Bools], anywhere: Bools) -> None:
    """Fill each long gap, a year's part at a time, from the nearest year that covers it best."""
    year, month, day, _ = record.calendar
    real = {name: record[name] / _scale(record, name) for name in long}
    years = set()
    for start, stop in zip(*runs(anywhere), strict=True):
        gap = np.arange(start, stop)
        for rows in np.split(gap, np.flatnonzero(np.diff(year[gap])) + 1):
            own = int(year[rows[0]])
            others = sorted(range(year[0], year[-1] + 1), key=lambda y: (abs(y - own), y))[1:]
            names = [name for name in long if long[name][rows].any()]
            while rows.size:
                best, donors, covered = 0, rows, np.zeros(rows.size, bool)
                for other in others:
                    days = np.where((month[rows] == 2) & (day[rows] == 29), 28, day[rows])
                    at = sky.join_dates(np.full(rows.size, float(other)), month[rows], days)
                    at -= record.days[0]
                    good = (at >= 0) & (at < year.size)
                    good[good] = ~np.isnan(sum(real[name][at[good]] for name in names))
                    if good.sum() > covered.sum():
                        best, donors, covered = other, at, good
                    if covered.all():
                        break
                if not covered.any():
                    raise record.error(
                        f"no other year has {some(names)} for {record.date(rows[0])} to "
                        f"{record.date(rows[-1])}. Use --long-gaps longest, or a larger --max-gap."
                    )
                for name in names:
                    chosen = covered & long[name][rows]
                    _put(record, name, rows[chosen], real[name][donors[chosen]])
                record.flags[rows[covered]] |= flags.ANALOGUE_YEAR
                years.add(best)
                rows = rows[~covered]
    record.note(
        NoteKind.REMARK,
        f"Filled from other years ({some(sorted(years))}): {record.dates(anywhere, 3)}.",
    )


def _uncross(record: Record) -> None:
    """A filled temperature gives way to the day's real one."""
    tmax, tmin = record["tmax"], record["tmin"]
    crossed, tmax_filled = tmax < tmin, record.flags & flags.FILLED["tmax"] > 0
    tmax[crossed & tmax_filled] = tmin[crossed & tmax_filled] + 0.1
    tmin[crossed & ~tmax_filled] = tmax[crossed & ~tmax_filled] - 0.1

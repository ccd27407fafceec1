"""Radiation that somebody computed from sunshine. It is no measurement."""

import numpy as np

from agrosolar.kernels import Bools
from agrosolar.weather import flags
from agrosolar.weather.checks.months import Months
from agrosolar.weather.checks.summary import quantile
from agrosolar.weather.notes import NoteKind
from agrosolar.weather.record import Record, runs

# What a curve in x leaves of a month's spread. Computed months leave 0.01, and measured ones 0.25.
SURELY = 0.04  # in a quarter of a stretch's months
PERHAPS = 0.12  # in its others: rounding to whole MJ leaves this much
PAUSE = 2  # months within a computed stretch that a few odd days may spoil


def move_computed(record: Record, months: Months) -> bool:
    """Move such radiation to ``derived``. True if there was any."""
    if not (months.scatter < SURELY).any():
        return False
    rows = _smooth_rows(months, record.days.size)
    rows &= ~np.isnan(record["radiation"] + record["sunshine"])
    if not rows.any():
        return False

    dates = record.period(*np.flatnonzero(rows)[[0, -1]])
    record.values["derived"] = np.where(rows, record["radiation"], record["derived"])
    record.set_aside(rows, flags.RADIATION_COMPUTED, "radiation")
    record.note(
        NoteKind.DOUBT,
        f"The radiation of {np.count_nonzero(rows):,} days within {dates} looks computed from "
        "sunshine, not measured: month by month it lies on one curve, as no pyranometer's does. "
        "It is estimated anew, and auto fits nothing to it. --trust radiation keeps it.",
    )
    return True


def _smooth_rows(months: Months, size: int) -> Bools:
    """The rows of the stretches in which one month after another lies on a curve."""
    telling = np.flatnonzero(~np.isnan(months.scatter))
    scatter = months.scatter[telling]
    smooth = scatter < PERHAPS
    for start, stop in zip(*runs(~smooth), strict=True):
        if stop - start <= PAUSE and start > 0 and stop < smooth.size:
            smooth[start:stop] = True

    rows = np.zeros(size, bool)
    for start, stop in zip(*runs(smooth), strict=True):
        if quantile(scatter[start:stop], 0.25) < SURELY:
            # At the record's ends, the months that cannot tell go with their neighbours.
            first = months.starts[telling[start]] if start > 0 else 0
            last = months.stops[telling[stop - 1]] if stop < smooth.size else size
            rows[first:last] = True
    return rows

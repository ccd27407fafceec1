"""What the checks find in a record, as the rows of a report."""

from typing import NamedTuple

import numpy as np

from agrosolar import pipeline
from agrosolar.calibration import fit, sample
from agrosolar.errors import InputError, counted
from agrosolar.results import Outcome, flag_counts
from agrosolar.runs import outcome_of
from agrosolar.weather.flags import FLAG
from agrosolar.weather.record import DAILY, Record, Site
from agrosolar.weather.variables import VARIABLES


class Finding(NamedTuple):
    station: str
    kind: str  # "coverage" or "fault"
    subject: str  # the variable or the fault
    rows: int  # that have the variable or the fault
    detail: str


def inspect(record: Record) -> tuple[Outcome, tuple[Site, list[Finding]]]:
    """A fault that stops the station is the outcome's reason; the coverage is reported anyway."""
    reason, station = "", record.site.station
    try:
        pipeline.checked(record)
        record.notes += filter(None, [fit.computed_from_sunshine(sample.with_sunshine(record))])
    except InputError as error:
        reason = str(error)
    found = [_coverage(record, name) for name in VARIABLES if record.has(name)]
    for text, count in flag_counts(record).items():
        found.append(
            Finding(station, "fault", text, count, record.dates(record.flags & FLAG[text] > 0, 3))
        )
    outcome = outcome_of(record)
    outcome.reason = reason
    return outcome, (record.site, found)


def _coverage(record: Record, name: str) -> Finding:
    values = record[name]
    rows = np.flatnonzero(~np.isnan(values))
    number = (
        record.days if record.step == DAILY else record.calendar.year * 12 + record.calendar.month
    )
    gaps = np.diff(number[rows]) - 1
    detail = (
        f"{record.date(rows[0])} to {record.date(rows[-1])}, "
        f"{rows.size / (number[rows[-1]] - number[rows[0]] + 1):.1%} complete, "
        f"{values[rows].min():.4g} to {values[rows].max():.4g} {next(iter(VARIABLES[name].units))}"
    )
    if gaps.any():
        longest = int(gaps.argmax())
        length = counted(int(gaps[longest]), "day" if record.step == DAILY else "month")
        detail += f"; gaps: {np.count_nonzero(gaps):,}, the longest {length}"
        detail += f" after {record.date(rows[longest])}"
    return Finding(record.site.station, "coverage", name, rows.size, detail)

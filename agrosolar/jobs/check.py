"""The job of ``check``: what was read as what, each variable's coverage, and the faults."""

from typing import NamedTuple

import numpy as np

from agrosolar.calibration import fit, sample
from agrosolar.errors import InputError, counted
from agrosolar.jobs import pipeline, runs
from agrosolar.jobs.outcomes import Outcome, Run
from agrosolar.options import Inputs, Reading
from agrosolar.readers.archive import Archive, Progress
from agrosolar.weather import flags
from agrosolar.weather.notes import NoteKind
from agrosolar.weather.record import DAILY, Origin, Record, Site
from agrosolar.weather.variables import VARIABLES


class Finding(NamedTuple):
    station: str
    kind: str  # "coverage" or "fault"
    subject: str  # the variable or the fault
    rows: int  # that have the variable or the fault
    detail: str


class Inspection(NamedTuple):
    site: Site
    findings: list[Finding]


def check(
    inputs: Inputs, reading: Reading, *, progress: Progress | None = None
) -> tuple[list[Origin], list[Inspection], Run]:
    run = Run()
    inspections = []
    with Archive(inputs, reading, progress) as archive:
        for batch in runs.each_batch(archive, run, "Checking", _inspect):
            inspections += batch
    return archive.origins, inspections, run


def _inspect(record: Record) -> tuple[Outcome, Inspection]:
    """A fault that stops the station is the outcome's reason; the coverage is reported anyway."""
    reason = ""
    try:
        pipeline.checked(record)
        if computed := fit.computed_from_sunshine(sample.with_sunshine(record)):
            record.note(NoteKind.DOUBT, computed)
    except InputError as error:
        reason = str(error)
    outcome = Outcome.of_record(record)
    outcome.reason = reason
    findings = [_coverage(record, name) for name in VARIABLES if record.has(name)]
    for flag, count in outcome.flags.items():
        examples = record.dates(record.flags & flag > 0, 3)
        findings.append(Finding(record.site.station, "fault", flags.WORDS[flag], count, examples))
    return outcome, Inspection(record.site, findings)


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

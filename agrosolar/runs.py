"""A stage over every station of an archive, where one bad station does not stop the others."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

from agrosolar import pipeline
from agrosolar.calibration import fit
from agrosolar.calibration.evaluation import Evaluation, Evaluator
from agrosolar.calibration.file import StationFit
from agrosolar.errors import InputError, UsageError
from agrosolar.options import Fitting, PathLike
from agrosolar.readers.archive import Archive
from agrosolar.results import Outcome, Run, flag_counts
from agrosolar.staging import write_file
from agrosolar.weather.record import Record

Result = TypeVar("Result")
_SHOWN_FAILURES = 10


def each_batch(
    archive: Archive,
    run: Run,
    stage: str,
    work: Callable[[Record], tuple[Outcome, Result]],
    one_table: bool = False,
) -> Iterator[list[Result]]:
    """Yield the results batch by batch, and note every outcome. Raise if all stations fail."""
    run.notes += archive.notes
    run.outcomes += [Outcome(label, reason) for label, reason in archive.failed_files.items()]
    errors, step, any_result = [], "", False
    for batch in archive.map(work, stage):
        results = []
        for station, found in batch:
            if isinstance(found, InputError):
                errors.append(type(found))
                run.outcomes.append(Outcome(station, str(found)))
            elif one_table and (step := step or found[0].step) != found[0].step:
                reason = (
                    f"{station}: its {found[0].step} cannot share a table with {step}. Convert it "
                    "apart."
                )
                run.outcomes.append(Outcome(station, reason))
            else:
                run.outcomes.append(found[0])
                results.append(found[1])
        if results:
            any_result = True
            yield results
    if not any_result:
        raise (UsageError if set(errors) == {UsageError} else InputError)(failures(run))


def failures(run: Run, limit: int = _SHOWN_FAILURES) -> str:
    several = len(run.outcomes) > 1
    reasons = [
        f"{o.station}: {o.reason}" if several and not o.reason.startswith(o.station) else o.reason
        for o in run.failed
    ]
    more = [f"... and {len(reasons) - limit:,} more."] * (len(reasons) > limit)
    return "\n".join(reasons[:limit] + more)


def failed_error(run: Run) -> InputError:
    """For a caller in Python, to whom a failed station is an error unless they say otherwise."""
    way_out = '\nPass errors="warn" to go on with the other stations.' if run.done else ""
    return InputError(failures(run) + way_out)


def outcome_of(record: Record) -> Outcome:
    period, notes = (record.date(0), record.date(-1)), list(dict.fromkeys(record.notes))
    return Outcome(
        record.site.station, "", [], period, record.step, flags=flag_counts(record), notes=notes
    )


def _each(
    archive: Archive, run: Run, stage: str, work: Callable[[Record], Result]
) -> Iterator[Result]:
    def checked_work(record: Record) -> tuple[Outcome, Result]:
        result = work(pipeline.checked(record))
        return outcome_of(record), result

    for results in each_batch(archive, run, stage, checked_work):
        yield from results


def calibrate(archive: Archive, run: Run, options: Fitting) -> dict[str, StationFit]:
    def work(record: Record) -> StationFit:
        fitted = fit.fit_station(record, options)
        record.notes += fitted.notes
        return fitted

    return {fitted.site.station: fitted for fitted in _each(archive, run, "Fitting", work)}


def evaluate(
    archive: Archive, run: Run, evaluator: Evaluator, report: PathLike | None
) -> list[dict[str, Any]]:
    """The rows of scores. The report is written on the way, as it needs each station's days."""

    def work(record: Record) -> tuple[Evaluation, list[dict[str, Any]]]:
        evaluation = evaluator.evaluate(record)
        return evaluation, evaluation.scores(evaluator.options.by)

    page, scores = None, []
    if report is not None:
        from agrosolar.report.page import Page

        page = Page()
    for evaluation, rows in _each(archive, run, "Scoring", work):
        scores += rows
        if page:
            page.add(evaluation)
    if page and report is not None:
        write_file(Path(report), page.html(run).encode(), archive.paths)
    return scores

"""Work on every station of an archive, where one bad station does not stop the others."""

from collections.abc import Callable, Iterator
from typing import TypeVar

from agrosolar.errors import InputError, UsageError
from agrosolar.jobs import pipeline
from agrosolar.jobs.outcomes import Outcome, Run
from agrosolar.readers.archive import Archive
from agrosolar.weather.record import Record

Result = TypeVar("Result")


def each_batch(
    archive: Archive,
    run: Run,
    stage: str,
    work: Callable[[Record], tuple[Outcome, Result]],
    one_table: bool = False,
) -> Iterator[list[Result]]:
    """Yield the results batch by batch, and note every outcome. Raise if all stations fail.

    With ``one_table``, all stations must have the first one's step: days, or months.
    """
    run.notes += archive.notes
    run.outcomes += [Outcome(label, reason) for label, reason in archive.failed_files.items()]
    kinds_of_error = set()
    first_step = ""
    for batch in archive.map(work, stage):
        results = []
        for station, found in batch:
            if isinstance(found, InputError):
                kinds_of_error.add(type(found))
                run.outcomes.append(Outcome(station, str(found)))
                continue
            outcome, result = found
            first_step = first_step or outcome.step
            if one_table and outcome.step != first_step:
                reason = (
                    f"{station}: its {outcome.step} cannot share a table with {first_step}. "
                    "Convert it apart."
                )
                run.outcomes.append(Outcome(station, reason))
                continue
            run.outcomes.append(outcome)
            results.append(result)
        if results:
            yield results
    if not first_step:
        error = UsageError if kinds_of_error == {UsageError} else InputError
        raise error(run.failures())


def each_checked(
    archive: Archive, run: Run, stage: str, work: Callable[[Record], Result]
) -> Iterator[Result]:
    """The result of ``work`` for each station that passes the checks."""

    def check_and_work(record: Record) -> tuple[Outcome, Result]:
        result = work(pipeline.checked(record))
        return Outcome.of_record(record), result

    for results in each_batch(archive, run, stage, check_and_work):
        yield from results

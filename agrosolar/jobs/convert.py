"""The job of ``convert``: every station through the pipeline, into files or into one table."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, NamedTuple

from agrosolar.jobs import output
from agrosolar.jobs.outcomes import Run
from agrosolar.jobs.pipeline import Pipeline
from agrosolar.jobs.report import Report
from agrosolar.jobs.stated import Stated, keeping_estimates
from agrosolar.options import Estimating, Inputs, PathLike, Reading, Writing, paths_in
from agrosolar.readers.archive import Archive, Progress
from agrosolar.weather.record import LINES
from agrosolar.writers.columns import Columns, Kept
from agrosolar.writers.converted import Convert, Converted, Description, Descriptions
from agrosolar.writers.target import Target, target

if TYPE_CHECKING:
    import pyarrow as pa


class ConvertedTable(NamedTuple):
    table: "pa.Table"
    models: dict[str, Description]  # by station
    kept: set[str]  # a DataFrame's other columns; in the table they hold its row numbers
    run: Run


def to_files(
    inputs: Inputs,
    path: PathLike,
    reading: Reading,
    estimating: Estimating,
    writing: Writing,
    *,
    report: PathLike | None = None,
    stated: Mapping[str, Stated] | None = None,
    all_or_none: bool = False,
    progress: Progress | None = None,
) -> Run:
    """``stated`` is given with a table that is converted already, whose estimates stand."""
    where = target(path, writing)
    frame = None if isinstance(inputs, Sequence) else inputs
    archive = Archive(inputs, reading, progress, where.path)
    run = Run()
    with _converting(archive, run, estimating, writing, report, where, stated) as convert:
        output.write(archive, run, convert, where, all_or_none=all_or_none, frame=frame)
    asked_to_keep = reading.keep and frame is None  # a DataFrame's are kept unasked
    if where.crop and (estimating.add or asked_to_keep):
        run.notes.append(
            "--add and --keep are for CSV and Parquet: a crop model's columns are fixed."
        )
    return run


def to_table(
    inputs: Inputs,
    reading: Reading,
    estimating: Estimating,
    writing: Writing,
    *,
    report: PathLike | None = None,
) -> ConvertedTable:
    from agrosolar.writers.arrow import Part, one_table  # a crop file needs no PyArrow

    models = Descriptions()
    kept = set()

    def finish(result: Converted, columns: Columns) -> Part:
        record = result.record
        models.add(result)
        if not isinstance(inputs, Sequence):
            for name, column in columns.items():
                if isinstance(column, Kept):
                    columns[name] = record.places % LINES - 1
                    kept.add(name)
        return Part(columns, record.days.size)

    archive = Archive(inputs, reading)
    run = Run()
    with _converting(archive, run, estimating, writing, report) as convert:
        table = one_table(output.tables(archive, run, convert, finish))
    return ConvertedTable(table, models, kept, run)


@contextmanager
def _converting(
    archive: Archive,
    run: Run,
    estimating: Estimating,
    writing: Writing,
    report: PathLike | None,
    where: Target | None = None,
    stated: Mapping[str, Stated] | None = None,
) -> Iterator[Convert]:
    """Read the archive, and give what converts one station. Afterwards, write the report."""
    page = Report(report)
    estimating = page.with_interval(estimating)
    crop = where is not None and where.crop
    pipelines = [Pipeline(estimating, writing, crop=crop)]
    convert: Convert = pipelines[0].run
    if stated is not None:
        pipelines.append(Pipeline(estimating, writing, crop=crop, converted=True))
        convert = keeping_estimates(stated, keep=pipelines[1].run, anew=convert)
    archive.paths += paths_in(estimating.calibration)
    with ExitStack() as stack:
        stack.enter_context(page.written(archive, run, where.path if where else None))
        stack.enter_context(archive)
        for pipeline in pipelines:
            stack.enter_context(pipeline.prepared(archive))
        yield page.watch(convert)
        run.notes += pipelines[0].hints(archive)

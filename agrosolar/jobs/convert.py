"""The job of ``convert``: every station through the pipeline, into files or into one table."""

from collections.abc import Mapping, Sequence
from math import nan
from typing import TYPE_CHECKING, NamedTuple

from agrosolar.jobs import output
from agrosolar.jobs.outcomes import Run
from agrosolar.jobs.pipeline import Pipeline
from agrosolar.jobs.report import Report
from agrosolar.options import Estimating, Inputs, PathLike, Reading, Writing, paths_in
from agrosolar.readers.archive import Archive, Progress
from agrosolar.weather.notes import NoteKind
from agrosolar.weather.record import LINES, Record
from agrosolar.writers.columns import Columns, Kept
from agrosolar.writers.converted import Convert, Converted, Description, Descriptions
from agrosolar.writers.target import Target, target

if TYPE_CHECKING:
    import pyarrow as pa


class Stated(NamedTuple):
    """How a station's estimates were made, in a table that is converted already."""

    description: Description
    latitude: float = nan
    elevation: float = nan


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
    page = Report(report)
    run = Run()
    convert = _converter(page.with_interval(estimating), writing, where, stated)
    archive = Archive(inputs, reading, progress, where.path)
    archive.paths += paths_in(estimating.calibration)
    with page.written(archive, run, where.path), archive:
        output.write(archive, run, page.watch(convert), where, all_or_none=all_or_none, frame=frame)
    asked_to_keep = reading.keep and frame is None  # a DataFrame's are kept unasked
    if where.crop and (estimating.add or asked_to_keep):
        run.notes.append(
            "--add and --keep are for CSV and Parquet: a crop model's columns are fixed."
        )
    return run


def _converter(
    estimating: Estimating, writing: Writing, where: Target, stated: Mapping[str, Stated] | None
) -> Convert:
    convert: Convert = Pipeline(estimating, writing, crop=where.crop).run
    if stated is not None:
        keeping = Pipeline(estimating, writing, crop=where.crop, converted=True)
        convert = _keeping_estimates(stated, keeping.run, convert)
    return convert


def _keeping_estimates(stated: Mapping[str, Stated], keep: Convert, anew: Convert) -> Convert:
    """A table's estimates stand, unless they were made for another place."""

    def convert(record: Record) -> Converted:
        site = record.site
        if len(stated) == 1:  # whatever it is called now
            (before,) = stated.values()
        else:
            before = stated.get(site.station, Stated({"model": "not stated"}))
        if (
            abs(site.latitude - before.latitude) > 1e-4
            or abs(site.elevation - before.elevation) > 1
        ):
            record.note(
                NoteKind.REMARK,
                "The table was converted for another latitude or elevation, "
                "so its radiation was estimated again.",
            )
            return anew(record)
        result = keep(record)
        result.stated = before.description
        result.model = before.description["model"]
        return result

    return convert


def to_table(
    inputs: Inputs,
    reading: Reading,
    estimating: Estimating,
    writing: Writing,
    *,
    report: PathLike | None = None,
) -> ConvertedTable:
    from agrosolar.writers.arrow import Part, one_table  # a crop file needs no PyArrow

    page = Report(report)
    pipeline = Pipeline(page.with_interval(estimating), writing, crop=False)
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

    run = Run()
    archive = Archive(inputs, reading)
    with page.written(archive, run), archive:
        table = one_table(output.tables(archive, run, page.watch(pipeline.run), finish))
    return ConvertedTable(table, models, kept, run)

"""The converted stations of an archive, into a table or a crop model's files."""

import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, TypeVar

from agrosolar.jobs import crop_files, runs
from agrosolar.jobs.outcomes import Outcome, Run
from agrosolar.readers.archive import Archive
from agrosolar.weather.record import Record
from agrosolar.writers import csv
from agrosolar.writers.columns import Columns, columns
from agrosolar.writers.converted import Convert, Converted, Descriptions
from agrosolar.writers.staging import Staging
from agrosolar.writers.target import STANDARD_OUTPUT, Target

if TYPE_CHECKING:
    from pandas import DataFrame

Result = TypeVar("Result")


def write(
    archive: Archive,
    run: Run,
    convert: Convert,
    where: Target,
    *,
    all_or_none: bool,
    frame: "DataFrame | None",
) -> None:
    """``frame`` is the input if that is a DataFrame, whose columns keep their types."""
    if str(where.path) == STANDARD_OUTPUT:
        _csv(archive, run, convert, sys.stdout.buffer)
        return
    folder = where.path if where.folder else where.path.parent
    with Staging(folder, archive.paths) as staging:
        if where.crop:
            crop_files.write(archive, run, convert, where, staging)
        elif where.format == "csv":
            with staging.part(where.path.name).open("wb") as stream:
                _csv(archive, run, convert, stream)
        else:
            _parquet(archive, run, convert, staging.part(where.path.name), frame)
        if all_or_none and run.failed:
            raise run.error()
    if not where.crop:
        run.written.append(where.path)
        for outcome in run.done:
            outcome.files.append(where.path.name)


def tables(
    archive: Archive, run: Run, convert: Convert, finish: Callable[[Converted, Columns], Result]
) -> Iterator[list[Result]]:
    """Batches of whatever ``finish`` makes of each station's columns."""

    def work(record: Record) -> tuple[Outcome, Result]:
        result = convert(record)
        table = columns(result.record, archive.variables, result.model)
        return Outcome.of_converted(result), finish(result, table)

    return runs.each_batch(archive, run, "Converting", work, one_table=True)


def _csv(archive: Archive, run: Run, convert: Convert, stream: BinaryIO) -> None:
    def as_text(result: Converted, table: Columns) -> tuple[list[str], bytes]:
        return list(table), csv.rows(table, result.record.days.size)

    has_headings = False
    for batch in tables(archive, run, convert, as_text):
        for headings, rows in batch:
            if not has_headings:
                stream.write(csv.line(headings))
                has_headings = True
            stream.write(rows)
    stream.flush()


def _parquet(
    archive: Archive, run: Run, convert: Convert, path: Path, frame: "DataFrame | None"
) -> None:
    from agrosolar.writers.arrow import Part, Tables, plain_types  # PyArrow is slow to import
    from agrosolar.writers.parquet import ParquetFile

    def as_part(result: Converted, table: Columns) -> tuple[Converted, Part]:
        return result, Part(table, result.record.days.size)

    file = ParquetFile(path)
    joiner = Tables(None if frame is None else plain_types(frame))
    models = Descriptions()
    try:
        for batch in tables(archive, run, convert, as_part):
            file.add(joiner.join([part for _, part in batch]))
            for result, _ in batch:
                models.add(result)
    finally:
        file.close(models)

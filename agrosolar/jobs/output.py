"""The converted stations of an archive, into a table or a crop model's files."""

import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import BinaryIO, TypeVar

from agrosolar.errors import UsageError, some
from agrosolar.jobs import runs
from agrosolar.jobs.outcomes import Outcome, Run
from agrosolar.readers.archive import Archive
from agrosolar.weather.record import Record
from agrosolar.writers import csv, names
from agrosolar.writers.columns import Columns, columns
from agrosolar.writers.converted import Converted
from agrosolar.writers.crop import Files
from agrosolar.writers.formats import CROP_FORMATS
from agrosolar.writers.staging import Staging
from agrosolar.writers.target import STANDARD_OUTPUT, Target

Convert = Callable[[Record], Converted]
Result = TypeVar("Result")


def write(archive: Archive, convert: Convert, where: Target, all_or_none: bool = False) -> Run:
    run = Run()
    if str(where.path) == STANDARD_OUTPUT:
        _csv(archive, run, convert, sys.stdout.buffer)
        return run
    folder = where.path if where.folder else where.path.parent
    with Staging(folder, archive.paths) as staging:
        if where.crop:
            _crop_files(archive, run, convert, where, staging)
        elif where.format == "csv":
            with staging.part(where.path.name).open("wb") as stream:
                _csv(archive, run, convert, stream)
        else:
            _parquet(archive, run, convert, staging.part(where.path.name))
        if all_or_none and run.failed:
            raise run.error()
    if not where.crop:
        run.written.append(where.path)
        for outcome in run.done:
            outcome.files.append(where.path.name)
    return run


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


def _parquet(archive: Archive, run: Run, convert: Convert, path: Path) -> None:
    from agrosolar.writers.arrow import Part, Tables  # PyArrow is slow to import
    from agrosolar.writers.parquet import ParquetFile

    def as_part(result: Converted, table: Columns) -> tuple[Converted, Part]:
        return result, Part(table, result.record.days.size)

    file = ParquetFile(path)
    joiner = Tables()
    models = {}
    try:
        for batch in tables(archive, run, convert, as_part):
            file.add(joiner.join([part for _, part in batch]))
            for result, _ in batch:
                models[result.record.site.station] = result.description()
    finally:
        file.close(models)


def _crop_files(
    archive: Archive, run: Run, convert: Convert, where: Target, staging: Staging
) -> None:
    crop = CROP_FORMATS[where.format]
    stations = archive.stations
    if not where.folder and len(stations) > 1:
        raise UsageError(
            f"{where.path} is one file, but there are {len(stations):,} stations "
            f"({some(stations)}). "
            f"Give a folder with --to {where.format}, or pick one with --station."
        )
    stems = names.assign(stations, crop.stems)

    def work(record: Record) -> tuple[Outcome, None]:
        result = convert(record)
        if where.folder:
            files = crop.render(result, stems[record.site.station], "", where.options)
        else:
            files = crop.render(result, where.path.stem, where.path.suffix, where.options)
            files = _with_given_name(files, where, record)
        staging.write(files)
        return Outcome.of_converted(result, list(files)), None

    for _ in runs.each_batch(archive, run, "Converting", work):
        pass
    run.written += [staging.folder / name for outcome in run.done for name in outcome.files]
    if where.folder:
        rows = [outcome.row() for outcome in run.outcomes]
        staging.write({"manifest.csv": csv.small_table(list(rows[0]), rows)})
        run.written.append(where.path / "manifest.csv")


def _with_given_name(files: Files, where: Target, record: Record) -> Files:
    """The file with the output's ending gets the output's name. Its companions keep theirs."""
    main = [name for name in files if name.lower().endswith(where.path.suffix.lower())]
    if len(main) > 1:
        raise record.error(
            f"this takes {len(main)} files ({some(main, 3)}): "
            "one for each year with --yearly, else for each 99 years. "
            f"Give a folder as the output, with --to {where.format}."
        )
    return {where.path.name if name in main else name: data for name, data in files.items()}

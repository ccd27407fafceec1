"""Converting an archive into files."""

import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

from agrosolar.errors import UsageError, some
from agrosolar.jobs import runs
from agrosolar.jobs.outcomes import Outcome, Run
from agrosolar.readers.archive import Archive
from agrosolar.weather.record import Record
from agrosolar.writers import csv
from agrosolar.writers.columns import Column, columns
from agrosolar.writers.converted import Converted
from agrosolar.writers.formats import CROP_FORMATS
from agrosolar.writers.staging import Staging
from agrosolar.writers.target import Target

Convert = Callable[[Record], Converted]
Payload = TypeVar("Payload")


def write(archive: Archive, convert: Convert, where: Target, all_or_none: bool = False) -> Run:
    run = Run()
    if str(where.path) == "-":
        _csv(archive, run, convert, sys.stdout.buffer)
        return run
    with Staging(where.path if where.folder else where.path.parent, archive.paths) as staging:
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
    archive: Archive,
    run: Run,
    convert: Convert,
    finish: Callable[[Converted, dict[str, Column]], Payload],
) -> Iterator[list[Payload]]:
    """Batches of whatever ``finish`` makes of each station's columns."""

    def work(record: Record) -> tuple[Outcome, Payload]:
        result = convert(record)
        return Outcome.of_converted(result), finish(
            result, columns(result.record, archive.variables, result.model)
        )

    return runs.each_batch(archive, run, "Converting", work, one_table=True)


def _csv(archive: Archive, run: Run, convert: Convert, stream: Any) -> None:
    def finish(result: Converted, table: dict[str, Column]) -> tuple[list[str], bytes]:
        return list(table), csv.rows(table, result.record.days.size)

    for number, batch in enumerate(tables(archive, run, convert, finish)):
        if not number:
            stream.write(csv.small_table(batch[0][0], []))
        stream.writelines(rows for _, rows in batch)
    stream.flush()


def _parquet(archive: Archive, run: Run, convert: Convert, path: Path) -> None:
    from agrosolar.writers.parquet import ParquetFile

    file, models = ParquetFile(path), dict[str, dict[str, Any]]()
    try:
        for batch in tables(archive, run, convert, lambda result, table: (result, table)):
            file.add([(table, result.record.days.size) for result, table in batch])
            models |= {result.record.site.station: result.description() for result, _ in batch}
    finally:
        file.close(models)


def _crop_files(
    archive: Archive, run: Run, convert: Convert, where: Target, staging: Staging
) -> None:
    crop, path = CROP_FORMATS[where.format], where.path
    if not where.folder and len(archive.stations) > 1:
        raise UsageError(
            f"{path} is one file, but there are {len(archive.stations):,} stations "
            f"({some(archive.stations)}). Give a folder with --to {where.format}, or pick one with "
            "--station."
        )
    stems = crop.names(archive.stations)

    def work(record: Record) -> tuple[Outcome, None]:
        result = convert(record)
        if where.folder:
            files = crop.render(result, stems[record.site.station], "", where.options)
        else:
            files = crop.render(result, path.stem, path.suffix, where.options)
            own = [name for name in files if name.lower().endswith(path.suffix.lower())]
            if len(own) > 1:
                raise record.error(
                    f"this takes {len(own)} files ({some(own, 3)}): one for each year with "
                    "--yearly, "
                    "else for each 99 years. Give a folder as the output, with --to "
                    f"{where.format}."
                )
            files = {path.name if name in own else name: data for name, data in files.items()}
        staging.write(files)
        return Outcome.of_converted(result, list(files)), None

    for _ in runs.each_batch(archive, run, "Converting", work):
        pass
    run.written += [staging.folder / name for outcome in run.done for name in outcome.files]
    if where.folder:
        rows = [outcome.row() for outcome in run.outcomes]
        staging.write({"manifest.csv": csv.small_table(list(rows[0]), rows)})
        run.written.append(path / "manifest.csv")

"""The job of ``convert``: every station through the pipeline, into files or into one table."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from agrosolar.jobs import output
from agrosolar.jobs.outcomes import Run
from agrosolar.jobs.pipeline import Pipeline
from agrosolar.options import Estimating, Inputs, PathLike, Reading, Writing, paths_in
from agrosolar.readers.archive import Archive, Progress
from agrosolar.weather.record import Record
from agrosolar.writers.columns import Column
from agrosolar.writers.converted import Converted
from agrosolar.writers.target import target

if TYPE_CHECKING:
    import pyarrow as pa

Descriptions = Mapping[str, dict[str, Any]]  # of each station's model


def to_files(
    inputs: Inputs,
    path: PathLike,
    reading: Reading,
    estimating: Estimating,
    writing: Writing,
    *,
    stated: Descriptions | None = None,
    all_or_none: bool = False,
    progress: Progress | None = None,
) -> Run:
    """``stated`` is given with a table that is converted already, whose estimates stand."""
    where = target(path, writing)
    pipeline = Pipeline(estimating, writing, crop=where.crop, converted=stated is not None)

    def convert(record: Record) -> Converted:
        result = pipeline.run(record)
        if stated is not None:
            result.stated = stated.get(record.site.station, {"model": "not stated"})
            result.model = result.stated["model"]
        return result

    with Archive(inputs, reading, progress, where.path) as archive:
        archive.paths += paths_in(estimating.calibration)
        return output.write(archive, convert, where, all_or_none)


def to_table(
    inputs: Inputs, reading: Reading, estimating: Estimating, writing: Writing
) -> tuple["pa.Table", Descriptions, Run]:
    from agrosolar.writers.parquet import Part, one_table  # a crop file needs no PyArrow

    pipeline = Pipeline(estimating, writing, crop=False)
    descriptions = {}

    def finish(result: Converted, columns: dict[str, Column]) -> Part:
        descriptions[result.record.site.station] = result.description()
        return columns, result.record.days.size

    run = Run()
    with Archive(inputs, reading) as archive:
        table = one_table(output.tables(archive, run, pipeline.run, finish))
    return table, descriptions, run

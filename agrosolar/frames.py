"""The functions on tables. Their keywords are the command's options; docs/python.md lists them."""

import os
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import fields, replace
from types import GeneratorType
from typing import Any, TypeAlias

import pandas as pd
import pyarrow as pa

from agrosolar import findings, output, runs
from agrosolar.calibration import evaluation, fit
from agrosolar.calibration.file import Calibration
from agrosolar.errors import InputWarning, unknown
from agrosolar.options import Estimating, Fitting, PathLike, Reading, Scoring, Writing
from agrosolar.pipeline import Pipeline
from agrosolar.readers.archive import Archive
from agrosolar.results import Converted, Outcome, Run
from agrosolar.weather.record import Record
from agrosolar.writers.columns import columns
from agrosolar.writers.parquet import Part, Tables

Paths = PathLike | Sequence[PathLike]
Source: TypeAlias = pd.DataFrame | Paths
_LISTS = ("add", "keep", "missing", "trace", "models")
_AS_IN_THE_COMMAND = {"lat": "latitude", "lon": "longitude", "elevation": "elevation_m"}
_SHOWN_NOTES = 20


def read(paths: Paths, *, errors: str = "raise", **options: Any) -> pd.DataFrame:
    """Station files as one table in our columns and units, sorted by station and date.

    Nothing is checked or estimated yet. ``paths`` are files, folders or globs.
    """
    (reading,), run = _split(options, errors, Reading), Run()
    with Archive(_inputs(paths), reading) as archive:

        def work(record: Record) -> tuple[Outcome, Part]:
            return runs.outcome_of(record), (columns(record, archive.variables), record.days.size)

        frame = _frame(runs.each_batch(archive, run, "", work, one_table=True))
    _report(run, errors)
    return frame if frame["flags"].str.len().any() else frame.drop(columns="flags")


def convert(frame: Source, *, errors: str = "raise", **options: Any) -> pd.DataFrame:
    """Check the table, and add ``radiation_mj``, ``radiation_source`` and ``flags``.

    Measured radiation is kept. Gaps are filled only if ``max_gap`` is given.
    """
    reading, estimating, writing = _split(
        _keeping(frame) | options, errors, Reading, Estimating, Writing
    )
    pipeline, run, models = Pipeline(estimating, writing, crop=False), Run(), {}

    def finish(result: Converted, table: Any) -> Part:
        models[result.record.site.station] = result.description()
        return table, result.record.days.size

    with Archive(_inputs(frame), reading) as archive:
        converted = _frame(output.tables(archive, run, pipeline.run, finish))
    _report(run, errors)
    converted.attrs["agrosolar"] = _Models(models)
    return converted


def write(
    frame: Source, path: PathLike, to: str | None = None, *, errors: str = "raise", **options: Any
) -> pd.DataFrame:
    """Write a table as CSV, Parquet or a crop model's files, and return the manifest.

    A table from ``convert`` keeps its estimates. Any other is converted first, and so are files
    given in place of a table, in bounded memory as by the command.
    """
    reading, estimating, writing = _split(
        _keeping(frame) | options | {"to": to}, errors, Reading, Estimating, Writing
    )
    where = output.target(path, replace(writing, dssat_version=str(writing.dssat_version)))
    converted = (
        isinstance(frame, pd.DataFrame)
        and "radiation_source" in frame
        and estimating.coefficients is None
        and estimating == Estimating()
    )
    if converted:
        estimating = Estimating(model="global")
    pipeline = Pipeline(estimating, writing, crop=where.crop, converted=converted)
    models = _models_of(frame) if isinstance(frame, pd.DataFrame) and converted else {}

    def work(record: Record) -> Converted:
        result = pipeline.run(record)
        if converted:
            result.stated = models.get(record.site.station, {"model": "not stated"})
            result.model = result.stated["model"]
        return result

    with Archive(_inputs(frame), reading, output=where.path) as archive:
        run = output.write(archive, work, where, all_or_none=errors == "raise")
    _report(run, errors)
    return pd.DataFrame([outcome.row() for outcome in run.outcomes])


def calibrate(frame: Source, *, errors: str = "raise", **options: Any) -> Calibration:
    """Fit each station's measured radiation. With no ``model``, cross-validation picks the form."""
    (reading, fitting), run = _split(options, errors, Reading, Fitting), Run()
    fit.check_options(fitting)
    with Archive(_inputs(frame), reading) as archive:
        fits = runs.calibrate(archive, run, fitting)
    _report(run, errors)
    return Calibration(fits)


def evaluate(
    frame: Source, *, report: PathLike | None = None, errors: str = "raise", **options: Any
) -> pd.DataFrame:
    """Score ``models`` (or all that apply): a row for each station, period and model."""
    if "model" in options:
        options["models"] = options.pop("model")
    (reading, scoring), run = _split(options, errors, Reading, Scoring), Run()
    evaluator = evaluation.Evaluator(scoring)
    with Archive(_inputs(frame), reading) as archive:
        scores = runs.evaluate(archive, run, evaluator, report)
    _report(run, errors)
    return pd.DataFrame(scores, columns=list(evaluation.COLUMNS))


def check(frame: Source, *, errors: str = "raise", **options: Any) -> pd.DataFrame:
    """Each variable's coverage and each kind of fault: station, kind, subject, rows, detail."""
    (reading,), run = _split(options, errors, Reading), Run()
    with Archive(_inputs(frame), reading) as archive:
        batches = list(runs.each_batch(archive, run, "", findings.inspect))
    _report(run, errors)
    return pd.DataFrame([row for batch in batches for _, rows in batch for row in rows])


class _Models(dict[str, dict[str, Any]]):
    """Each station's coefficients. pandas copies ``attrs`` at every step, and need not."""

    def __deepcopy__(self, memo: object) -> "_Models":
        return self


def _models_of(frame: pd.DataFrame) -> dict[str, dict[str, Any]]:
    named = {}
    if "station" in frame and "radiation_model" in frame:
        pairs = frame[["station", "radiation_model"]].drop_duplicates("station")
        named = {str(station): {"model": str(model)} for station, model in pairs.to_numpy()}
    known = frame.attrs.get("agrosolar", {})
    return {
        s: known[s] if known.get(s, {}).get("model") == m["model"] else m for s, m in named.items()
    }


def _keeping(source: Source) -> dict[str, Any]:
    return {"keep": "all"} if isinstance(source, pd.DataFrame) else {}


def _inputs(source: Source) -> Any:
    if isinstance(source, pd.DataFrame):
        return source
    paths = [source] if isinstance(source, str | os.PathLike) else source
    if isinstance(paths, list | tuple | set | GeneratorType | map):
        return list(paths)
    raise TypeError(f"Give a pandas DataFrame, a path or a list of paths, not {type(source)}.")


def _split(options: dict[str, Any], errors: str, *kinds: type) -> list[Any]:
    """Sort keywords into the groups of options that they belong to."""
    names = [{field.name for field in fields(kind)} for kind in kinds]
    options = {_AS_IN_THE_COMMAND.get(name, name): value for name, value in options.items()}
    for name in options.keys() - set().union(*names):
        raise TypeError(str(unknown("keyword", name, sorted(set().union(*names)))))
    if errors not in ("raise", "warn"):
        raise unknown("value of errors", errors, ("raise", "warn"))
    given = {
        name: [value] if name in _LISTS and isinstance(value, str | int | float) else value
        for name, value in options.items()
        if value is not None
    }
    return [
        kind(**{n: given[n] for n in own & given.keys()})
        for kind, own in zip(kinds, names, strict=True)
    ]


def _frame(batches: Iterable[list[Part]]) -> pd.DataFrame:
    tables = Tables()
    table = pa.concat_tables(tables.join(batch) for batch in batches)
    plain = {pa.dictionary(pa.int32(), pa.string()): pa.string(), pa.date32(): pa.timestamp("us")}
    return table.cast(
        pa.schema((f.name, plain.get(f.type, f.type)) for f in table.schema)
    ).to_pandas()


def _report(run: Run, errors: str) -> None:
    if run.failed and errors == "raise":
        raise runs.failed_error(run)
    notes = run.all_notes()
    more = [f"... and {len(notes) - _SHOWN_NOTES:,} more notes."] * (len(notes) > _SHOWN_NOTES)
    for note in [runs.failures(run)] * bool(run.failed) + notes[:_SHOWN_NOTES] + more:
        warnings.warn(note, InputWarning, stacklevel=3)

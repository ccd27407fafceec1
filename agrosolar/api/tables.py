"""The functions on tables. Their keywords are the command's options; docs/python.md lists them."""

import os
import warnings
from collections.abc import Sequence
from dataclasses import fields, replace
from pathlib import Path
from types import GeneratorType
from typing import Any, TypeAlias

import pandas as pd
import pyarrow as pa

from agrosolar.calibration import evaluation
from agrosolar.calibration.file import Calibration
from agrosolar.errors import InputWarning, unknown
from agrosolar.jobs import calibrate as calibrating
from agrosolar.jobs import check as checking
from agrosolar.jobs import convert as converting
from agrosolar.jobs import evaluate as evaluating
from agrosolar.jobs import read as reading_job
from agrosolar.jobs.outcomes import Run
from agrosolar.options import Estimating, Fitting, PathLike, Reading, Scoring, Writing

Paths = PathLike | Sequence[PathLike]
Source: TypeAlias = pd.DataFrame | Paths
_LISTS = ("add", "keep", "missing", "trace", "models")
_AS_IN_THE_COMMAND = {"lat": "latitude", "lon": "longitude", "elevation": "elevation_m"}
_SHOWN_NOTES = 20


def read(paths: Paths, *, errors: str = "raise", **options: Any) -> pd.DataFrame:
    """Station files as one table in our columns and units, sorted by station and date.

    Nothing is checked or estimated yet. ``paths`` are files, folders or globs.
    """
    table, run = reading_job.read(_inputs(paths), *_split(options, errors, Reading))
    frame = _frame(table)
    _report(run, errors)
    return frame if frame["flags"].str.len().any() else frame.drop(columns="flags")


def convert(frame: Source, *, errors: str = "raise", **options: Any) -> pd.DataFrame:
    """Check the table, and add ``radiation_mj``, ``radiation_source`` and ``flags``.

    Measured radiation is kept. Gaps are filled only if ``max_gap`` is given.
    """
    reading, estimating, writing = _split(
        _keeping(frame) | options, errors, Reading, Estimating, Writing
    )
    table, models, run = converting.to_table(_inputs(frame), reading, estimating, writing)
    converted = _frame(table)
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
    writing = replace(writing, dssat_version=str(writing.dssat_version))
    converted = (
        isinstance(frame, pd.DataFrame)
        and "radiation_source" in frame
        and estimating.coefficients is None
        and estimating == Estimating()
    )
    if converted:
        estimating = Estimating(model="global")
    stated = _models_of(frame) if converted else None
    run = converting.to_files(
        _inputs(frame),
        path,
        reading,
        estimating,
        writing,
        stated=stated,
        all_or_none=errors == "raise",
    )
    _report(run, errors)
    return pd.DataFrame([outcome.row() for outcome in run.outcomes])


def calibrate(frame: Source, *, errors: str = "raise", **options: Any) -> Calibration:
    """Fit each station's measured radiation. With no ``model``, cross-validation picks the form."""
    fits, run = calibrating.calibrate(_inputs(frame), *_split(options, errors, Reading, Fitting))
    _report(run, errors)
    return Calibration(fits)


def evaluate(
    frame: Source, *, report: PathLike | None = None, errors: str = "raise", **options: Any
) -> pd.DataFrame:
    """Score ``models`` (or all that apply): a row for each station, period and model."""
    if "model" in options:
        options["models"] = options.pop("model")
    reading, scoring = _split(options, errors, Reading, Scoring)
    scores, run = evaluating.evaluate(
        _inputs(frame), reading, scoring, report=Path(report) if report else None
    )
    _report(run, errors)
    return pd.DataFrame(scores, columns=list(evaluation.COLUMNS))


def check(frame: Source, *, errors: str = "raise", **options: Any) -> pd.DataFrame:
    """Each variable's coverage and each kind of fault: station, kind, subject, rows, detail."""
    _, found, run = checking.check(_inputs(frame), *_split(options, errors, Reading))
    _report(run, errors)
    return pd.DataFrame([row for _, rows in found for row in rows])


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


def _frame(table: pa.Table) -> pd.DataFrame:
    plain = {pa.dictionary(pa.int32(), pa.string()): pa.string(), pa.date32(): pa.timestamp("us")}
    return table.cast(
        pa.schema((f.name, plain.get(f.type, f.type)) for f in table.schema)
    ).to_pandas()


def _report(run: Run, errors: str) -> None:
    if run.failed and errors == "raise":
        raise run.error()
    notes = run.all_notes()
    more = [f"... and {len(notes) - _SHOWN_NOTES:,} more notes."] * (len(notes) > _SHOWN_NOTES)
    for note in [run.failures()] * bool(run.failed) + notes[:_SHOWN_NOTES] + more:
        warnings.warn(note, InputWarning, stacklevel=3)

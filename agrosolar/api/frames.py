"""Our tables as DataFrames, and what a converted one remembers of how it was made."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from math import nan

import numpy as np
import pandas as pd
import pyarrow as pa

from agrosolar.jobs.stated import Stated
from agrosolar.models.catalogue import MODELS
from agrosolar.options import Estimating
from agrosolar.writers.converted import Description

_PLAIN_TYPES = {
    pa.dictionary(pa.int32(), pa.string()): pa.string(),
    pa.date32(): pa.timestamp("us"),
}
Places = dict[str, tuple[float, float]]  # each station's latitude and elevation


def to_frame(table: pa.Table) -> pd.DataFrame:
    fields = [(field.name, _PLAIN_TYPES.get(field.type, field.type)) for field in table.schema]
    return table.cast(pa.schema(fields)).to_pandas()


def restore_kept(converted: pd.DataFrame, given: pd.DataFrame, kept: Collection[str]) -> None:
    """Put the caller's own values, in their own types, where ``kept`` columns have row numbers."""
    originals = {
        str(name): given.index.get_level_values(name) for name in given.index.names if name
    }
    for label, column in given.items():
        originals[str(label)] = column
    for name in originals.keys() & kept:
        rows = converted[name].fillna(-1).to_numpy(np.int64)  # -1: a day that was added
        values = pd.Series(originals[name])
        if (rows < 0).any() and values.dtype.kind in "iub":
            values = values.convert_dtypes()  # to the types that can be missing
        converted[name] = pd.Series(values.array.take(rows, allow_fill=True), dtype=values.dtype)
    labels = {str(label): label for label in given.columns if str(label) in kept}
    converted.columns = [labels.get(name, name) for name in converted.columns]


class _Memory(dict[str, Description]):
    """Each station's model, which pandas saves with the table; the rest it does not save."""

    options: Estimating
    places: Places

    def __deepcopy__(self, memo: object) -> "_Memory":
        return self  # pandas copies ``attrs`` at every step, and need not


def remember(frame: pd.DataFrame, models: Mapping[str, Description], options: Estimating) -> None:
    memory = _Memory(models)
    memory.options = options
    memory.places = _places(_first_rows(frame))
    frame.attrs["agrosolar"] = memory


def stated(frame: pd.DataFrame) -> dict[str, Stated]:
    """How each station of a converted table was estimated, as far as that is known."""
    memory = frame.attrs.get("agrosolar", {})
    first_rows = _first_rows(frame)
    places = _places(first_rows) | getattr(memory, "places", {})
    found = {}
    for station, row in first_rows.items():
        name = str(row.get("radiation_model", "not stated"))
        description = memory.get(station, {})
        if description.get("model") != name:
            description = {"model": name}
        found[station] = Stated(description, *places[station])
    return found


def as_before(frame: pd.DataFrame, asked: Estimating) -> Estimating:
    """The options that made a converted table, with the additions that are asked for now."""
    memory = frame.attrs.get("agrosolar")
    if isinstance(memory, _Memory):
        return replace(memory.options, add=asked.add, diffuse_model=asked.diffuse_model)
    names = frame["radiation_model"].unique() if "radiation_model" in frame else []
    if len(names) == 1 and names[0] in MODELS:
        return replace(asked, model=names[0])
    return asked


def _first_rows(frame: pd.DataFrame) -> dict[str, dict[str, object]]:
    wanted = [name for name in ("latitude", "elevation_m", "radiation_model") if name in frame]
    if "station" not in frame:
        frame = frame[wanted].assign(station="")
    rows = frame[["station", *wanted]].drop_duplicates("station").to_dict("records")
    return {str(row["station"]): row for row in rows}


def _places(first_rows: dict[str, dict[str, object]]) -> Places:
    def number(value: object) -> float:
        return float(value) if isinstance(value, int | float) else nan

    return {
        station: (number(row.get("latitude")), number(row.get("elevation_m")))
        for station, row in first_rows.items()
    }

"""The diffuse share of global radiation, from K = H / H0."""

from collections.abc import Callable

import numpy as np

from agrosolar.kernels import Floats, Ints
from agrosolar.models.apply import geometry
from agrosolar.weather.notes import NoteKind
from agrosolar.weather.provenance import (
    MEASURED,
    DiffuseSource,
)
from agrosolar.weather.record import DAILY, Record

Share = Callable[[Floats, Ints], Floats]  # of K and the month


def _spitters(k: Floats, month: Ints) -> Floats:
    cases = [k <= 0.07, k <= 0.35, k <= 0.75]
    return np.select(cases, [1.0, 1 - 2.3 * (k - 0.07) ** 2, 1.33 - 1.46 * k], 0.23)


# name: the share, whether it was fitted on days, and the convention of its H0
DIFFUSE_MODELS: dict[str, tuple[Share, bool, str]] = {
    "spitters": (_spitters, True, "fao56"),
    "page": (lambda k, month: 1 - 1.13 * k, False, "fao56"),
    "brasov": (lambda k, month: np.where(month == 1, 1, 0.9714) - 1.1474 * k, False, "cooper"),
}


def line_share(line: tuple[float, float], k: Floats) -> Floats:
    """A fitted line, held to what a sky can do."""
    return np.clip(line[0] + line[1] * k, 0.1, 1.0)


def add_diffuse(record: Record, name: str | None, line: tuple[float, float] | None) -> None:
    """Keep measured diffuse radiation; else use the named model, the line, or the default."""
    daily, total = record.step == DAILY, record["radiation"]
    if line and not name:
        name, share = "calibrated", line_share(line, _clearness(record, "fao56"))
    else:
        name = name or ("spitters" if daily else "page")
        function, for_days, convention = DIFFUSE_MODELS[name]
        share = function(_clearness(record, convention), record.calendar.month)
        if for_days != daily:
            fitted = "days" if for_days else "monthly means"
            record.note(
                NoteKind.REMARK, f"The diffuse model {name} is for {fitted}, not {record.step}."
            )
    known = ~np.isnan(record["diffuse"])
    diffuse = np.where(known, record["diffuse"], np.clip(share, 0, 1) * total)
    source = np.where(known, MEASURED, DiffuseSource[name.upper()]).astype(np.int8)
    source[np.isnan(diffuse)] = DiffuseSource.MISSING
    diffuse = np.where(diffuse > total, total, diffuse)
    record.values |= {"diffuse": diffuse, "beam": total - diffuse}
    record.sources["diffuse"] = source


def _clearness(record: Record, convention: str) -> Floats:
    return record["radiation"] / np.maximum(geometry(record, convention)[1], 1e-9)

"""One station's entry in a calibration file, to JSON and back.

Reading raises ``KeyError`` for what an entry lacks, and one of ``DAMAGE`` for what is wrong in it.
"""

from collections.abc import Collection
from math import isfinite, isnan, nan
from typing import Any

from agrosolar.calibration.regression import Solution
from agrosolar.calibration.station import FittedCurve, Range, StationFit
from agrosolar.kernels.radiation import TERMS
from agrosolar.models.model import needs
from agrosolar.weather.record import Site

Json = dict[str, Any]
DAMAGE = (ValueError, TypeError, AttributeError, IndexError, OverflowError, RecursionError)
_DIFFUSE_TERMS = ("1", "K")


def to_json(fit: StationFit) -> Json:
    return {
        "name": fit.site.name,
        "latitude": _null_if_unknown(fit.site.latitude),
        "longitude": _null_if_unknown(fit.site.longitude),
        "elevation_m": _null_if_unknown(fit.site.elevation),
        "form": fit.form,
        "fitted_on": fit.fitted_on,
        "method": fit.method,
        "period": list(fit.period),
        "left_out": fit.left_out,
        "notes": fit.notes,
        "curves": _curves_to_json(fit),
        "k_range": list(fit.k_range),
        "line": fit.line,
        "temperature": [formula._asdict() for formula in fit.temperature],
        "diffuse": fit.diffuse,
    }


def _null_if_unknown(number: float) -> float | None:
    return None if isnan(number) else number


def _curves_to_json(fit: StationFit) -> list[Json]:
    entries = []
    for month, curve in enumerate(fit.curves, 1):
        entry: Json = {"month": month} if fit.by_month else {}
        entry["x_range"] = list(curve.x_range)
        entry["formulas"] = [formula._asdict() for formula in curve.formulas]
        entries.append(entry)
    return entries


def from_json(station: str, entry: Json) -> StationFit:
    curves = _curves(entry["curves"])
    first, last = entry["period"]
    return StationFit(
        site=_site(station, entry),
        form=str(entry["form"]),
        fitted_on=str(entry["fitted_on"]),
        method=str(entry["method"]),
        period=(str(first), str(last)),
        curves=curves,
        line=_numbers(entry["line"], TERMS),
        k_range=_range(entry["k_range"]),
        temperature=_formulas(entry["temperature"]),
        diffuse=_diffuse(entry["diffuse"]),
        left_out={**entry["left_out"]},
        notes=[str(note) for note in entry["notes"]],
    )


def _site(station: str, entry: Json) -> Site:
    def coordinate(key: str) -> float:
        return nan if entry[key] is None else float(entry[key])

    return Site(
        station=station,
        name=str(entry["name"]),
        latitude=coordinate("latitude"),
        longitude=coordinate("longitude"),
        elevation=coordinate("elevation_m"),
    )


def _curves(entries: list[Json]) -> list[FittedCurve]:
    curves = [
        FittedCurve(_formulas(entry["formulas"]), _range(entry["x_range"])) for entry in entries
    ]
    needs_weather = any(needs(curve.formulas[-1].coefficients) for curve in curves)
    if len(curves) not in (1, 12) or needs_weather:
        raise ValueError(
            "a station needs 1 or 12 curves, each ending with a formula of sunshine alone"
        )
    return curves


def _formulas(entries: list[Json]) -> list[Solution]:
    return [
        Solution(
            coefficients=_numbers(entry["coefficients"], TERMS),
            standard_errors=dict(entry["standard_errors"]),
            n=int(entry["n"]),
        )
        for entry in entries
    ]


def _diffuse(entry: Json) -> dict[str, float]:
    if not entry:
        return {}
    return _numbers({term: entry[term] for term in _DIFFUSE_TERMS}, _DIFFUSE_TERMS)


def _numbers(entry: Json, known_terms: Collection[str]) -> dict[str, float]:
    for term, value in entry.items():
        if term not in known_terms or not isfinite(value):
            raise ValueError(f"{term}: {value} is not a known term with a number")
    return {term: float(value) for term, value in entry.items()}


def _range(pair: list[float]) -> Range:
    low, high = map(float, pair)
    if not 0 <= low <= high <= 1:
        raise ValueError(f"{pair} is not a range within 0 to 1")
    return low, high

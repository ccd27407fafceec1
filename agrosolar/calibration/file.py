"""Fitted stations, and the JSON file that stores them."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from math import isfinite, nan
from pathlib import Path
from typing import Any, NamedTuple

from agrosolar.calibration.regression import Solution
from agrosolar.errors import InputError, some
from agrosolar.kernels.radiation import TERMS
from agrosolar.models.catalogue import FITTED_RISE
from agrosolar.models.model import Curve, Model, needs
from agrosolar.options import PathLike
from agrosolar.version import VERSION
from agrosolar.weather.record import Site
from agrosolar.writers.staging import write_file

FORMAT_VERSION = 1


class FittedCurve(NamedTuple):
    formulas: list[Solution]  # a day gets the first that it has the data for
    x_range: tuple[float, float]


@dataclass(frozen=True)
class StationFit:
    site: Site
    form: str
    fitted_on: str
    method: str
    period: tuple[str, str]
    curves: list[FittedCurve]  # one, or one for each month
    line: dict[str, float]  # Angstrom's a and b, whatever the form
    k_range: tuple[float, float]
    temperature: list[Solution] = field(default_factory=list)
    diffuse: dict[str, float] = field(default_factory=dict)
    left_out: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    @property
    def n(self) -> int:
        return sum(curve.formulas[-1].n for curve in self.curves)

    def model(self) -> Model:
        curves = tuple(_curve(c.formulas, self.k_range, c.x_range) for c in self.curves)
        bent = self.fitted_on == "days" and self.form != "linear"
        line = Curve((self.line,), k_range=self.k_range, rise=FITTED_RISE) if bent else None
        name = f"calibrated {self.form}" + " by month" * (len(curves) > 1)
        return Model(name, f"fitted at {self.site.station}", curves, self.fitted_on, line=line)


def _curve(
    formulas: list[Solution], k_range: tuple[float, float], x_range: tuple[float, float] = (0, 1)
) -> Curve:
    return Curve(tuple(f.coefficients for f in formulas), x_range, k_range, FITTED_RISE)


def temperature_model(formulas: list[Solution]) -> Model:
    curve = _curve(formulas, (0.03, 0.75))
    return Model("calibrated temperature", "fitted locally", (curve,), from_temperature=True)


class Calibration:
    """Coefficients fitted at one station or many. ``convert`` and ``evaluate`` take it."""

    def __init__(self, fits: Mapping[str, StationFit]) -> None:
        self._fits = dict(fits)

    def __repr__(self) -> str:
        return f"Calibration({some(f'{name}: {fit.form}' for name, fit in self._fits.items())})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Calibration) and self.to_dict() == other.to_dict()

    @property
    def stations(self) -> list[str]:
        return list(self._fits)

    def coefficients(
        self, station: str | None = None, month: int | None = None
    ) -> dict[str, float]:
        """By term, such as ``{"1": 0.2, "x": 0.55}``; for ``weather``, its fullest formula.

        ``station`` may be left out if there is one. ``month`` is for a fit by month.
        """
        name = self.stations[0] if station is None and len(self._fits) == 1 else station
        if name not in self._fits:
            raise InputError(f"Name one of the calibrated stations: {some(self._fits)}.")
        curves = self._fits[name].curves
        if len(curves) > 1 and month not in range(1, 13):
            raise InputError("This calibration is by month. Name a month from 1 to 12.")
        return dict(curves[((month or 1) - 1) % len(curves)].formulas[0].coefficients)

    def to_dict(self) -> dict[str, Any]:
        """The content of the calibration file."""
        return {
            "format_version": FORMAT_VERSION,
            "agrosolar_version": VERSION,
            "stations": {name: _to_json(fit) for name, fit in self._fits.items()},
        }

    def save(self, path: PathLike) -> None:
        """Write the file whole, or not at all."""
        write_file(Path(path), as_json(self))

    @classmethod
    def load(cls, path: PathLike) -> "Calibration":
        again = "Make it again with `agrosolar calibrate`."
        try:
            content = json.loads(Path(path).read_bytes())
            version = content["format_version"]
            if version == FORMAT_VERSION:
                return cls(
                    {name: _from_json(name, fit) for name, fit in content["stations"].items()}
                )
        except OSError as error:
            raise InputError(
                f"{path}: cannot be read ({error.strerror}). Check the name."
            ) from None
        except json.JSONDecodeError as error:
            raise InputError(
                f"{path}, line {error.lineno}: not JSON ({error.msg}). {again}"
            ) from None
        except KeyError as error:
            raise InputError(f"{path}: not a calibration file: it lacks {error}. {again}") from None
        except (
            ValueError,
            TypeError,
            AttributeError,
            IndexError,
            OverflowError,
            RecursionError,
        ) as error:
            raise InputError(f"{path}: not a calibration file ({error}). {again}") from None
        raise InputError(
            f"{path}: has format_version {version}, and this agrosolar reads {FORMAT_VERSION}. "
            "Upgrade agrosolar."
        )


def as_json(calibration: Calibration) -> bytes:
    return f"{json.dumps(calibration.to_dict(), indent=2, ensure_ascii=False)}\n".encode()


def fits_of(calibration: Calibration | PathLike) -> dict[str, StationFit]:
    return (
        calibration if isinstance(calibration, Calibration) else Calibration.load(calibration)
    )._fits


def _to_json(fit: StationFit) -> dict[str, Any]:
    site = fit.site
    place = {"latitude": site.latitude, "longitude": site.longitude, "elevation_m": site.elevation}
    return {
        "name": site.name,
        **{name: value if value == value else None for name, value in place.items()},
        "form": fit.form,
        "fitted_on": fit.fitted_on,
        "method": fit.method,
        "period": list(fit.period),
        "left_out": fit.left_out,
        "notes": fit.notes,
        "curves": [
            ({"month": month} if len(fit.curves) > 1 else {})
            | {"x_range": list(curve.x_range), "formulas": [f._asdict() for f in curve.formulas]}
            for month, curve in enumerate(fit.curves, 1)
        ],
        "k_range": list(fit.k_range),
        "line": fit.line,
        "temperature": [formula._asdict() for formula in fit.temperature],
        "diffuse": fit.diffuse,
    }


def _numbers(entry: dict[str, Any], allowed: tuple[str, ...] = TERMS) -> dict[str, float]:
    for term, value in entry.items():
        if term not in allowed or not isfinite(value):
            raise ValueError(f"{term}: {value} is not a known term with a number")
    return {term: float(value) for term, value in entry.items()}


def _range(pair: list[float]) -> tuple[float, float]:
    low, high = map(float, pair)
    if not 0 <= low <= high <= 1:
        raise ValueError(f"{pair} is not a range within 0 to 1")
    return low, high


def _formulas(entries: list[dict[str, Any]]) -> list[Solution]:
    return [
        Solution(_numbers(e["coefficients"]), dict(e["standard_errors"]), int(e["n"]))
        for e in entries
    ]


def _from_json(station: str, entry: dict[str, Any]) -> StationFit:
    place = (entry[name] for name in ("latitude", "longitude", "elevation_m"))
    curves = [FittedCurve(_formulas(c["formulas"]), _range(c["x_range"])) for c in entry["curves"]]
    if len(curves) not in (1, 12) or any(needs(c.formulas[-1].coefficients) for c in curves):
        raise ValueError(
            "a station needs 1 or 12 curves, each ending with a formula of sunshine alone"
        )
    first, last = map(str, entry["period"])
    diffuse = {term: entry["diffuse"][term] for term in ("1", "K") if entry["diffuse"]}
    return StationFit(
        Site(
            station,
            str(entry["name"]),
            *(nan if value is None else float(value) for value in place),
        ),
        form=str(entry["form"]),
        fitted_on=str(entry["fitted_on"]),
        method=str(entry["method"]),
        period=(first, last),
        curves=curves,
        line=_numbers(entry["line"]),
        k_range=_range(entry["k_range"]),
        temperature=_formulas(entry["temperature"]),
        diffuse=_numbers(diffuse, ("1", "K")),
        left_out=dict(entry["left_out"]),
        notes=[str(note) for note in entry["notes"]],
    )

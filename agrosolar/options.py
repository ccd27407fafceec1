"""What a user can ask for. The command's options and Python's keywords both arrive here."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, TypeAlias

PathLike: TypeAlias = str | os.PathLike[str]
MAX_DISTANCE_KM, MAX_HEIGHT_M = 100.0, 300.0


@dataclass(frozen=True)
class Reading:
    latitude: float | str | None = None
    longitude: float | str | None = None
    elevation_m: float | None = None
    wind_height_m: float | None = None
    station: str | None = None
    stations: Any = None  # a path or a DataFrame
    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    missing: Sequence[str | float] = ()
    trace: Sequence[str | float] = ()
    date_format: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | int | None = None
    start: str | date | None = None
    end: str | date | None = None
    skip_bad: bool = False
    keep: Sequence[str] = ()
    threads: int | None = None


@dataclass(frozen=True)
class Estimating:
    model: str | None = None
    coefficients: Sequence[float] | str | None = None
    calibration: Any = None  # a path or a Calibration
    max_distance_km: float = MAX_DISTANCE_KM
    max_height_m: float = MAX_HEIGHT_M
    coastal: bool = False
    add: Sequence[str] = ()
    diffuse_model: str | None = None


@dataclass(frozen=True)
class Writing:
    to: str | None = None
    max_gap: int | None = None
    long_gaps: str | None = None
    yearly: bool = False
    dssat_version: str = "4.8"
    tav: float | None = None
    amp: float | None = None
    cap_extremes: bool = False


@dataclass(frozen=True)
class Fitting:
    model: str | None = None
    by: str | None = None
    monthly: bool = False
    method: str = "energy"


@dataclass(frozen=True)
class Scoring:
    models: Sequence[str] = ()
    calibration: Any = None
    max_distance_km: float = MAX_DISTANCE_KM
    max_height_m: float = MAX_HEIGHT_M
    by: str | None = None
    monthly: bool = False
    method: str = "energy"

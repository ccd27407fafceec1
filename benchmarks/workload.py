"""An invented archive, the same on every run: stations x 30 years of daily weather."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import polars as pl

from benchmarks.twin import geometry

DATES = np.arange("1991-01-01", "2021-01-01", dtype="M8[D]")
DAY_OF_YEAR = (DATES - DATES.astype("M8[Y]")).astype(np.int64) + 1
_DAYS_AT_ONCE = 100


def latitudes(stations: int) -> np.ndarray:
    return np.random.default_rng(0).uniform(-55, 60, stations).round(2)


def _period(stations: int, start: int, measured: bool) -> pl.DataFrame:
    """Some days of all stations, sorted by date."""
    days, random = slice(start, start + _DAYS_AT_ONCE), np.random.default_rng([1, start])
    latitude, day = latitudes(stations), DAY_OF_YEAR[days, None]
    length, top = geometry(latitude, day)
    x = np.clip(random.beta(0.9, 0.9, top.shape) * 1.1 - 0.12, 0, 0.95)
    season = -np.cos(2 * np.pi * (day - 20) / 365) * latitude / 5
    mean = 28 - 0.35 * np.abs(latitude) + season + random.normal(0, 2.5, top.shape)
    spread = 4 + 9 * x + random.uniform(0, 3, top.shape)
    columns = {
        "latitude": np.broadcast_to(latitude, top.shape),
        "sunshine_h": (x * length).round(1),
        "tmax_c": (mean + spread / 2).round(1),
        "tmin_c": (mean - spread / 2).round(1),
        "rain_mm": (random.exponential(6, top.shape) * (random.random(top.shape) > x + 0.25)).round(
            1
        ),
    }
    if measured:
        clearness = 0.16 + 0.27 * x + 0.3 * np.sqrt(x) + random.normal(0, 0.035, top.shape)
        columns["radiation_mj"] = (clearness * top).round(2)
    names = pl.Series([f"S{number:05}" for number in range(stations)])
    keys = {
        "station": names.gather(np.tile(np.arange(stations), day.size)),
        "date": DATES[days].repeat(stations),
    }
    return pl.DataFrame(keys | {name: values.ravel() + 0.0 for name, values in columns.items()})


def _periods(stations: int, measured: bool) -> Iterator[pl.DataFrame]:
    return (_period(stations, start, measured) for start in range(0, DATES.size, _DAYS_AT_ONCE))


def _by_station(stations: int, measured: bool) -> Iterator[pl.DataFrame]:
    """A thousand stations at a time, so that a large archive is never in memory."""
    for first in range(0, stations, 1000):
        own = pl.col("station").is_between(pl.lit(f"S{first:05}"), pl.lit(f"S{first + 999:05}"))
        parts = [period.filter(own) for period in _periods(stations, measured)]
        yield pl.concat(parts).sort("station", maintain_order=True)


def archive(folder: Path, stations: int, form: str) -> Path:
    """The archive as csv, by-date, measured, parquet or files. It is made on first use."""
    ending = {"parquet": ".parquet", "files": ""}.get(form, ".csv")
    path = folder / f"{form}-{stations}{ending}"
    if path.exists():
        return path
    part = path.with_name("unfinished")
    if form == "parquet":
        pl.scan_csv(archive(folder, stations, "csv"), try_parse_dates=True).sink_parquet(part)
    elif form == "files":
        part.mkdir()
        for frame in _by_station(stations, False):
            for (station,), rows in frame.group_by("station"):
                rows.write_csv(part / f"{station}.csv")
    else:
        frames = (
            _periods(stations, False)
            if form == "by-date"
            else _by_station(stations, form == "measured")
        )
        with part.open("wb") as stream:
            for number, frame in enumerate(frames):
                frame.write_csv(stream, include_header=not number)
    return part.rename(path)

"""The scripts that a user would write instead: python -m benchmarks.peers NAME INPUT [OUTPUT]

Each imports only what it needs, as it is timed as a whole process.
"""

import sys
from math import pi
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from polars import DataFrame

_WEATHER = ["radiation_mj", "tmax_c", "tmin_c", "rain_mm"]


def polars(source: Path, target: Path) -> None:
    """The yardstick: stream the CSV, add FAO-56's radiation, write Parquet."""
    import polars as pl

    phi = pl.col("latitude").radians()
    season = 2 * pi / 365 * pl.col("date").dt.ordinal_day()
    declination = pl.col("declination")
    sunset = pl.col("sunset")
    geometry = sunset * phi.sin() * declination.sin() + phi.cos() * declination.cos() * sunset.sin()
    top = 1440 * 0.0820 / pi * (1 + 0.033 * season.cos()) * geometry
    share = (pl.col("sunshine_h") / (24 / pi * sunset)).clip(0, 1)
    (
        pl.scan_csv(source, schema_overrides={"date": pl.Date})
        .with_columns(declination=0.409 * (season - 1.39).sin())
        .with_columns(sunset=(-phi.tan() * declination.tan()).clip(-1, 1).arccos())
        .with_columns(radiation_mj=(0.25 + 0.5 * share) * top)
        .drop("declination", "sunset")
        .sink_parquet(target)
    )


def cma(source: Path, target: Path | None = None) -> None:
    """Read each element's files by position, and join the five on station and date."""
    import polars as pl

    def field(start: int, width: int) -> pl.Expr:
        return pl.col("line").str.slice(start, width).str.strip_chars_start().cast(pl.Int32)

    def value(number: int) -> pl.Expr:
        return field(34 + 7 * number, 7)

    elements = {
        "SSD": {"sunshine_h": value(0) / 10, "latitude": field(5, 5)},
        "TEM": {"tmax_c": value(1) / 10, "tmin_c": value(2) / 10},
        "PRE": {"rain_mm": value(2) / 10},
        "RHU": {"humidity_pct": value(0)},
        "WIN": {"wind_ms": value(0) / 10},
    }
    keys = {"station": field(0, 5), "date": pl.date(field(23, 5), field(28, 3), field(31, 3))}
    joined, *others = [
        pl.scan_csv(source / f"*-{name}-*", has_header=False, schema={"line": pl.String}).select(
            **keys, **values
        )
        for name, values in elements.items()
    ]
    for other in others:
        joined = joined.join(other, on=list(keys))
    _save(joined.collect(), target)


def hourly(source: Path, target: Path | None = None) -> None:
    """Read the hours, and sum them by station and day."""
    import polars as pl

    days = (
        pl.scan_csv(source)
        .group_by("station", date=pl.col("time").str.head(10).str.to_date("%Y-%m-%d"))
        .agg(
            latitude=pl.first("latitude"),
            sunshine_h=pl.sum("sunshine_min") / 60,
            tmax_c=pl.max("temperature_c"),
            tmin_c=pl.min("temperature_c"),
            rain_mm=pl.sum("rain_mm"),
        )
    )
    _save(days.collect(), target)


def _save(table: "DataFrame", target: Path | None) -> None:
    """Only for the comparison with our result, which is not timed."""
    if target:
        table.sort("station", "date").write_parquet(target)


def savetxt(source: Path, target: Path) -> None:
    """pandas, NumPy and savetxt to DSSAT's rows."""
    import numpy as np
    import pandas as pd

    from benchmarks.twin import fao56

    table = pd.read_csv(source, parse_dates=["date"])
    day = table["date"].dt.day_of_year.to_numpy()
    table["radiation_mj"] = fao56(table["sunshine_h"].to_numpy(), table["latitude"].to_numpy(), day)
    table["day"] = table["date"].dt.year * 1000 + day
    target.mkdir(exist_ok=True)
    for station, rows in table.groupby("station"):
        values, heading = rows[["day", *_WEATHER]], "@  DATE  SRAD  TMAX  TMIN  RAIN"
        np.savetxt(
            target / f"{station}.WTH",
            values,
            "%7d%6.1f%6.1f%6.1f%6.1f",
            header=heading,
            comments="",
        )


def dssattools(source: Path, target: Path) -> None:
    """pyet for the radiation, and DSSATTools for the file."""
    import pandas as pd
    import pyet
    from DSSATTools.weather import WeatherRecord, WeatherStation

    target.mkdir(exist_ok=True)
    for station, rows in pd.read_csv(source, parse_dates=["date"], index_col="date").groupby(
        "station"
    ):
        latitude = rows["latitude"].iloc[0]
        rows["radiation_mj"] = pyet.calc_rad_sol_in(rows["sunshine_h"], latitude * pi / 180)
        records = [
            WeatherRecord(date=day.date(), srad=srad, tmax=tmax, tmin=tmin, rain=rain)
            for day, srad, tmax, tmin, rain in rows[_WEATHER].itertuples()
        ]
        text = WeatherStation(table=records, lat=latitude, long=0, insi="TEST")._write_wth()
        (target / f"{station}.WTH").write_text(text)


if __name__ == "__main__":
    globals()[sys.argv[1]](*map(Path, sys.argv[2:]))

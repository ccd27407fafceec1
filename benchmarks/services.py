"""Invented weather in the shapes that services' archives have. Each suits ``workload.archive``."""

import zipfile
from pathlib import Path

import numpy as np
import polars as pl

from benchmarks import workload
from benchmarks.twin import geometry
from benchmarks.workload import DATES, DAY_OF_YEAR, YEAR

_CMA_KEY_WIDTHS = (5, 5, 6, 7, 5, 3, 3)


def dwd_zips(path: Path, stations: int) -> None:
    """A zip for each station, with a year of days and the file of its coordinates."""
    path.mkdir()
    latitude = np.linspace(47.5, 54.5, stations).round(4)
    table = pl.concat(workload.by_station(latitude, YEAR)).select(
        STATIONS_ID=pl.col("station").str.slice(1).cast(int) + 1,
        MESS_DATUM=pl.col("date").dt.strftime("%Y%m%d"),
        RSK="rain_mm",
        SDK="sunshine_h",
        TXK="tmax_c",
        TNK="tmin_c",
        eor=pl.lit("eor"),
    )
    for number, rows in enumerate(table.iter_slices(YEAR), 1):
        place = f"{number};100;{latitude[number - 1]};10.0"
        name = path / f"tageswerte_KL_{number:05}_hist.zip"
        with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED) as packed:
            packed.writestr(f"produkt_klima_tag_{number:05}.txt", rows.write_csv(separator=";"))
            packed.writestr(
                f"Metadaten_Geographie_{number:05}.txt",
                f"Stations_id;Stationshoehe;Geogr.Breite;Geogr.Laenge\n{place}\n",
            )


def cma(path: Path, stations: int) -> None:
    """China's layout: a file for each month and element, with all stations and no headings."""
    path.mkdir()
    minutes = np.random.default_rng(5).integers(18 * 60, 53 * 60, stations)
    number = pl.col("station").str.slice(1).cast(int)
    date = pl.col("date").dt
    degrees_and_minutes = pl.lit(pl.Series(minutes // 60 * 100 + minutes % 60)).gather(number)
    keys = [50000 + number, degrees_and_minutes, 11000 + number % 60, 300 + number]
    keys += [date.year(), date.month(), date.day()]
    sunshine, tmax, tmin, rain = (
        (10 * pl.col(name)).round().cast(int)
        for name in ("sunshine_h", "tmax_c", "tmin_c", "rain_mm")
    )
    elements = {
        "SSD-14032": [sunshine],
        "TEM-12001": [(tmax + tmin) // 2, tmax, tmin],
        "PRE-13011": [rain // 2, rain - rain // 2, rain],
        "RHU-13003": [110 - 4 * (tmax - tmin) // 10, 100 - 5 * (tmax - tmin) // 10],
        "WIN-11002": [5 + tmax % 37, 40 + tmax % 37, 1 + tmin % 16, 70 + tmax % 37, 1 + tmin % 16],
    }
    months, starts, lengths = np.unique(
        DATES.astype("M8[M]"), return_index=True, return_counts=True
    )
    for month, start, length in zip(months, starts, lengths, strict=True):
        table = workload.weather(minutes / 60, slice(start, start + length))
        table = table.sort("station", maintain_order=True)
        for element, values in elements.items():
            widths = [*_CMA_KEY_WIDTHS, *[7] * len(values)]
            cells = [
                cell.cast(str).str.pad_start(width)
                for cell, width in zip([*keys, *values], widths, strict=True)
            ]
            quality = pl.lit(" 0" * len(values))
            name = f"SURF_CLI_CHN_MUL_DAY-{element}-{str(month).replace('-', '')}.TXT"
            table.select(pl.concat_str(*cells, quality)).write_csv(
                path / name, include_header=False
            )


def hourly(path: Path, stations: int) -> None:
    """Thirty years of hours. A time marks its hour's start, on a clock that follows the sun."""
    workload.write_csv(path, (_hours(number, stations) for number in range(stations)))


def _hours(number: int, stations: int) -> pl.DataFrame:
    latitude = workload.latitudes(stations)[number : number + 1]
    days = workload.weather(latitude, slice(None), number)
    length = geometry(latitude, DAY_OF_YEAR[:, None])[0]
    hour = np.arange(24)
    sunlit = np.clip(length / 2 - np.abs(hour + 0.5 - 12) + 0.5, 0, 1)
    warmth = (1 + np.cos((hour - 14) * np.pi / 12)) / 2
    sunshine, tmax, tmin, rain = (
        days[name].to_numpy()[:, None] for name in ("sunshine_h", "tmax_c", "tmin_c", "rain_mm")
    )
    columns = {
        "time": (DATES.astype("M8[ms]")[:, None] + hour.astype("m8[h]")).ravel(),
        "sunshine_min": (60 * sunlit * sunshine / length).round().astype(int).ravel(),
        "temperature_c": (tmin + (tmax - tmin) * warmth).round(1).ravel() + 0.0,
        "rain_mm": (rain * (hour % 8 == 0) / 3).round(1).ravel(),
    }
    return pl.DataFrame(columns).select(
        pl.lit(days["station"][0]).alias("station"),
        pl.col("time").dt.strftime("%Y-%m-%d %H:%M"),
        pl.lit(latitude[0]).alias("latitude"),
        pl.exclude("time"),
    )

"""The command as a whole process, with its checks and the default model, against bare scripts."""

import filecmp
import shutil
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np
import polars as pl

from benchmarks.timing import Row, process
from benchmarks.workload import DATES, archive

Command = Sequence[object]
CONVERT, PEER = ("-m", "agrosolar", "convert"), ("-m", "benchmarks.peers")
YARDSTICK = "the Polars script"


def _race(
    commands: Mapping[str, Command], rounds: int, out: Path
) -> dict[str, tuple[float, float]]:
    """Each command's best time and highest peak. Every round writes to an empty folder."""
    results: dict[str, list[tuple[float, float]]] = {name: [] for name in commands}
    for _ in range(rounds):
        shutil.rmtree(out, ignore_errors=True)
        out.mkdir()
        for name, command in commands.items():
            results[name].append(process(*command))
    return {
        name: (min(s for s, _ in runs), max(mb for _, mb in runs)) for name, runs in results.items()
    }


def _radiation(path: Path) -> np.ndarray:
    return pl.read_parquet(path, columns=["radiation_mj"]).to_series().to_numpy()


def _dssat_rows(path: Path) -> np.ndarray:
    return np.loadtxt(path.read_text().splitlines()[-DATES.size :], usecols=range(5))


def archives(folder: Path, stations: int, rounds: int) -> Iterator[Row]:
    out, rows = folder / "out", stations * DATES.size
    csv, parquet, files, by_date, measured = (
        archive(folder, stations, form)
        for form in ("csv", "parquet", "files", "by-date", "measured")
    )
    cases: dict[str, tuple[Command, float | None]] = {
        YARDSTICK: ((*PEER, "polars", csv, out / "polars.parquet"), None),
        "CSV to Parquet": ((*CONVERT, csv, "-o", out / "csv.parquet"), 1.25),
        "CSV to DSSAT files": ((*CONVERT, csv, "-o", out / "dssat", "--to", "dssat"), 1.25),
        "CSV to APSIM files": ((*CONVERT, csv, "-o", out / "apsim", "--to", "apsim"), 1.25),
        "CSV to CSV": ((*CONVERT, csv, "-o", out / "out.csv"), 3),
        "Parquet to Parquet": ((*CONVERT, parquet, "-o", out / "parquet.parquet"), 3),
        "a file for each station to Parquet": ((*CONVERT, files, "-o", out / "files.parquet"), 3),
        "CSV sorted by date to Parquet": ((*CONVERT, by_date, "-o", out / "by-date.parquet"), 3),
        "calibrate": (("-m", "agrosolar", "calibrate", measured, "-o", out / "fit.json"), 4),
    }
    results = _race({name: command for name, (command, _) in cases.items()}, rounds, out)
    for form in ("parquet", "files", "by-date"):
        assert filecmp.cmp(out / "csv.parquet", out / f"{form}.parquet", shallow=False), form
    process(*CONVERT, csv, "-o", out / "fao56.parquet", "--model", "fao56")
    np.testing.assert_allclose(
        _radiation(out / "fao56.parquet"), _radiation(out / "polars.parquet"), rtol=1e-9
    )
    for name, (seconds, peak) in results.items():
        ratio = seconds / results[YARDSTICK][0] if name != YARDSTICK else None
        yield Row(name, seconds, rows, YARDSTICK, ratio, cases[name][1], peak)
    for peer, label, few in (
        ("savetxt", "pandas + NumPy + savetxt", 50),
        ("dssattools", "pyet + DSSATTools", 3),
    ):
        one, some = (
            process(*PEER, peer, archive(folder, n, "csv"), out / peer)[0] for n in (1, few)
        )
        process(
            *CONVERT,
            archive(folder, few, "csv"),
            "--station",
            "S00001",
            "--model",
            "fao56",
            "-o",
            out / "ONE1.WTH",
        )
        np.testing.assert_allclose(
            _dssat_rows(out / peer / "S00001.WTH"), _dssat_rows(out / "ONE1.WTH"), atol=0.1001
        )
        scaled = one + (some - one) / (few - 1) * (stations - 1)
        yield Row(
            f"{label}, scaled from {few}",
            scaled,
            rows,
            "our CSV to DSSAT",
            scaled / results["CSV to DSSAT files"][0],
        )


def growth(folder: Path, stations: int) -> Iterator[Row]:
    """Ten times the archive. Linear time gives a ratio of 10 or less."""
    for form in ("csv", "by-date"):
        commands = {
            str(n): (*CONVERT, archive(folder, n, form), "-o", folder / "out" / f"{n}.parquet")
            for n in (stations, 10 * stations)
        }
        small, (seconds, peak) = _race(commands, 1, folder / "out").values()
        name = f"ten times the stations, sorted by {'date' if form == 'by-date' else 'station'}"
        yield Row(
            name,
            seconds,
            10 * stations * DATES.size,
            "a tenth of them",
            seconds / small[0],
            12,
            peak,
        )
        archive(folder, 10 * stations, form).unlink()


def start_up(folder: Path, rounds: int) -> Iterator[Row]:
    table = pl.read_csv(archive(folder, 1, "csv"), try_parse_dates=True)
    earlier = table.with_columns(pl.col("date").dt.offset_by("-28y")).filter(
        pl.col("date").dt.year().is_between(1981, 1990)
    )
    pl.concat([earlier, table]).write_csv(folder / "one.csv")
    command, rows = (
        (*CONVERT, folder / "one.csv", "-o", folder / "out" / "ONE1.WTH"),
        len(earlier) + len(table),
    )
    peer = "importing numba and pandas"
    results = _race(
        {peer: ("-c", "import numba, pandas"), "ours": command}, 2 * rounds, folder / "out"
    )
    yield Row(
        "one station of 40 years to DSSAT",
        results["ours"][0],
        rows,
        peer,
        results["ours"][0] / results[peer][0],
        2,
    )
    yield Row(
        "the same on the first run, which compiles",
        process(*command, NUMBA_CACHE_DIR=str(folder / "out"))[0],
        rows,
    )

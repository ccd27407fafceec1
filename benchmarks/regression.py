"""The check for CI: ratios on a small workload, against those in baseline.json.

It runs in one process on one core, so that start-up and the number of cores do not blur them.
Vector widths change the ratios too, so the file has a baseline for each kind of processor.
"""

import io
import json
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

import polars as pl
from llvmlite.binding import get_host_cpu_name

import agrosolar
from agrosolar.jobs.pipeline import Pipeline
from agrosolar.options import Estimating, Reading, Writing
from agrosolar.readers.archive import Archive
from agrosolar.writers.converted import Converted
from agrosolar.writers.formats import CROP_FORMATS
from benchmarks import kernels, peers
from benchmarks.timing import best_times
from benchmarks.workload import archive

BASELINE = Path(__file__).with_name("baseline.json")
STATIONS = 40
TOLERANCE = 1.5  # a ratio may be this many times the baseline's
ELSEWHERE = 3.0  # or this many on a kind of processor that has no baseline of its own
ATTEMPTS = 4
Pair = tuple[Callable[[], object], Callable[[], object]]  # ours, and its peer


def _pairs(folder: Path) -> dict[str, Pair]:
    pairs: dict[str, Pair] = {}
    for name, scattered in (("kernel, by station", False), ("kernel, scattered", True)):
        rivals = kernels.rivals(kernels.arrays(STATIONS, scattered))
        pairs[name] = rivals["ours"], rivals["NumPy"]
    source = archive(folder, STATIONS, "csv")
    yardstick = partial(peers.polars, source, folder / "polars.parquet")
    for to, name in (("parquet", "ours.parquet"), ("csv", "ours.csv"), ("dssat", "dssat")):
        pairs[f"convert to {to}"] = (
            partial(agrosolar.write, source, folder / name, to=to),
            yardstick,
        )
    pairs["calibrate"] = (
        partial(agrosolar.calibrate, archive(folder, STATIONS, "measured")),
        yardstick,
    )
    with Archive([source], Reading()) as read:
        batch = next(read.map(Pipeline(Estimating(), Writing(), crop=True).run, ""))
    results = [result for _, result in batch if isinstance(result, Converted)]
    frames = [pl.DataFrame(result.record.values) for result in results]

    def ours(to: str) -> object:
        return [CROP_FORMATS[to].render(result, "TEST", "", Writing()) for result in results]

    def text() -> None:
        for frame in frames:
            frame.write_csv(io.BytesIO(), float_precision=1)

    return pairs | {f"{to} writer": (partial(ours, to), text) for to in ("dssat", "apsim")}


def _ratio(pair: Pair) -> float:
    times = best_times({"ours": pair[0], "peer": pair[1]}, 7)
    return times["ours"] / times["peer"]


def record(folder: Path) -> dict[str, float]:
    ratios = {
        n: round(median(_ratio(pair) for _ in range(7)), 4) for n, pair in _pairs(folder).items()
    }
    known = json.loads(BASELINE.read_text()) if BASELINE.exists() else {}
    BASELINE.write_text(json.dumps(known | {get_host_cpu_name(): ratios}, indent=2) + "\n")
    return ratios


def compare(measure: dict[str, Callable[[], float]], limits: dict[str, float]) -> dict[str, float]:
    """The best ratio of each case. One that looks slow is measured again, after the others."""
    ratios = dict.fromkeys(measure, float("inf"))
    for _ in range(ATTEMPTS):
        for name in [name for name in ratios if ratios[name] > limits[name]]:
            ratios[name] = min(ratios[name], measure[name]())
    return ratios


def check(folder: Path) -> tuple[dict[str, float], bool]:
    known, processor = json.loads(BASELINE.read_text()), get_host_cpu_name()
    recorded, tolerance = (processor, TOLERANCE) if processor in known else (min(known), ELSEWHERE)
    print(f"On {processor}, each ratio may be {tolerance} times the baseline of {recorded}.")
    baseline = known[recorded]
    limits = {name: ratio * tolerance for name, ratio in baseline.items()}
    ratios = compare({n: partial(_ratio, pair) for n, pair in _pairs(folder).items()}, limits)
    for name, ratio in ratios.items():
        verdict = "SLOWER" if ratio > limits[name] else "ok"
        print(f"{name:22}{ratio:8.4f} of its peer's time; baseline {baseline[name]:.4f}  {verdict}")
    return ratios, all(ratios[name] <= limits[name] for name in ratios)

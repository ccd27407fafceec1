"""Measure speed and memory, or with --check look for a slow-down."""

import argparse
import json
import os
import platform
import sys
import tempfile
import warnings
from dataclasses import asdict
from itertools import chain
from pathlib import Path

PARTS = ("kernels", "start-up", "archives", "growth")


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument(
        "--only",
        nargs="+",
        choices=PARTS,
        default=PARTS[:-1],
        help="growth needs 15 GB of disk, and runs only if named",
    )
    parser.add_argument("--stations", type=int, default=1000)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--folder", type=Path, help="keep the workload here for the next run")
    parser.add_argument("--json", type=Path, default=Path("benchmark.json"))
    parser.add_argument("--check", action="store_true", help="compare ratios with baseline.json")
    parser.add_argument("--record", action="store_true", help="write a new baseline.json")
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as temporary:
        folder = options.folder or Path(temporary)
        folder.mkdir(parents=True, exist_ok=True)
        results, passed = (_regression if options.check or options.record else _measure)(
            options, folder
        )
    machine = {
        "platform": platform.platform(),
        "cores": os.cpu_count(),
        "python": platform.python_version(),
    }
    options.json.write_text(json.dumps({"machine": machine, "results": results}, indent=2) + "\n")
    return 0 if passed else 1


def _regression(options: argparse.Namespace, folder: Path) -> tuple[object, bool]:
    os.environ |= {"POLARS_MAX_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])
    from benchmarks import regression

    return (regression.record(folder), True) if options.record else regression.check(folder)


def _measure(options: argparse.Namespace, folder: Path) -> tuple[object, bool]:
    from benchmarks import commands, kernels

    parts = {
        "kernels": kernels.run(options.stations, options.rounds),
        "start-up": commands.start_up(folder, options.rounds),
        "archives": commands.archives(folder, options.stations, options.rounds),
        "growth": commands.growth(folder, options.stations),
    }
    rows = []
    for row in chain.from_iterable(parts[name] for name in options.only):
        print(row.text(), flush=True)
        rows.append(asdict(row) | {"days_per_second": round(row.rows / row.seconds)})
    return rows, True


if __name__ == "__main__":
    sys.exit(main())

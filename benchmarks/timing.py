"""Timing on a machine whose speed wanders: rivals take turns, and each keeps its best time."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass


@dataclass
class Row:
    name: str
    seconds: float
    rows: int
    peer: str = ""
    ratio: float | None = None  # of our time to the peer's
    target: float | None = None  # the highest ratio that meets it
    peak_mb: float | None = None

    @property
    def missed(self) -> bool:
        slow = self.ratio is not None and self.target is not None and self.ratio > self.target
        return slow or (self.target is not None and (self.peak_mb or 0) > 1000)

    def text(self) -> str:
        def times(ratio: float) -> str:
            return f"{1 / ratio:.1f}x as fast as" if ratio < 0.5 else f"{ratio:.2f}x the time of"

        parts = [f"{self.name:44}{self.seconds:9.3f} s{self.rows / self.seconds:16,.0f} days/s"]
        parts += [f"{self.peak_mb:5,.0f} MB" if self.peak_mb else " " * 8]
        parts += [f"{times(self.ratio)} {self.peer}"] if self.ratio else []
        if self.target:
            goal = 1 / self.target if self.target < 0.5 else self.target
            parts += [f"(target {goal:g}x{', MISSED' * self.missed})"]
        return "  ".join(parts).rstrip()


def best_times(rivals: Mapping[str, Callable[[], object]], rounds: int) -> dict[str, float]:
    times = dict.fromkeys(rivals, float("inf"))
    for _ in range(rounds):
        for name, rival in rivals.items():
            start = time.perf_counter()
            rival()
            times[name] = min(times[name], time.perf_counter() - start)
    return times


# A child's peak memory starts at its parent's, so a small process stands between.
_MEASURE = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def process(*arguments: object, **environment: str) -> tuple[float, float]:
    """The seconds and the peak MB of Python run with these arguments."""
    command = [sys.executable, "-S", "-c", _MEASURE, sys.executable, *map(str, arguments)]
    environment["PYTHONDONTWRITEBYTECODE"] = ""  # installed packages have their bytecode, too
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)
    if done.returncode:
        raise RuntimeError(f"{arguments} failed:\n{done.stderr}")
    seconds, peak = map(float, done.stdout.split())
    return seconds, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)

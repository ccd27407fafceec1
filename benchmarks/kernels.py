"""The public ``estimate`` against NumPy, pyet and the speed of memory."""

from collections.abc import Callable, Iterator

import numba
import numpy as np

import agrosolar
from agrosolar.api.broadcast import over_rows
from benchmarks import twin, workload
from benchmarks.timing import Row, best_times

Arrays = tuple[np.ndarray, np.ndarray, np.ndarray]


@numba.njit(nogil=True)
def _stream(out: np.ndarray, sunshine: np.ndarray, latitude: np.ndarray, day: np.ndarray) -> int:
    for i in range(out.size):
        out[i] = sunshine[i] + latitude[i] + day[i]
    return 0


def arrays(stations: int, scattered: bool = False) -> Arrays:
    """Sunshine, latitude and day of the year, each with a value for every row."""
    random, day = np.random.default_rng(2), np.tile(workload.DAY_OF_YEAR, stations)
    latitude = workload.latitudes(stations).repeat(workload.DATES.size)
    latitude = random.uniform(-55, 60, day.size) if scattered else latitude
    return random.random(day.size) * agrosolar.day_length(latitude, day), latitude, day


def rivals(data: Arrays) -> dict[str, Callable[[], np.ndarray]]:
    found = {
        "ours": lambda: agrosolar.estimate(*data, model="fao56"),
        "NumPy": lambda: twin.fao56(*data),
    }
    np.testing.assert_allclose(found["ours"](), found["NumPy"](), rtol=1e-9)
    return found


def _pyet(data: Arrays, stations: int) -> Callable[[], np.ndarray]:
    import pyet
    import xarray as xr

    hours = data[0].reshape(stations, 1, -1).T.copy()
    sunshine = xr.DataArray(hours, {"time": workload.DATES.astype("M8[ns]")}, ("time", "y", "x"))
    latitude = xr.DataArray(np.radians(workload.latitudes(stations))[None], dims=("y", "x"))
    ours = agrosolar.estimate(*data, model="fao56")
    np.testing.assert_allclose(
        pyet.calc_rad_sol_in(sunshine, latitude).to_numpy().T.ravel(), ours, rtol=1e-4
    )
    return lambda: pyet.calc_rad_sol_in(sunshine, latitude)


def run(stations: int, rounds: int) -> Iterator[Row]:
    data = arrays(stations)
    size = data[0].size
    fast = {
        "estimate, global": lambda: agrosolar.estimate(*data),
        "the limit: a loop that only streams": lambda: over_rows(_stream, list(data))[0],
    }
    both = rivals(data)
    quick = {"ours": both.pop("ours")} | fast
    slow = both | {"pyet": _pyet(data, stations)}
    turns = [best_times(quick, 10) | best_times(slow, 1) for _ in range(rounds)]
    times = {name: min(turn[name] for turn in turns) for name in turns[0]}
    for peer in slow:
        yield Row(f"{peer}, rows by station", times[peer], size)
        yield Row("estimate, fao56", times["ours"], size, peer, times["ours"] / times[peer], 1 / 50)
    for name in fast:
        yield Row(name, times[name], size, "NumPy", times[name] / times["NumPy"])
    times = best_times(rivals(arrays(stations, scattered=True)), rounds)
    yield Row(
        "estimate, another latitude in every row",
        times["ours"],
        size,
        "NumPy",
        times["ours"] / times["NumPy"],
        1 / 3,
    )

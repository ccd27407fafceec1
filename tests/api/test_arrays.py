from concurrent.futures import ThreadPoolExecutor
from datetime import date

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from dask.distributed import Client
from numpy.testing import assert_allclose, assert_array_equal

import agrosolar
from benchmarks import twin

JUNE_21 = [date(2023, 6, 21), "2023-06-21", np.datetime64("2023-06-21T23:00"), 172.0, [172]]
JUNE_21 += [pd.Timestamp("2023-06-21 01:00", tz="Asia/Tokyo"), pd.DatetimeIndex(["2023-06-21"])]


@pytest.mark.parametrize("day", JUNE_21, ids=repr)
def test_a_day_is_a_number_or_a_date(day):
    assert agrosolar.day_length(52, day) == agrosolar.day_length(52, 172)


def test_arguments_broadcast_and_scalars_stay_scalars():
    latitude, day = np.array([[10], [50]]), np.array([1, 100, 200], np.int16)
    expected = twin.fao56(5, latitude, day.astype(int))
    assert_allclose(agrosolar.estimate(5, latitude, day, model="fao56"), expected)
    assert isinstance(agrosolar.estimate(5, 45, 100), float)
    assert agrosolar.estimate([], 45, 100).shape == (0,)


def test_a_series_keeps_its_index():
    hours = pd.Series([5, None], pd.date_range("2020-06-01", periods=2), "Float64")
    found = agrosolar.estimate(hours, 45, hours.index, model="fao56")
    assert found.index.equals(hours.index)
    assert_allclose(found, [twin.fao56(5, 45, 153), np.nan])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((5, 95, 100), "latitude 95"),
        ((5, 45, 0), "day 0"),
        ((5, 45, 367), "day 367"),
        ((5, 45, "June"), "A day is"),
        (([1, 2], [1, 2, 3], 5), "do not broadcast"),
        ((pd.Series([1, 2]), pd.Series([1, 2], [5, 6]), 5), "different indexes"),
    ],
)
def test_impossible_arguments(arguments, message):
    with pytest.raises(agrosolar.InputError, match=message):
        agrosolar.estimate(*arguments)


def test_large_calls_from_several_threads():
    random = np.random.default_rng(0)
    rows = random.uniform(0, 8, 700_000), random.uniform(-60, 60, 700_000), np.int64(200)
    with ThreadPoolExecutor(4) as pool:
        for found in pool.map(lambda _: agrosolar.estimate(*rows, model="fao56"), range(8)):
            assert_allclose(found, twin.fao56(*rows))


@pytest.fixture
def grid():
    axes = {"time": pd.date_range("2020-01-01", periods=40), "lat": [-30, 0, 45.0], "lon": [1, 2]}
    return xr.DataArray(np.random.default_rng(0).uniform(0, 8, (40, 3, 2)), axes)


def test_a_grid_keeps_its_labels(grid):
    found = agrosolar.estimate(grid, grid.lat, grid.time, model="fao56")
    assert found.dims == grid.dims and found.coords.equals(grid.coords)
    day = np.arange(1, 41)[:, None, None]
    assert_allclose(found, twin.fao56(grid.to_numpy(), grid.lat.to_numpy()[:, None], day))


def test_dask_stays_lazy_and_a_cluster_gives_the_same(grid):
    chunked = grid.chunk(time=10, lat=2)
    lazy = agrosolar.estimate(chunked, grid.lat, grid.time, tmax_c=20, tmin_c=chunked)
    length = agrosolar.day_length(chunked * 10, grid.time)
    assert lazy.chunks == length.chunks == chunked.chunks
    with Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None):
        assert_array_equal(
            lazy, agrosolar.estimate(grid, grid.lat, grid.time, tmax_c=20, tmin_c=grid)
        )
        assert_array_equal(length, agrosolar.day_length(grid * 10, grid.time))

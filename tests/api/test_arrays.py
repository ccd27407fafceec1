from concurrent.futures import ThreadPoolExecutor
from datetime import date

import numpy as np
import pandas as pd
import pyarrow as pa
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


def test_polars_and_arrow_times_with_a_zone_are_local():
    pl = pytest.importorskip("polars")
    times = pd.DatetimeIndex(["2023-03-21 01:00", None], tz="Asia/Tokyo")  # 20 March in UTC
    expected = [agrosolar.day_length(60, 80), np.nan]
    arrow = pa.array(times)
    for day in (
        pl.Series(arrow),
        arrow,
        pd.Series(times),
        pd.Series(arrow, dtype=pd.ArrowDtype(arrow.type)),
    ):
        assert_array_equal(agrosolar.day_length(60, day), expected)


@pytest.mark.parametrize(
    "kind",
    [
        pa.array,
        pd.Series,
        lambda days: pd.Series(days, dtype="date32[pyarrow]"),
        lambda days: pd.Index(days, dtype="date32[pyarrow]"),
        lambda days: pd.Series(pd.to_datetime(days)).dt.to_period("D"),
        lambda days: pd.Series(pd.to_datetime(days)).astype("category"),
        lambda days: pd.Series(days, dtype="string"),
    ],
)
def test_columns_of_dates_with_a_hole(kind):
    found = agrosolar.day_length(52, kind([date(2023, 6, 21), None]))
    assert_array_equal(found, [agrosolar.day_length(52, 172), np.nan])


@pytest.mark.parametrize(
    "days", [[172, -1], np.array(["2023-06-21", "2023-01-01"], "M8[D]"), ["2023-06-21", "?"]]
)
def test_a_masked_day_gives_a_masked_result(days):
    found = agrosolar.estimate(5, 45, np.ma.array(days, mask=[False, True]))
    assert found.tolist() == [agrosolar.estimate(5, 45, 172), None]


@pytest.mark.parametrize("calendar", ["noleap", "360_day"])
def test_a_climate_models_calendar_follows_the_sun(calendar):
    pytest.importorskip("cftime")
    times = xr.date_range("2001-01-01", "2001-12-30", calendar=calendar, use_cftime=True)
    hours = xr.DataArray(np.full(times.size, 4.0), {"time": times})
    day = (np.arange(times.size) + 0.5) * (365 / 360 if calendar == "360_day" else 1) + 0.5
    for time in (hours.time, xr.DataArray(times.to_numpy(), dims="time").chunk(100)):
        found = agrosolar.estimate(hours.chunk(100), 60, time, model="fao56")
        assert_allclose(found, twin.fao56(4, 60, day), rtol=0.015)


@pytest.mark.parametrize(
    "odd",
    [
        {"elevation_m": -9999},
        {"elevation_m": 1e20},
        {"tmax_c": 298, "tmin_c": 285},
        {"rain_mm": 32766},
        {"humidity_pct": -99},
        {"dew_point_c": -9999},
        {"vapour_pressure_kpa": 14},
    ],
    ids=str,
)
def test_a_value_that_no_day_can_have_counts_as_missing(odd):
    with pytest.warns(agrosolar.InputWarning, match="count as missing"):
        assert agrosolar.estimate(7, 45, 172, **odd) == agrosolar.estimate(7, 45, 172)


@pytest.mark.parametrize("model", [{}, {"model": "global"}])
def test_coefficients_replace_the_default_model(model):
    found = agrosolar.estimate(5, 45, 100, coefficients=(0.25, 0.5), **model)
    assert found == agrosolar.estimate(5, 45, 100, model="fao56")


def test_a_grids_times_with_a_zone_are_local(grid):
    zoned = grid.assign_coords(time=grid.indexes["time"].tz_localize("Asia/Tokyo"))
    found = agrosolar.estimate(zoned.chunk(time=10), zoned.lat, zoned.time)
    assert_array_equal(found, agrosolar.estimate(grid, grid.lat, grid.time))

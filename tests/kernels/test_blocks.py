"""Large arrays are taken in blocks that share the sun. Small ones, in one table, are their twin."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import agrosolar
from agrosolar.models import curve
from benchmarks import twin


def both_ways(*arguments, **keywords):
    in_one_table = agrosolar.estimate(*arguments, **keywords)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(curve, "ONE_TABLE", 0)
        assert_array_equal(agrosolar.estimate(*arguments, **keywords), in_one_table)
    return in_one_table


def weather(random, shape, dtype=float):
    """Each variable has holes, so that a block needs several formulas."""
    limits = {"tmax_c": (15, 30), "tmin_c": (0, 16), "rain_mm": (-1, 9), "humidity_pct": (-9, 99)}
    return {name: random.uniform(*ends, shape).astype(dtype) for name, ends in limits.items()}


places = st.sampled_from([-70.0, 0.0, 45.0, 45.1])
stretches = st.tuples(places, st.integers(1, 366), st.integers(1, 1200))


@given(st.lists(stretches, min_size=1, max_size=5), st.integers(0, 10_000))
def test_stretches_of_days_with_a_few_out_of_line(parts, seed):
    random = np.random.default_rng(seed)
    latitude = np.concatenate([np.full(size, place) for place, _, size in parts])
    day = np.concatenate([(first + np.arange(size)) % 365 + 1.0 for _, first, size in parts])
    hours, height = random.uniform(0, 12, day.size), np.zeros(day.size)
    odd = ((latitude, 10), (latitude, np.nan), (day, 366), (day, np.nan), (height, 2000))
    for values, value in (*odd, (hours, np.nan)):
        values[random.integers(day.size)] = value
    both_ways(hours, latitude, day, elevation_m=height, **weather(random, day.size))
    both_ways(hours, latitude, day)
    both_ways(hours, latitude, day, coefficients=(0.2, 0.7, -0.1))
    both_ways(hours, 45, day, elevation_m=500, tmax_c=20, tmin_c=10, dew_point_c=2)
    with np.errstate(all="ignore"):
        expected = twin.fao56(hours, latitude, day)
    assert_allclose(both_ways(hours, latitude, day, model="fao56"), expected, atol=1e-9)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("shape", [(50, 9, 3), (41, 9, 8), (367, 1, 9), (3, 4, 367), (1, 1, 900)])
def test_grids(shape, dtype):
    random = np.random.default_rng(0)
    hours = random.uniform(0, 12, shape).astype(dtype)
    latitude = np.linspace(-60, 65, shape[1])[:, None]
    day = np.arange(shape[0])[:, None, None] % 366 + 1
    found = both_ways(hours, latitude, day, model="fao56")
    assert_allclose(found, twin.fao56(hours, latitude, day))
    air = weather(random, shape, dtype) | {"elevation_m": random.uniform(0, 3000, shape[1:])}
    every_row = [np.broadcast_to(values, shape).copy() for values in (latitude, day)]
    assert_array_equal(both_ways(hours, latitude, day, **air), both_ways(hours, *every_row, **air))


@pytest.mark.parametrize(("latitude", "day", "message"), [(91, 5, "latitude 91"), (5, 0, "day 0")])
def test_an_impossible_row_in_a_large_array(latitude, day, message):
    latitudes, days = np.full(100_000, 45), np.arange(100_000) % 365 + 1
    latitudes[70_000], days[70_000] = latitude, day
    with pytest.raises(agrosolar.InputError, match=message):
        agrosolar.estimate(5, latitudes, days)


def test_rows_that_no_formula_has_data_for():
    day = np.arange(1000) % 365 + 1
    assert np.isnan(both_ways(None, 45, day)).all()
    assert np.isfinite(both_ways(None, 45, day, tmax_c=20, tmin_c=10)).all()

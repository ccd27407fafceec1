import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pytest import approx

import agrosolar
from benchmarks import twin

latitudes, days = st.floats(-90, 90), st.integers(1, 366)


@pytest.mark.parametrize(
    ("latitude", "day", "hours", "top", "length", "total", "within"),
    [
        pytest.param(-20, 246, None, 32.2, 11.7, None, 0.05, id="FAO-56 examples 8 and 9"),
        pytest.param(-22.9, 135, 7.1, 25.1, 10.9, 14.5, 0.05, id="FAO-56 example 10"),
        pytest.param(50.8, 187, 9.25, 41.09, 16.1, 22.07, 0.005, id="FAO-56 example 18"),
        pytest.param(70, 355, 0, 0, 0, 0, 0, id="polar night"),
        pytest.param(70, 172, 12, 42.69, 24, 21.35, 0.005, id="polar day"),
        pytest.param(90, 172, 12, 45.44, 24, 22.72, 0.005, id="the pole"),
        pytest.param(1, 172, 6, 33.76, 12.06, 16.84, 0.005, id="a degree, not a radian"),
        pytest.param(-33, 172, 5, 16.73, 9.82, 8.44, 0.005, id="southern winter"),
        pytest.param(52, 366, 2, 6.58, 7.62, 2.51, 0.005, id="day 366"),
    ],
)
def test_reference_cases(latitude, day, hours, top, length, total, within):
    assert agrosolar.extraterrestrial_radiation(latitude, day) == approx(top, abs=within)
    assert agrosolar.day_length(latitude, day) == approx(length, abs=within)
    if hours is not None:
        assert agrosolar.estimate(hours, latitude, day, model="fao56") == approx(total, abs=within)


def test_fao56_example_8_angles():
    assert np.radians(agrosolar.declination(246)) == approx(0.120, abs=5e-4)
    assert np.radians(agrosolar.sunset_hour_angle(-20, 246)) == approx(1.527, abs=5e-4)


def test_coopers_convention():
    day, phi = np.arange(1, 367), np.radians(43.8)
    angle = np.radians(23.45 * np.sin(2 * np.pi * (284 + day) / 365))
    sunset = np.arccos(-np.tan(phi) * np.tan(angle))
    shape = sunset * np.sin(phi) * np.sin(angle) + np.cos(phi) * np.cos(angle) * np.sin(sunset)
    top = 0.0864 * 1367 / np.pi * (1 + 0.033 * np.cos(2 * np.pi * day / 365)) * shape
    assert_allclose(agrosolar.declination(day, convention="cooper"), np.degrees(angle), atol=1e-12)
    assert_allclose(
        agrosolar.extraterrestrial_radiation(43.8, day, convention="cooper"), top, 1e-12
    )


def test_our_series_match_numpy_at_every_latitude():
    latitude, day = np.linspace(-90, 90, 1801)[:, None], np.arange(1, 367)
    length, top = twin.geometry(latitude, day)
    assert_allclose(agrosolar.day_length(latitude, day), length, rtol=0, atol=1e-10)
    assert_allclose(agrosolar.extraterrestrial_radiation(latitude, day), top, rtol=0, atol=1e-12)


@given(st.lists(st.tuples(st.floats(0, 24), latitudes, days), min_size=1, max_size=30))
def test_scattered_rows_match_the_twin(rows):
    hours, latitude, day = map(np.array, zip(*rows, strict=True))
    with np.errstate(all="ignore"):
        expected = np.nan_to_num(twin.fao56(hours, latitude, day))
    assert_allclose(agrosolar.estimate(hours, latitude, day, model="fao56"), expected, atol=1e-9)


@given(st.floats(0, 24), latitudes, days, st.lists(st.floats(-3, 3), min_size=2, max_size=4))
def test_radiation_lies_between_zero_and_h0(hours, latitude, day, coefficients):
    top = agrosolar.extraterrestrial_radiation(latitude, day)
    assert 0 <= agrosolar.estimate(hours, latitude, day, coefficients=coefficients) <= top


@pytest.mark.parametrize("at", range(3))
def test_nan_in_gives_nan_out(at):
    arguments = [np.array([value, value], float) for value in (5, 45, 100)]
    arguments[at][0] = np.nan
    assert np.isnan(agrosolar.estimate(*arguments)).tolist() == [True, False]

"""Diffuse radiation and reference evapotranspiration."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import agrosolar
from agrosolar.kernels import air
from agrosolar.weather.sky import frozen
from tests.support import sky

BRUSSELS = {"date": ["2023-07-06"], "sunshine": 9.25, "tmax": 21.5, "tmin": 12.3}


def et0(**columns):
    table = pd.DataFrame(BRUSSELS | {"latitude": 50.8, "elevation": 100} | columns)
    return agrosolar.convert(table, model="fao56", add="et0")["et0_mm"][0]


def test_fao56_example_18_step_by_step():
    out = np.empty((4, 1))
    air.penman_monteith(out, *map(frozen, (22.07, 41.09, 21.5, 12.3, 1.409, 2.078)), 100.0)
    assert_allclose(out[:, 0], [30.90, 3.71, 13.28, 3.88], atol=0.006)


def test_fao56_example_18_from_wind_at_ten_metres():
    columns = {"vapour_pressure (hPa)": 14.09, "wind (km/h)": 10, "wind_height": 10}
    assert et0(**columns) == approx(3.88, abs=0.005)


def test_vapour_comes_from_humidity_else_tmin_and_wind_is_two():
    # FAO-56 example 18 has a saturation pressure of 1.997 kPa, and of 1.431 at Tmin.
    assert et0(humidity=70) == approx(et0(vapour_pressure=0.7 * 1.997), abs=0.002)
    assert et0(dew_point_c=12.3) == approx(et0(vapour_pressure=1.431), abs=0.002)
    with pytest.warns(agrosolar.InputWarning) as said:
        assumed = et0()
    assert assumed == approx(et0(vapour_pressure=1.431, wind=2), abs=0.002)
    notes = " ".join(str(warning.message) for warning in said)
    assert "vapour pressure from Tmin" in notes and "wind of 2 m/s" in notes


def test_spitters_for_days():
    table = pd.DataFrame({"date": pd.date_range("2020-06-01", periods=4), "latitude": 45.0})
    table["radiation_mj"] = np.array([0.05, 0.27, 0.5, 0.8]) * sky(table.assign(sunshine_h=0))[1]
    found = agrosolar.convert(table, add="diffuse")
    assert_allclose(found["diffuse_mj"] / found["radiation_mj"], [1, 0.908, 0.6, 0.23])
    assert_allclose(found["diffuse_mj"] + found["beam_mj"], table["radiation_mj"])


def test_page_for_months():
    table = pd.DataFrame({"year": 2020, "month": [1, 2], "sunshine (fraction)": 0.5})
    found = agrosolar.convert(table, latitude=45, model="fao56", add="diffuse")
    assert_allclose(found["diffuse_mj"] / found["radiation_mj"], 1 - 1.13 * 0.5)


def test_diffuse_at_mannheim_on_years_left_out(data):
    table = agrosolar.read(data / "native/dwd/mannheim_solar").dropna(subset=["radiation_mj"])
    odd = table["date"].dt.year % 2 == 1
    hidden, truth = table[odd].drop(columns="diffuse_mj"), table["diffuse_mj"][odd].to_numpy()

    def rmse(**options):
        found = agrosolar.convert(hidden, add="diffuse", **options)["diffuse_mj"]
        return np.sqrt(np.nanmean((found - truth) ** 2))

    assert rmse(calibration=agrosolar.calibrate(table[~odd])) < rmse() < 0.25 * np.nanmean(truth)

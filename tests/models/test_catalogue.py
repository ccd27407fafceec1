import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import agrosolar
from agrosolar.models.catalogue import MODELS
from tests.support import run

COS, Z = np.cos(np.radians(40)), 0.8  # at 40 S and 800 m
OF_X = {
    "glover-mcculloch": lambda x: 0.29 * COS + 0.52 * x,
    "dogniaux-lemoine": lambda x: (0.3702 - 0.00313 * 40) + (0.32029 + 0.00506 * 40) * x,
    "gopinathan": lambda x: (
        (-0.309 + 0.539 * COS - 0.0693 * Z + 0.290 * x)
        + (1.527 - 1.027 * COS + 0.0926 * Z - 0.359 * x) * x
    ),
    "zabara": lambda x: (
        (0.395 - 1.274 * x + 2.680 * x**2 - 1.674 * x**3)
        + (0.395 + 1.384 * x - 3.249 * x**2 + 2.055 * x**3) * x
    ),
}
POLYNOMIALS = {
    "fao56": (0.25, 0.50),
    "rietveld": (0.18, 0.62),
    "ogelman": (0.195, 0.676, -0.142),
    "bahel": (0.16, 0.87, -0.61, 0.34),
    "yinchuan": (0.18, 0.62),
    "guyuan": (0.16, 0.58),
    "sendai": (0.179, 0.550),
    "urumqi-linear": (0.206, 0.535),
    "urumqi-quadratic": (0.197, 0.615, -0.087),
    "belgrade-linear": (0.259, 0.502),
    "belgrade-quadratic": (0.174, 0.929, -0.494),
    "belgrade-cubic": (0.096, 1.559, -2.068, 1.239),
    "negotin-linear": (0.254, 0.598),
    "negotin-quadratic": (0.202, 0.870, -0.315),
    "negotin-cubic": (0.660, -2.682, 8.232, -6.475),
    "zlatibor-linear": (0.339, 0.334),
    "zlatibor-quadratic": (0.358, 0.230, 0.132),
    "zlatibor-cubic": (0.017, 3.062, -7.302, 6.251),
}
FORMULAS = OF_X | {name: np.polynomial.Polynomial(c) for name, c in POLYNOMIALS.items()}
MONTHS_ONLY = ("zabara", "negotin-cubic", "zlatibor-cubic")
BRASOV = pd.DataFrame(  # energy in kWh/m2/day
    [
        (1, 0.186, 0.553, 0.25, 8.95, 3.33, 1.08, 0.67),
        (2, 0.201, 0.546, 0.30, 10.13, 4.76, 1.67, 0.96),
        (3, 0.262, 0.351, 0.38, 11.68, 6.92, 2.73, 1.42),
        (4, 0.190, 0.541, 0.41, 13.32, 9.22, 3.80, 1.86),
        (5, 0.170, 0.598, 0.45, 14.73, 10.91, 4.77, 2.23),
        (6, 0.209, 0.514, 0.50, 15.43, 11.63, 5.40, 2.30),
        (7, 0.300, 0.334, 0.56, 15.09, 11.25, 5.53, 2.24),
        (8, 0.176, 0.549, 0.50, 13.87, 9.79, 4.42, 2.01),
        (9, 0.139, 0.637, 0.43, 12.28, 7.66, 3.18, 1.49),
        (10, 0.221, 0.443, 0.44, 10.63, 5.38, 2.24, 1.07),
        (11, 0.189, 0.499, 0.33, 9.23, 3.63, 1.29, 0.71),
        (12, 0.138, 0.636, 0.22, 8.58, 2.89, 0.81, 0.51),
    ],
    columns=["month", "a", "b", "x", "N", "H0", "H", "diffuse"],
)


def long_term(x, latitude, **options):
    table = pd.DataFrame({"month": range(1, 13), "sunshine (fraction)": x})
    return agrosolar.convert(table, latitude=latitude, add="geometry", **options)


def test_every_model_has_a_test_here():
    assert MODELS.keys() == {
        *FORMULAS,
        "brasov",
        "hargreaves",
        "global",
        "global-2",
        "urumqi-cubic",
    }


@pytest.mark.parametrize("name", [name for name in FORMULAS if name not in MONTHS_ONLY])
def test_formula_on_days(name):
    x, convention = np.linspace(0, 1, 11), "cooper" if "urumqi" in name else "fao56"
    hours = x * agrosolar.day_length(-40, 100, convention=convention)
    top = agrosolar.extraterrestrial_radiation(-40, 100, convention=convention)
    found = agrosolar.estimate(hours, -40, 100, model=name, elevation_m=800)
    assert_allclose(found, FORMULAS[name](x) * top)


@pytest.mark.parametrize("name", MONTHS_ONLY)
def test_formula_that_is_for_months_only(name):
    x = np.linspace(0.21, 0.64, 12)
    found = long_term(x, -40, model=name)
    assert_allclose(found["radiation_mj"] / found["extraterrestrial_mj"], FORMULAS[name](x))
    with pytest.raises(agrosolar.InputError, match="monthly means only"):
        agrosolar.estimate(5, 40, 100, model=name)


def test_a_serbian_cubic_is_not_used_outside_its_range():
    with pytest.warns(agrosolar.InputWarning, match="0.2 to 0.65"):
        found = long_term([0.4] * 11 + [0.8], 44, model="negotin-cubic")
    assert found["radiation_source"].tolist() == ["sunshine"] * 11 + ["missing"]


def test_the_brasov_table():
    found = long_term(BRASOV["x"], 45.39, model="brasov")
    assert_allclose(found["daylength_h"], BRASOV["N"], atol=0.05)
    assert_allclose(found["extraterrestrial_mj"] / 3.6, BRASOV["H0"], atol=0.05)
    assert_allclose(found["radiation_mj"] / 3.6, BRASOV["H"], atol=0.08)
    clearness = found["radiation_mj"] / found["extraterrestrial_mj"]
    assert_allclose(clearness, BRASOV["a"] + BRASOV["b"] * BRASOV["x"], atol=1e-3)


def test_the_brasov_table_of_diffuse_radiation():
    table = BRASOV[["month", "H"]].rename(columns={"H": "radiation (kWh/m2)"})
    found = agrosolar.convert(table, latitude=45.39, add="diffuse", diffuse_model="brasov")
    assert_allclose(found["diffuse_mj"] / 3.6, BRASOV["diffuse"], atol=0.09)


def test_brasov_on_days_takes_each_months_line_and_says_so():
    days = pd.to_datetime([f"2020-{month:02}-01" for month in BRASOV["month"]])
    with pytest.warns(agrosolar.InputWarning, match="fitted on monthly means"):
        found = agrosolar.estimate(0, 45.39, days, model="brasov")
    top = agrosolar.extraterrestrial_radiation(45.39, days, convention="cooper")
    assert_allclose(found / top, BRASOV["a"])


def test_fao56_example_15_hargreaves():
    air = {"model": "hargreaves", "tmax_c": 26.6, "tmin_c": 14.8}
    assert agrosolar.extraterrestrial_radiation(45.72, 196) == approx(40.6, abs=0.05)
    assert agrosolar.estimate(None, 45.72, 196, **air) == approx(22.3, abs=0.05)
    clear = agrosolar.estimate(None, 45.72, 196, **air | {"tmax_c": 45}, elevation_m=2000)
    assert clear == approx(0.79 * 40.6, abs=0.05)


@pytest.mark.parametrize(
    ("model", "latitude", "message"),
    [
        ("urumqi-cubic", 44, "urumqi-quadratic"),
        ("glover-mcculloch", -61, "below 60"),
        ("gopinathan", 44, "elevation"),
        ("hargreaves", 44, "tmax_c"),
        ("fao65", 44, "Did you mean fao56"),
        ("sqrt", 44, "measurements"),
    ],
)
def test_refusals(model, latitude, message):
    with pytest.raises(agrosolar.InputError, match=message):
        agrosolar.estimate(5, latitude, 100, model=model)


@pytest.mark.parametrize(
    ("latitude", "day", "elevation", "tmax", "tmin"),
    [(0, 80, 0, 33, 25), (-35, 172, 50, 14, 5), (78, 150, 10, -2, -8), (-16, 200, 3800, 16, -8)],
    ids=["equator", "south", "Arctic", "Andes"],
)
@pytest.mark.parametrize("has", ["sunshine", "rain", "temperature", "both"])
def test_global_stays_sane_far_from_its_stations(latitude, day, elevation, tmax, tmin, has):
    air = {"rain_mm": 0} if has in ("rain", "both") else {}
    air |= {"tmax_c": tmax, "tmin_c": tmin} if has in ("temperature", "both") else {}
    hours = np.linspace(0, 0.95, 20) * agrosolar.day_length(latitude, day)
    found = agrosolar.estimate(hours, latitude, day, model="global", elevation_m=elevation, **air)
    clearness = found / agrosolar.extraterrestrial_radiation(latitude, day)
    assert (np.diff(clearness) > 0).all()
    assert 0.12 < clearness[0] < 0.38
    assert clearness[-1] == approx(0.75 + 2e-5 * elevation, abs=0.13)  # FAO-56's clear sky


def test_the_listing_describes_every_name():
    names = [line.split()[0] for line in run("models").stdout.splitlines()[1:]]
    assert {*MODELS, "auto", "sqrt", "weather"} <= set(names)
    for name in names:
        assert run("models", name).stdout.startswith(f"{name}: ")
    assert "K = 0.195 + 0.676 x - 0.142 x^2" in run("models ogelman").stdout

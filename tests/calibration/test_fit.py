import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from scipy import stats

import agrosolar
from tests.support import run, save, sky


def with_clearness(table, function, noise=0.0):
    x, top = sky(table)
    scatter = np.random.default_rng(1).normal(0, noise, x.size)
    return table.assign(radiation_mj=(function(x) + scatter) * top)


def calibrate(table, **options):
    """Invented radiation with little noise would be taken for computed."""
    return agrosolar.calibrate(table, trust="radiation", **options)


def stored(calibration):
    return calibration.to_dict()["stations"]["TEST"]


@pytest.mark.parametrize(
    ("form", "known"),
    [
        ("linear", {"1": 0.21, "x": 0.55}),
        ("quadratic", {"1": 0.17, "x": 0.9, "x^2": -0.35}),
        ("cubic", {"1": 0.15, "x": 1.3, "x^2": -1.9, "x^3": 1.25}),
        ("sqrt", {"1": 0.14, "x": 0.3, "sqrt(x)": 0.32}),
    ],
)
def test_known_coefficients_are_recovered_and_their_form_is_chosen(sunny, form, known):
    def curve(x):
        terms = {"1": 1, "x": x, "x^2": x**2, "x^3": x**3, "sqrt(x)": np.sqrt(x)}
        return sum(value * terms[term] for term, value in known.items())

    exact = calibrate(with_clearness(sunny, curve), model=form)
    assert exact.coefficients() == approx(known, abs=1e-5)
    assert stored(calibrate(with_clearness(sunny, curve, 0.015)))["form"] == form


def test_weather_is_chosen_where_rain_matters(sunny):
    wet = sunny["rain_mm"] / (sunny["rain_mm"] + 2)
    fit = calibrate(with_clearness(sunny, lambda x: 0.25 + 0.5 * x - 0.1 * wet, 0.01))
    assert stored(fit)["form"] == "weather" and fit.coefficients()["wet"] == approx(-0.1, abs=0.01)


def test_the_plain_method_is_ordinary_least_squares(measured):
    x, top = sky(measured)
    line = stats.linregress(x, measured["radiation_mj"] / top)
    fit = stored(calibrate(measured, model="linear", method="plain"))
    (formula,) = fit["curves"][0]["formulas"]
    assert formula["coefficients"] == approx({"1": line.intercept, "x": line.slope}, abs=1e-6)
    errors = {"1": line.intercept_stderr, "x": line.stderr}
    assert formula["standard_errors"] == approx(errors, abs=1e-6)


def test_the_default_method_minimises_the_error_in_mj(measured):
    x, top = sky(measured)
    best = np.linalg.lstsq(np.c_[top, x * top], measured["radiation_mj"], rcond=None)[0]
    found = calibrate(measured, model="linear").coefficients()
    assert list(found.values()) == approx(best, abs=1e-6)


def test_by_month(sunny):
    table = with_clearness(sunny, lambda x: 0.15 + 0.01 * sunny["date"].dt.month + 0.5 * x)
    fit = calibrate(table, model="linear", by="month")
    for month in range(1, 13):
        assert fit.coefficients(month=month) == approx({"1": 0.15 + 0.01 * month, "x": 0.5}, 1e-4)
    assert_allclose(
        agrosolar.convert(sunny, calibration=fit)["radiation_mj"], table["radiation_mj"], 1e-4
    )


@pytest.mark.parametrize("kind", ["days", "means", "totals", "long-term"])
def test_monthly_means(sunny, kind):
    sunny["sunshine_h"] = agrosolar.day_length(45, sunny["date"]) * (
        0.1 + sunny["date"].dt.month / 16
    )
    table = with_clearness(sunny, lambda x: 0.2 + 0.56 * x)[["sunshine_h", "radiation_mj"]]
    keys = [sunny["date"].dt.year.rename("year"), sunny["date"].dt.month.rename("month")]
    if kind == "days":
        table["date"] = sunny["date"]
    elif kind == "totals":
        table = table.groupby(keys).agg({"sunshine_h": "sum", "radiation_mj": "mean"}).reset_index()
    else:
        table = table.groupby(keys[kind == "long-term" :]).mean().reset_index()
    units = {"sunshine": "h/month"} if kind == "totals" else {}
    fit = calibrate(table, latitude=45, model="linear", monthly=True, units=units)
    assert fit.coefficients() == approx({"1": 0.2, "x": 0.56}, abs=0.004)


def test_a_curve_stays_physical_beyond_what_it_saw(sunny):
    dull = sunny.assign(sunshine_h=sunny["sunshine_h"] * 0.4)
    fit = calibrate(with_clearness(dull, lambda x: 0.2 + 6 * x**3, 0.01), model="cubic")
    found = agrosolar.convert(sunny, calibration=fit)["radiation_mj"] / sky(sunny)[1]
    assert 0.7 < found.max() < 0.85


def test_impossible_days_do_not_bend_the_fit(sunny):
    table = with_clearness(sunny, lambda x: 0.2 + 0.55 * x)
    table.loc[::50, "radiation_mj"] = 48
    assert calibrate(table).coefficients() == approx({"1": 0.2, "x": 0.55}, abs=1e-5)


def test_too_few_data(measured):
    with pytest.raises(agrosolar.InputError, match="too few data"):
        agrosolar.calibrate(measured[:20])
    with pytest.warns(agrosolar.InputWarning, match="Few data"):
        agrosolar.calibrate(measured[:90])


@pytest.fixture
def computed(sunny):
    return with_clearness(sunny, lambda x: 0.18 + 0.55 * x).round({"radiation_mj": 1})


def test_auto_never_fits_radiation_that_was_computed_from_sunshine(computed, sunny):
    with pytest.raises(agrosolar.InputError, match="computed from sunshine.*--trust radiation"):
        agrosolar.calibrate(computed)
    assert_allclose(*(agrosolar.convert(table)["radiation_mj"] for table in (computed, sunny)))


def test_a_named_form_recovers_the_formula_of_computed_radiation_with_a_warning(computed):
    with pytest.warns(agrosolar.InputWarning, match="only recovers that formula"):
        fit = agrosolar.calibrate(computed, model="linear")
    assert fit.coefficients() == approx({"1": 0.18, "x": 0.55}, abs=1e-3)
    with pytest.warns(agrosolar.InputWarning, match="only recovers that formula"):
        converted = agrosolar.convert(computed, model="linear")
    assert_allclose(converted["radiation_mj"], computed["radiation_mj"], atol=0.06)
    assert set(converted["radiation_source"]) == {"sunshine"}


@pytest.mark.parametrize("monthly", [False, True])
def test_computed_radiation_is_scored_with_a_warning(computed, monthly):
    with pytest.warns(agrosolar.InputWarning, match="only recovers that formula"):
        rmse = agrosolar.evaluate(computed, monthly=monthly).set_index("model")["rmse"]
    assert rmse["linear"] < 0.05
    assert rmse["auto"] == rmse["global-2"]


def test_computed_years_stay_out_of_a_named_form_where_others_were_measured(computed, measured):
    mixed = pd.concat([computed[:730], measured[730:]])
    found, expected = (agrosolar.calibrate(t, model="linear") for t in (mixed, measured[730:]))
    assert found.coefficients() == approx(expected.coefficients())


def test_a_station_without_sunshine_calibrates_its_fallback(measured):
    station = measured.drop(columns="sunshine_h")
    printed = run("calibrate -o fit.json", save(station)).stdout
    assert "temperature" in printed and "years left out" in printed
    fit = agrosolar.Calibration.load("fit.json")
    assert fit == agrosolar.calibrate(station)
    with pytest.raises(agrosolar.InputError, match="no formula of sunshine"):
        fit.coefficients()

    hidden = station.drop(columns="radiation_mj")
    own, general = (
        (agrosolar.convert(hidden, calibration=given)["radiation_mj"] - station["radiation_mj"])
        for given in (fit, None)
    )
    assert (own**2).mean() < 0.9 * (general**2).mean()


def test_a_lender_with_sunshine_goes_before_a_nearer_one_without(measured, sunny):
    near = measured.assign(station="near", longitude=20.1, sunshine_h=np.nan)
    far = measured.assign(station="far", longitude=20.5)
    run("calibrate -o fit.json", save(pd.concat([near, far])))
    assert "lent by far" in agrosolar.convert(sunny, calibration="fit.json")["radiation_model"][0]


def test_auto_fits_where_it_can_and_says_what_it_used(measured):
    truth = measured["radiation_mj"].copy()
    measured.loc[1000:, "radiation_mj"] = measured.loc[1400:, "sunshine_h"] = np.nan
    own, fixed = (agrosolar.convert(measured, model=model) for model in ("auto", "fao56"))
    assert own["radiation_model"][0].startswith("calibrated ")
    for rows in (slice(1000, 1400), slice(1400, None)):  # from sunshine, and from temperature
        errors = [((t["radiation_mj"] - truth)[rows] ** 2).mean() for t in (own, fixed)]
        assert errors[0] < 0.8 * errors[1]
    assert agrosolar.convert(measured[995:])["radiation_model"].iloc[0] == "global-2"

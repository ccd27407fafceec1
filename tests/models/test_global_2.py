"""global-2, its clear sky and its fallbacks. All weather here is invented."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pytest import approx

import agrosolar
from agrosolar.models.catalogue import MODELS
from agrosolar.weather.clear_sky import clear_sky_by_day_of_year, factor_table
from benchmarks import twin
from tests.support import run, sky

PLACES = {  # latitude, day, elevation, Tmax, Tmin, humidity
    "equatorial coast": (0, 80, 0, 31, 25, 85),
    "Sahara": (23, 150, 400, 44, 26, 10),
    "Atacama": (-23, 355, 2400, 27, 6, 15),
    "Dead Sea": (31, 200, -420, 41, 29, 30),
    "Tibet in winter": (31, 15, 4500, -2, -20, 25),
    "Andes": (-16, 200, 3800, 16, -8, 35),
    "Arctic day": (78, 150, 10, -2, -8, 80),
    "South Pole": (-90, 355, 2835, -25, -29, 60),
}


def saturation(celsius):
    return 0.6108 * np.exp(17.27 * celsius / (celsius + 237.3))


def asce_clear_sky(latitude, day, elevation, vapour):
    """K by ASCE's appendix D as printed, with the sun's mean height summed minute by minute."""
    phi, declination = np.radians(latitude), 0.409 * np.sin(2 * np.pi * day / 365 - 1.39)
    hour = np.linspace(-np.pi, np.pi, 1441)[1:]
    height = np.sin(phi) * np.sin(declination) + np.cos(phi) * np.cos(declination) * np.cos(hour)
    height = height.clip(0)
    mean_height = max((height**2).sum() / height.sum(), 0.1)
    pressure = 101.3 * ((293 - 0.0065 * elevation) / 293) ** 5.26
    water = 0.14 * vapour * pressure + 2.1
    beam = 0.98 * np.exp(-0.00146 * pressure / mean_height - 0.075 * (water / mean_height) ** 0.4)
    return beam + 0.35 - 0.36 * beam


def clearness(table):
    top = agrosolar.extraterrestrial_radiation(table["latitude"], table["date"])
    return table["radiation_mj"] / top


@pytest.mark.parametrize("place", [*PLACES.values(), (64, 350, 0, 1, -4, 90)], ids=str)
def test_the_clear_sky_is_asces(place):
    latitude, day, elevation, tmax, tmin, humidity = place
    weather = {"elevation": elevation, "tmax": tmax, "tmin": tmin, "humidity": humidity}
    vapour = humidity / 100 * (saturation(tmax) + saturation(tmin)) / 2
    expected = asce_clear_sky(latitude, day, elevation, min(vapour, saturation(min(tmin, 25))))
    assert factor_table(latitude, np.array([day]), weather)[-1] == approx(expected, abs=0.003)


def test_the_clear_sky_of_a_year_needs_no_weather_or_elevation():
    clear = clear_sky_by_day_of_year(70, np.nan)
    assert clear[355] == 0
    assert clear[172] / 42.69 == approx(asce_clear_sky(70, 172, 0, vapour=0.8), abs=0.01)


def test_a_table_gets_the_fullest_formula_as_worked_out_with_pandas(sunny):
    days = sunny.drop(index=range(400, 410)).assign(humidity_pct=lambda t: 60 + t["rain_mm"] % 30)
    days[["tmax_c", "tmin_c"]] -= 6
    t = days.set_index("date").asfreq("D")
    month = lambda values: values.rolling(31, center=True, min_periods=5).mean()  # noqa: E731
    spread, wet = t["tmax_c"] - t["tmin_c"], t["rain_mm"] / (t["rain_mm"] + 2)
    cold = (1 - month(t["tmax_c"]) / 5).clip(0, 1)
    noon = np.cos(np.radians(45) - 0.409 * np.sin(2 * np.pi * t.index.day_of_year / 365 - 1.39))
    vapour = t["humidity_pct"] / 200 * (saturation(t["tmax_c"]) + saturation(t["tmin_c"]))
    vapour = np.minimum(vapour, saturation(t["tmin_c"]))
    factors = pd.DataFrame(
        {
            "clear": [asce_clear_sky(45, d.day_of_year, 100, e) for d, e in vapour.items()],
            "noon": noon,
            "contrast": 2 * (spread - month(spread)) / (spread + month(spread) + 2),
            "warming": t["tmax_c"].diff().clip(-6, 6).fillna(0),
            "snow": cold * (month(wet) / 0.2).clip(0, 1) * 0.4,
            "wet": wet,
            "showers": wet * noon,
            "damp": t["humidity_pct"] / 100,
        }
    ).loc[days["date"]]
    x, top = sky(days)
    values = {"1": 1, "x": x, "x^2": x * x, "sqrt(x)": x**0.5, **factors}
    expected = sum(
        c * np.prod(np.broadcast_arrays(x * 0 + 1, *map(values.get, term.split("*"))), axis=0)
        for term, c in MODELS["global-2"].curves[0].tiers[0].items()
    )
    assert factors["snow"].max() > 0.2
    found = agrosolar.convert(days, model="global-2")["radiation_mj"]
    assert_allclose(found / top, expected, atol=0.003)


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize("has", ["nothing", "elevation", "temperature", "all"])
def test_it_stays_sane_far_from_its_stations(place, has):
    latitude, day, elevation, tmax, tmin, humidity = PLACES[place]
    given = {} if has == "nothing" else {"elevation_m": elevation}
    if has in ("temperature", "all"):
        given |= {"tmax_c": tmax, "tmin_c": tmin}
    if has == "all":
        given |= {"rain_mm": 0, "humidity_pct": humidity}
    length, top = twin.geometry(latitude, day)
    k = agrosolar.estimate(np.linspace(0, 0.95, 20) * length, latitude, day, **given) / top
    assert (np.diff(k) > 0).all()
    assert 0.12 < k[0] < 0.3
    assert k[-1] == approx(0.75 + 2e-5 * given.get("elevation_m", 0), abs=0.08)  # FAO-56's


@pytest.mark.parametrize("place", ["Sahara", "Atacama", "Tibet in winter", "Andes"])
@pytest.mark.parametrize("column", [{}, {"cloud_okta": 1}, {"sunshine_h": 9}], ids=str)
def test_a_dry_month_is_bright_whatever_it_is_estimated_from(place, column):
    latitude, day, elevation, tmax, tmin, humidity = PLACES[place]
    wobble = np.sin(np.arange(31))
    table = pd.DataFrame({"date": pd.date_range("2020-12-16", periods=31) + pd.Timedelta(day, "D")})
    table = table.assign(tmax_c=tmax + wobble, tmin_c=tmin - wobble, rain_mm=0.0, **column)
    table = table.assign(humidity_pct=humidity + wobble, latitude=latitude, elevation_m=elevation)
    trust = ["sunshine", "rain", "cloud"]
    found = agrosolar.convert(table, model="global-2", trust=trust)
    assert 0.6 < clearness(found).mean() < 0.82


def test_a_polar_year():
    table = pd.DataFrame({"date": pd.date_range("2021-01-01", periods=365), "latitude": 80.0})
    length, top = twin.geometry(80, np.arange(1, 366))
    found = agrosolar.estimate(length / 2, 80, table["date"], tmax_c=-5, tmin_c=-9, rain_mm=1)
    assert (found[top == 0] == 0).all()
    assert (found / top)[top > 0].between(0.3, 0.6).all()


@pytest.mark.parametrize("latitude", [-75, 0, 45, 68])
def test_monthly_means_agree_with_the_days(latitude):
    """Within a month, x runs from 0 to 1 and has the mean 0.5."""
    dates = pd.date_range("2021-01-01", periods=365)
    hours = np.linspace(0, 1, 11)[:, None] * agrosolar.day_length(latitude, dates)
    days = agrosolar.estimate(hours, latitude, dates, elevation_m=300).mean(axis=0)
    table = pd.DataFrame({"year": 2021, "month": range(1, 13), "sunshine (fraction)": 0.5})
    months = agrosolar.convert(table, latitude=latitude, elevation_m=300, model="global-2")
    expected = pd.Series(days).groupby(dates.month).mean()
    assert_allclose(months["radiation_mj"], expected, rtol=0.07, atol=0.15)


def test_humidity_dew_point_and_vapour_pressure_say_the_same():
    vapour = saturation(8.0)
    humidity = 200 * vapour / (saturation(28) + saturation(14))
    found = [
        agrosolar.estimate(4, 30, 100, tmax_c=28, tmin_c=14, **given)
        for given in (
            {"dew_point_c": 8},
            {"vapour_pressure_kpa": vapour},
            {"humidity_pct": humidity},
        )
    ]
    assert_allclose(found, found[0])
    assert found[0] > agrosolar.estimate(4, 30, 100, tmax_c=28, tmin_c=14, dew_point_c=14) + 0.2


def test_each_day_falls_back_on_the_best_that_it_has(sunny):
    table = sunny.assign(cloud_okta=(8 * (1 - sky(sunny)[0])).round())
    table.loc[101:103, "sunshine_h"] = np.nan
    table.loc[102:103, "cloud_okta"] = np.nan
    table.loc[103, "tmax_c"] = np.nan

    def converted(**options):
        return agrosolar.convert(table, **options).loc[100:103]

    own = converted(model="global-2")
    assert own["radiation_source"].tolist() == ["sunshine", "cloud", "temperature", "missing"]
    assert_array_equal(converted()["radiation_mj"], own["radiation_mj"])

    top = sky(table)[1][100:104]
    hargreaves = 0.16 * np.sqrt(table["tmax_c"] - table["tmin_c"])[100:104] * top
    assert_allclose(converted(model="global")["radiation_mj"][1:], hargreaves[1:])
    coastal = converted(model="global-2", coastal=True)["radiation_mj"]
    assert coastal[101] == own["radiation_mj"][101]
    assert coastal[102] == approx(hargreaves[102] * 0.19 / 0.16)


def test_months_fall_back_too():
    table = pd.DataFrame({"year": 2021, "month": [6, 7], "tmax": 27.0, "tmin": 15.0})
    found = agrosolar.convert(table.assign(cloud_okta=[7, None]), latitude=45, add="geometry")
    assert found["radiation_source"].tolist() == ["cloud", "temperature"]
    assert_allclose(found["radiation_mj"] / found["extraterrestrial_mj"], [0.36, 0.54], atol=0.05)


def test_estimate_falls_back_only_when_it_is_given_no_sunshine_at_all():
    air = {"tmax_c": 25, "tmin_c": 12, "cloud_okta": [0, 8, np.nan]}
    clear, overcast, from_temperature = agrosolar.estimate(None, 45, 172, **air)
    assert clear == approx(agrosolar.estimate(14.5, 45, 172), rel=0.05)
    assert overcast < from_temperature < clear
    assert np.isnan(agrosolar.estimate(np.nan, 45, 172, **air)).all()


def test_the_command_describes_it_and_its_fallbacks():
    text = " ".join(run("models global-2").stdout.split())
    for words in ("clear x", "from cloud", "from temperature", "contrast is", "surrounding days"):
        assert words in text

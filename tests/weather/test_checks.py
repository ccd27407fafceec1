import numpy as np
import pandas as pd
import pytest
from pytest import approx

import agrosolar
from tests.support import run, save, sky


def convert_day(table, day, **values):
    row = table.index[table["date"] == day][0]
    table.loc[row, list(values)] = list(values.values())
    return agrosolar.convert(table, model="fao56").loc[row]


@pytest.mark.parametrize(
    ("column", "change", "option"),
    [
        ("sunshine_h", lambda v: v * 10, "--unit sunshine=0.1h"),
        ("sunshine_h", lambda v: v * 60, "--unit sunshine=min"),
        ("sunshine_h", lambda v: v * 3600, "--unit sunshine=s"),
        ("radiation_mj", lambda v: v * 100, "--unit radiation=J/cm2"),
        ("radiation_mj", lambda v: v * 1000, "--unit radiation=kJ/m2"),
        ("radiation_mj", lambda v: v / 0.0864, "--unit radiation=W/m2"),
        ("radiation_mj", lambda v: v / 3.6, "--unit radiation=kWh/m2"),
        ("tmax_c", lambda v: v * 10, "--unit tmax=0.1C"),
        ("tmax_c", lambda v: v + 273.15, "--unit tmax=K"),
    ],
)
def test_a_wrong_unit_stops_the_station_and_the_advice_mends_it(measured, column, change, option):
    save(measured.assign(**{column: change(measured[column]).round(3)}))
    message = run("convert in.csv -o out.csv", status=1).stderr
    assert "in.csv, line " in message and option in message
    run(f"convert in.csv -o out.csv {option}")
    assert (pd.read_csv("out.csv")[column] - measured[column]).abs().max() < 0.06


def test_sunshine_a_little_over_the_day_is_clipped(sunny):
    day = convert_day(sunny.assign(latitude=45.0), "2002-12-21", sunshine_h=8.9)
    assert day["sunshine_h"] == approx(8.57, abs=0.01)
    assert (day["radiation_source"], day["flags"]) == ("sunshine", "sunshine clipped to day length")


@pytest.mark.parametrize(
    ("hours", "flag"), [(14, "far above day"), (-2, "out of range"), (-999, ""), (np.nan, "")]
)
def test_bad_or_missing_sunshine_falls_back_on_temperature(sunny, hours, flag):
    day = convert_day(sunny, "2002-12-21", sunshine_h=hours, tmax_c=9, tmin_c=0)
    assert np.isnan(day["sunshine_h"]) and day["radiation_source"] == "temperature"
    assert day["radiation_mj"] == approx(0.16 * 3 * agrosolar.extraterrestrial_radiation(45, 355))
    assert flag in day["flags"] and bool(flag) == bool(day["flags"])


def test_a_day_with_nothing_stays_missing(sunny):
    day = convert_day(sunny, "2002-06-01", sunshine_h=np.nan, tmax_c=np.nan)
    assert np.isnan(day["radiation_mj"]) and day["radiation_source"] == "missing"


@pytest.mark.parametrize(("value", "flag"), [(45, "above H0"), (3, "too low"), (-5, "set aside")])
def test_impossible_radiation_is_estimated_instead(measured, value, flag):
    day = convert_day(measured, "2002-06-21", sunshine_h=12, radiation_mj=value)
    assert day["radiation_mj"] == approx(agrosolar.estimate(12, 45, 172, model="fao56"))
    assert day["radiation_source"] == "sunshine" and flag in day["flags"]


def test_stuck_radiation_is_set_aside_and_all_else_is_kept(measured):
    measured.loc[500:509, "radiation_mj"] = 17.0
    found = agrosolar.convert(measured)
    kept = found["radiation_source"] == "measured"
    assert found.index[~kept].tolist() == list(range(500, 510))
    assert found["radiation_mj"][kept].equals(measured["radiation_mj"][kept])


def test_crossed_temperatures_and_negative_rain(sunny):
    day = convert_day(sunny, "2002-06-21", tmax_c=10, tmin_c=15, rain_mm=-3)
    assert day[["tmax_c", "tmin_c", "rain_mm"]].isna().all()
    assert day["flags"] == "tmax below tmin: set aside; rain out of range: set aside"


def test_swapped_temperatures_stop_the_station(sunny):
    with pytest.raises(agrosolar.InputError, match="swapped"):
        agrosolar.convert(sunny.rename(columns={"tmax_c": "tmin_c", "tmin_c": "tmax_c"}))


def test_the_wrong_hemisphere(sunny):
    with pytest.raises(agrosolar.InputError, match="seasons contradict latitude -45"):
        agrosolar.convert(sunny.assign(latitude=-45))


def test_a_few_days_above_the_sun_in_a_short_record_give_a_note(sunny):
    winter = sunny[:60].copy()
    winter.loc[:5, "sunshine_h"] = 11
    with pytest.warns(agrosolar.InputWarning, match="seasons contradict latitude 45"):
        assert agrosolar.convert(winter)["sunshine_h"].isna().sum() == 6


def test_the_polar_night_has_no_radiation():
    table = pd.DataFrame({"date": pd.date_range("2020-01-01", "2020-12-31"), "latitude": 78.0})
    table["sunshine_h"] = 0.3 * agrosolar.day_length(78, table["date"])
    found = agrosolar.convert(table, model="fao56")
    with np.errstate(invalid="ignore"):
        assert found["radiation_mj"].tolist() == approx(0.4 * sky(table)[1])


def test_the_report_of_check(sunny):
    sunny.loc[10, "rain_mm"] = -4
    save(sunny.drop(index=range(100, 107)).rename(columns={"sunshine_h": "SSD"}))
    report = " ".join(run("check in.csv").stdout.split())
    assert 'sunshine "SSD" h, assumed' in report
    assert "the longest 7 days after 2001-04-10" in report
    assert "rain out of range: set aside 1 2001-01-11" in report
    assert agrosolar.check("in.csv").query("kind == 'fault'")["rows"].tolist() == [1]


def set_aside(data, station):
    table = pd.read_csv(data / f"stations/{station}.csv")
    found = agrosolar.convert(table, stations=data / "stations.csv", model="fao56")
    table["aside"] = table["radiation_mj"].notna() & (found["radiation_source"] != "measured")
    return table.assign(estimated=found["radiation_mj"])


@pytest.mark.parametrize("station", ["basel", "debilt"])
def test_good_measurements_are_left_alone(data, station):
    assert set_aside(data, station)["aside"].mean() < 0.005


def test_genevas_failing_sensor_is_found(data):
    table = set_aside(data, "geneva").query("aside and date >= '2016'")
    assert 123 <= len(table) < 200
    assert (table["radiation_mj"] < 0.3 * table["estimated"]).mean() > 0.95

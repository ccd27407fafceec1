"""Calibration files, and lending them."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import agrosolar
from tests.support import run, save, sky


def test_the_file_gives_what_the_fit_gave(measured, sunny):
    save(measured)
    printed = run("calibrate in.csv -o fit.json").stdout
    assert "standard error" in printed and "years left out" in printed and "fao56" in printed
    assert json.loads(Path("fit.json").read_text())["format_version"] == 2
    assert agrosolar.Calibration.load("fit.json") == agrosolar.calibrate(measured)
    found = agrosolar.convert(sunny, calibration="fit.json")["radiation_mj"]
    own = agrosolar.convert(measured, add="estimate")["estimated_mj"]
    assert_allclose(found, own, rtol=0.06)  # all but the following of the weeks


VERSION_1 = """{"format_version": 1, "agrosolar_version": "1.0.0", "stations": {"TEST": {
  "name": "Invented", "latitude": 45.0, "longitude": 20.0, "elevation_m": 100.0, "form": "sqrt",
  "fitted_on": "days", "method": "energy", "period": ["2001-01-01", "2004-12-31"], "notes": [],
  "left_out": {"scored_on": "years left out", "rmse": 1.2, "fao56_rmse": 1.8},
  "curves": [{"x_range": [0.0, 1.0], "formulas": [{"n": 1461,
    "coefficients": {"1": 0.15, "x": 0.3, "sqrt(x)": 0.3},
    "standard_errors": {"1": 0.01, "x": 0.01, "sqrt(x)": 0.01}}]}],
  "k_range": [0.02, 0.82], "line": {"1": 0.2, "x": 0.56}, "temperature": [], "diffuse": {}}}}"""


def test_a_file_of_format_version_1(sunny):
    x, top = sky(sunny)
    found = agrosolar.convert(sunny, calibration=save(VERSION_1, "fit.json"))
    assert_allclose(found["radiation_mj"], (0.15 + 0.3 * x + 0.3 * np.sqrt(x)) * top)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (VERSION_1[:200], "not JSON"),
        ("[]", "not a calibration file"),
        (VERSION_1.replace('"format_version": 1', '"format_version": 9'), "Upgrade"),
        (VERSION_1.replace('"x": 0.3,', '"x": NaN,'), "not a calibration file"),
        (VERSION_1.replace('"curves"', '"bends"'), "lacks 'curves'"),
    ],
    ids=range(5),
)
def test_a_damaged_file(text, message):
    with pytest.raises(agrosolar.InputError, match=f"fit.json.*{message}"):
        agrosolar.Calibration.load(save(text, "fit.json"))


@pytest.mark.parametrize(
    ("site", "limits", "model"),
    [
        ({"latitude": 45.5}, {}, "calibrated sqrt lent by TEST (56 km)"),  # 111.2 km a degree
        ({"latitude": 46.0}, {}, "global"),
        ({"latitude": 46.0}, {"max_distance_km": 120}, "calibrated sqrt lent by TEST (111 km)"),
        ({"elevation_m": 500}, {}, "global"),
        ({"elevation_m": 500}, {"max_height_m": 450}, "calibrated sqrt lent by TEST (0 km)"),
        ({"longitude": np.nan}, {}, "global"),
    ],
)
def test_lending(sunny, site, limits, model):
    table = sunny.assign(station="other", **site)
    found = agrosolar.convert(table, calibration=save(VERSION_1, "fit.json"), **limits)
    assert found["radiation_model"][0] == model


def test_the_nearest_station_lends(measured, sunny):
    fit = agrosolar.calibrate(pd.concat([measured, measured.assign(station="east", longitude=21)]))
    found = agrosolar.convert(sunny.assign(station="other", longitude=20.7), calibration=fit)
    assert "lent by east (24 km)" in found["radiation_model"][0]


def test_a_new_file_fades_with_distance_and_height(measured, sunny):
    fit = agrosolar.calibrate(measured.assign(radiation_mj=0.9 * measured["radiation_mj"]))

    def change(**site):
        table = sunny.assign(**site)
        lent = agrosolar.convert(table, calibration=fit, max_distance_km=2000)
        return (lent["radiation_mj"] - agrosolar.convert(table)["radiation_mj"]).mean()

    own = change()
    assert change(station="other") == approx(own)
    assert change(longitude=21.0) / own == approx(np.exp(-78.6 / 200), abs=0.005)
    assert change(elevation_m=300.0) / own == approx(np.exp(-200 / 800), abs=0.005)
    assert abs(change(longitude=40.0)) < 0.001


def test_a_named_form_is_lent_whole(measured, sunny):
    fit = agrosolar.calibrate(measured, model="linear")
    own = agrosolar.convert(sunny, calibration=fit)
    lent = agrosolar.convert(sunny.assign(station="other", longitude=21.0), calibration=fit)
    assert lent["radiation_mj"].equals(own["radiation_mj"])


@pytest.mark.parametrize(
    ("site", "model"),
    [
        ({"latitude": 45.04, "elevation_m": 130.0}, "calibrated global-2"),
        ({"latitude": 45.4}, "calibrated global-2 lent by TEST (44 km)"),
        ({"elevation_m": 2500.0}, "global-2"),
        ({"latitude": 47.0}, "global-2"),
    ],
)
def test_the_same_name_elsewhere_is_another_station(measured, sunny, site, model):
    fit = agrosolar.calibrate(measured.drop(columns="longitude"))
    found = agrosolar.convert(sunny.assign(**site), calibration=fit)
    assert found["radiation_model"][0] == model


def test_a_file_of_version_1_stays_one():
    agrosolar.Calibration.load(save(VERSION_1, "old.json")).save("new.json")
    assert json.loads(Path("new.json").read_text())["format_version"] == 1


def damaged(content):
    """Copies of the JSON in which one value is gone, or is of another kind."""
    if isinstance(content, dict):
        for key in list(content)[:3] if "x" in content else content:  # of terms, the first few
            yield {other: content[other] for other in content if other != key}
            for wrong in damaged(content[key]):
                yield content | {key: wrong}
    elif isinstance(content, list) and content:
        for wrong in damaged(content[0]):
            yield [wrong, *content[1:]]
    yield from (None, "text", [], {}, float("nan"), 1e300)


def test_any_damage_gives_a_message_or_sound_numbers(measured, sunny):
    sunny = sunny[:40].copy()
    sunny.loc[5, "sunshine_h"] = np.nan
    content = agrosolar.calibrate(measured.drop(columns="rain_mm")).to_dict()
    entry = content["stations"]["TEST"]
    del entry["corrections"]["temperature"]
    plain = {key: value for key, value in entry.items() if key != "corrections"}
    entries = [*damaged(plain)]
    entries += [plain | {"corrections": wrong} for wrong in damaged(entry["corrections"])]
    for wrong in entries:
        path = save(json.dumps(content | {"stations": {"TEST": wrong}}), "fit.json")
        try:
            calibration = agrosolar.Calibration.load(path)
        except agrosolar.InputError as error:
            assert str(error).startswith("fit.json: not a calibration file")
        else:
            result = agrosolar.convert(sunny, calibration=calibration, add="uncertainty")
            assert result["radiation_mj"].between(0, 15).all()

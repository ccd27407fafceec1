"""What was written or stored with a release keeps working. record.py made its folder."""

import inspect
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import agrosolar
from tests.releases import record

FOLDERS = sorted(Path(__file__).parent.glob("[0-9]*"))
CALIBRATIONS = ("by_year.json", "by_month.json")
WEATHER = ["tmax_c", "tmin_c", "rain_mm"]
CROP_KEYWORDS = {"to", "yearly", "dssat_version", "tav", "amp", "cap_extremes"}


@pytest.fixture(params=FOLDERS, ids=lambda folder: folder.name)
def release(request):
    return request.param


def stored(release, name):
    return json.loads((release / name).read_text())


def test_every_fixed_model_gives_its_numbers(release):
    numbers = stored(release, "numbers.json")
    for model in numbers.keys() - CALIBRATIONS:
        assert_allclose(record.estimates(model), numbers[model], atol=2e-6, err_msg=model)


@pytest.mark.parametrize("name", CALIBRATIONS)
def test_a_calibration_gives_its_numbers_and_is_saved_whole(release, name):
    calibration = agrosolar.Calibration.load(release / name)
    calibration.save("again.json")
    for source in (release / name, "again.json"):
        found = agrosolar.convert(record.days(), calibration=source)["radiation_mj"]
        assert_allclose(found, stored(release, "numbers.json")[name], atol=2e-6)
    before = stored(release, name)["stations"]["OBSV"]
    after = calibration.to_dict()["stations"]["OBSV"]
    assert {key: after[key] for key in before} == before


@pytest.mark.parametrize("name", ["OBSV.csv", "OBSV.parquet"])
def test_a_table_opens_whole(release, name):
    expected = pd.read_csv(release / "OBSV.csv", parse_dates=["date"]).fillna({"flags": ""})
    found = agrosolar.read(release / name, keep="all")
    pd.testing.assert_frame_equal(found[list(expected)], expected, check_dtype=False, atol=1e-4)


@pytest.mark.parametrize("name", ["OBSV.WTH", "OBSV.met"])
def test_a_crop_file_opens_whole_and_only_its_measurements_count_as_such(release, name):
    expected = pd.read_csv(release / "OBSV.csv", parse_dates=["date"])
    found = agrosolar.convert(release / name)
    numbers = ["latitude", "longitude", "radiation_mj", *WEATHER]
    assert found["date"].tolist() == expected["date"].tolist()
    assert_allclose(found[numbers], expected[numbers], atol=0.051)
    measured = [table["radiation_source"] == "measured" for table in (found, expected)]
    assert np.array_equal(*measured)


def test_names_and_keywords(release):
    interface = stored(release, "interface.json")
    assert set(interface["names"]) <= set(agrosolar.__all__)
    assert set(interface["Calibration"]) <= set(dir(agrosolar.Calibration))
    for name, promised in interface["functions"].items():
        parameters = list(inspect.signature(getattr(agrosolar, name)).parameters)
        assert parameters[: len(promised["positional"])] == promised["positional"]
        lacking = set(promised["keywords"]) - set(parameters)
        assert lacking <= (CROP_KEYWORDS if name == "convert" else set()), name


def test_convert_accepts_the_keywords_of_write():
    options = {"to": "dssat", "yearly": True, "dssat_version": 4.7, "tav": 9, "amp": 20}
    with_options = agrosolar.convert(record.days(), cap_extremes=True, **options)
    pd.testing.assert_frame_equal(with_options, agrosolar.convert(record.days()))


def test_commands_and_flags(release):
    offered = record.flags()
    for command, promised in stored(release, "interface.json")["flags"].items():
        assert set(promised) <= set(offered[command]), command


def test_columns_and_their_order(release):
    offered = record.columns("out.csv")
    for function, promised in stored(release, "interface.json")["columns"].items():
        assert [column for column in offered[function] if column in promised] == promised, function

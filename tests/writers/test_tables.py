import io
import json
from pathlib import Path

import pandas as pd
import pyarrow.parquet as pq
import pytest
from numpy.testing import assert_allclose

import agrosolar
from tests.support import run, save

NAMES = ["../x", "two\nlines", "$WEATHER", "=1+1", "北京", 'a,"b"', "CON", "manifest", "007", "x"]


def test_csv_parquet_and_a_dataframe_hold_the_same(measured):
    measured.loc[::3, "radiation_mj"] = measured.loc[::9, "sunshine_h"] = None
    save(measured.assign(observer="A. N.", plot=4))
    options = "--add geometry --add estimate --add diffuse --add et0 --keep all"
    printed = run(f"convert in.csv -o - {options}").stdout
    run(f"convert in.csv -o out.parquet {options}")
    frame = agrosolar.convert("in.csv", add=["geometry", "estimate", "diffuse", "et0"], keep="all")
    assert " ".join(frame) == (
        "station date latitude longitude elevation_m sunshine_h radiation_mj radiation_source "
        "diffuse_mj diffuse_source tmax_c tmin_c rain_mm estimated_mj beam_mj declination_deg "
        "sunset_angle_deg daylength_h extraterrestrial_mj et0_mm radiation_model flags "
        "observer plot"
    )
    numbers = frame.select_dtypes("number").columns
    for stored in (pd.read_csv(io.StringIO(printed)), pd.read_parquet("out.parquet")):
        assert list(stored) == list(frame)
        assert_allclose(stored[numbers], frame[numbers], atol=5.1e-5)
        assert stored["radiation_source"].tolist() == frame["radiation_source"].tolist()


@pytest.mark.parametrize("converted_first", [False, True])
def test_parquet_says_how_it_was_made(sunny, converted_first):
    if converted_first:
        agrosolar.write(agrosolar.convert(sunny, model="fao56"), "out.parquet")
    else:
        agrosolar.write(sunny, "out.parquet", model="fao56")
    about = json.loads(pq.read_metadata("out.parquet").metadata[b"agrosolar"])
    assert (about["format_version"], about["version"]) == (1, agrosolar.__version__)
    assert about["units"]["radiation_mj"] == "MJ/m2/day"
    (model,) = about["models"]
    assert (model["model"], model["coefficients"]) == ("fao56", [{"1": 0.25, "x": 0.5}])


@pytest.fixture
def oddly_named(sunny):
    return pd.concat(sunny[:365].assign(station=name) for name in NAMES)


def test_names_come_back_from_csv_and_are_no_formulas(oddly_named):
    agrosolar.write(oddly_named, "out.csv")
    assert "'=1+1" in set(pd.read_csv("out.csv")["station"])
    assert set(agrosolar.read("out.csv")["station"]) == set(NAMES)


@pytest.mark.parametrize("to", ["dssat", "apsim", "wofost", "aquacrop"])
def test_names_give_files_of_their_own_inside_the_folder(oddly_named, to):
    manifest = agrosolar.write(oddly_named, "deep/out", to=to)
    listed = [name for files in manifest["file"] for name in files.split()]
    on_disk = [path for path in Path().rglob("*") if path.is_file()]
    assert sorted(on_disk) == sorted(Path("deep/out", name) for name in [*listed, "manifest.csv"])
    assert len(pd.read_csv("deep/out/manifest.csv")) == len(NAMES)

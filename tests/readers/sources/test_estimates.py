"""Every place and value here is invented."""

from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

import agrosolar
from tests.readers.sources.expect import holds
from tests.support import run, save


@pytest.mark.parametrize("name", ["TEST.WTH", "test.met", "test.csv", "test.parquet"])
def test_in_our_own_output_only_measurements_count(measured, name):
    measured.loc[200:, "radiation_mj"] = None
    agrosolar.write(measured, name)
    again = agrosolar.convert(name)
    assert (again["radiation_source"] == "measured").equals(measured["radiation_mj"].notna())
    pd.testing.assert_series_equal(again["tmax_c"], measured["tmax_c"])


@pytest.mark.parametrize("form", ["wofost", "wofost --yearly", "swap"])
def test_so_in_the_other_crop_formats(measured, form):
    measured.loc[200:, "radiation_mj"] = None
    run(f"convert -o out --to {form}", save(measured))
    again = agrosolar.convert("out")
    assert (again["radiation_source"] == "measured").equals(measured["radiation_mj"].notna())
    written = agrosolar.convert(measured)["radiation_mj"]
    assert again["radiation_mj"].tolist() == approx(written.tolist(), abs=0.051)


def test_stics_has_no_header_so_none_of_its_radiation_counts_as_measured(sunny):
    run("convert -o out --to stics", save(sunny))
    again = agrosolar.convert("out", latitude=45)
    holds(again, radiation_source="filled")
    written = agrosolar.convert(sunny)["radiation_mj"]
    assert again["radiation_mj"].tolist() == approx(written.tolist(), abs=0.051)


def test_a_stretch_that_is_no_date_is_named(measured):
    agrosolar.write(measured, "test.met")
    save(Path("test.met").read_text().replace("measured: 2001-01", "measured: 2001-00"), "bad.met")
    with pytest.raises(agrosolar.InputError, match=r'bad.met, line \d: "2001-00-01" is not a'):
        agrosolar.read("bad.met")

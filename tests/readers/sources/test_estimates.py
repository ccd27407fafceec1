"""Every place and value here is invented."""

import pandas as pd
import pytest

import agrosolar


@pytest.mark.parametrize("name", ["TEST.WTH", "test.met", "test.csv", "test.parquet"])
def test_in_our_own_output_only_measurements_count(measured, name):
    measured.loc[200:, "radiation_mj"] = None
    agrosolar.write(measured, name)
    again = agrosolar.convert(name)
    assert (again["radiation_source"] == "measured").equals(measured["radiation_mj"].notna())
    pd.testing.assert_series_equal(again["tmax_c"], measured["tmax_c"])

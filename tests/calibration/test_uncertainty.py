import numpy as np
import pandas as pd
import pytest

import agrosolar
from examples.invent import weather


def width(result):
    return result["radiation_high_mj"] - result["radiation_low_mj"]


def holds(result, radiation):
    return radiation.between(result["radiation_low_mj"], result["radiation_high_mj"])


@pytest.mark.parametrize("dropped", [[], ["sunshine_h"]])
def test_a_calibrated_interval_holds_nine_hidden_days_in_ten(dropped):
    table = weather(45, 2001, 12).drop(columns=dropped)
    hidden = table["date"].dt.year % 2 == 0
    shown = table.assign(radiation_mj=table["radiation_mj"].mask(hidden))
    result = agrosolar.convert(shown, latitude=45, add="uncertainty")
    assert 0.87 < holds(result, table["radiation_mj"])[hidden].mean() < 0.93
    assert width(result)[~hidden].isna().all()


def test_the_less_is_known_the_wider(measured, sunny):
    def mean_width(table, **options):
        return width(agrosolar.convert(table, add="uncertainty", **options)).mean()

    dark = sunny.drop(columns="sunshine_h")
    x = sunny["sunshine_h"] / agrosolar.day_length(45, sunny["date"])
    widths = [
        mean_width(sunny, calibration=agrosolar.calibrate(measured)),
        mean_width(sunny, calibration=agrosolar.calibrate(measured, model="sqrt")),
        mean_width(sunny),
        mean_width(dark.assign(cloud_okta=(8 * (1 - x)).round())),
        mean_width(dark),
    ]
    assert np.all(np.diff(widths) > 0)


@pytest.mark.parametrize("model", ["auto", "fao56", "hargreaves", "yinchuan"])
def test_every_estimated_or_filled_day_has_one(sunny, model):
    sunny.loc[300:310, "sunshine_h"] = np.nan
    holed = sunny.drop(index=[*range(500, 503), *range(900, 920)])
    result = agrosolar.convert(
        holed, model=model, add="uncertainty", max_gap=5, long_gaps="analogue"
    )
    assert len(result) == len(sunny)
    assert holds(result, result["radiation_mj"]).all()
    assert (result["radiation_low_mj"] >= 0).all()
    assert width(result)[900:920].min() > width(result)[920:940].max()


def test_asking_for_it_changes_no_estimate(measured):
    measured.loc[1000:, "radiation_mj"] = np.nan
    for options in ({}, {"model": "fao56"}, {"model": "linear"}, {"coastal": True}):
        plain = agrosolar.convert(measured, **options)
        with_interval = agrosolar.convert(measured, add="uncertainty", **options)
        pd.testing.assert_frame_equal(with_interval[plain.columns], plain)


def test_a_converted_table_keeps_its_estimates_and_gains_an_interval(measured):
    measured.loc[1000:, "radiation_mj"] = np.nan
    direct = agrosolar.convert(measured, model="fao56", add="uncertainty")
    agrosolar.write(agrosolar.convert(measured, model="fao56"), "out.parquet", add="uncertainty")
    columns = ["radiation_mj", "radiation_low_mj", "radiation_high_mj"]
    np.testing.assert_allclose(pd.read_parquet("out.parquet")[columns], direct[columns], atol=0.01)

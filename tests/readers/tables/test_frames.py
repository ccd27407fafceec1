"""A DataFrame gives what the file that pandas read it from gives. All values are invented."""

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import agrosolar
from tests.readers.invented import CSV, DAYS, HOURS, TABLE
from tests.support import dates, save

MINUTES = TABLE.assign(sunshine=HOURS * 60).to_csv(index=False)
FILES = {
    "a row of units": (MINUTES.replace("tmin\n", "tmin\n,min,C\n"), {}),
    "units as a level of headings": (
        MINUTES.replace("tmin\n", "tmin\n,min,C\n"),
        {"header": [0, 1]},
    ),
    "a title": ("Invented weather,,\nLatitude: 45.2,,\n" + CSV, {}),
    "decimal commas": (TABLE.to_csv(index=False, sep=";", decimal=","), {"sep": ";"}),
    "blanks around cells": (CSV.replace(",", " , "), {"dtype": str}),
    "an index of text with no name": (CSV.removeprefix("date"), {"index_col": 0}),
    "categories": (CSV, {"dtype": "category"}),
    "dates as numbers": (TABLE.to_csv(index=False, date_format="%Y%m%d"), {"dtype": float}),
    "a missing mark in the first row": (CSV.replace(",0.5,", ",***,", 1), {}),
}


@pytest.mark.parametrize("case", FILES)
def test_as_from_its_file(case):
    content, how = FILES[case]
    expected = agrosolar.read(save(content))
    table = agrosolar.read(pd.read_csv("in.csv", **how))
    assert dates(table) == dates(TABLE)
    pd.testing.assert_frame_equal(table.drop(columns="station"), expected.drop(columns="station"))


def test_durations_are_hours_of_sunshine():
    table = agrosolar.read(TABLE.assign(sunshine=pd.to_timedelta(HOURS, unit="h")))
    assert_allclose(table["sunshine_h"], HOURS)


def test_true_is_no_number():
    with pytest.raises(agrosolar.InputError, match='row 1: cannot read "True" as rain'):
        agrosolar.read(pd.DataFrame({"date": DAYS, "rain": True}))


def test_a_thousands_comma_follows_the_decimal_option():
    frame = pd.DataFrame({"date": DAYS, "radiation (kJ/m2)": "1,250"})
    assert_allclose(agrosolar.read(frame, decimal=",")["radiation_mj"], 0.00125)
    assert_allclose(agrosolar.read(frame, decimal=".")["radiation_mj"], 1.25)

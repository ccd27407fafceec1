"""Which column is read as what, and how its cells are read."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import agrosolar
from tests.readers.invented import CSV, headed
from tests.support import dates, run, save


@pytest.mark.parametrize("mark", ["", "NA", "n/a", "-", "***", "null", "-999", "-99.9", "#N/A"])
def test_missing_marks(mark):
    table = agrosolar.read(save(CSV.replace("0.5,-10.5", f"{mark},{mark}")))
    assert table[["sunshine_h", "tmin_c"]].isna().sum(axis=1).tolist() == [2] + [0] * 39


@pytest.mark.parametrize("above", ["", "Station 12 from 1951 to 2020\n", "ev ho nap max sut\n"])
def test_columns_by_number_need_no_known_heading(above):
    text = above + "2020  6   1 21.5\n2020  6   2 22.5 8.5\n2020  6   3      1.5\n"
    numbers = {"year": 1, "month": 2, "day": 3, "tmax": 4, "sunshine": 5}
    table = agrosolar.read(save(text), columns=numbers)
    assert dates(table) == ["2020-06-01", "2020-06-02", "2020-06-03"]
    assert_allclose(table[["tmax_c", "sunshine_h"]], [[21.5, np.nan], [22.5, 8.5], [np.nan, 1.5]])


def test_days_across_the_columns():
    rows = [f"2001,{month}," + ",".join(f"{d / 10}" for d in range(1, 32)) for month in (1, 2)]
    text = "\n".join(["year,month," + ",".join(map(str, range(1, 32))), *rows])
    with pytest.warns(agrosolar.InputWarning, match="3 values on impossible dates"):
        table = agrosolar.read(save(text, "sunshine.csv"))
    assert len(table) == 59
    assert_allclose(table["sunshine_h"], table["date"].dt.day / 10)


def test_dates_that_could_be_either_way_round_are_not_guessed():
    path = save("date,sunshine\n01/02/2020,5\n02/02/2020,6\n03/02/2020,7\n")
    with pytest.raises(agrosolar.InputError, match="--date-format"):
        agrosolar.read(path)
    assert dates(agrosolar.read(path, date_format="%d/%m/%Y"))[2] == "2020-02-03"


def test_two_digit_years_follow_the_sequence():
    text = "date,sunshine\n" + "".join(f"25/06/{year % 100:02},5\n" for year in range(1942, 2026))
    table = agrosolar.read(save(text + "26/06/25,5\n"))
    assert dates(table)[:: len(table) - 1] == ["1942-06-25", "2025-06-26"]


REFUSED = {
    "--column sunshine=HEADING": "date,snow\n2020-01-01,5\n",
    'line 3: "1999-02-30" is not a valid date': CSV.replace("1999-12-11", "1999-02-30"),
    'line 2: cannot read "o.5" as sunshine': CSV.replace(",0.5,", ",o.5,", 1),
    "not a known unit of sunshine": headed("date,sunshine (oktas),tmin"),
    "could each be sunshine": headed("date,sun,SSD"),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_what_is_not_understood_is_refused(cause):
    save(REFUSED[cause])
    message = run("convert in.csv --lat 45 -o out.csv", status=1).stderr
    assert "in.csv" in message and cause in message


def test_unreadable_cells_can_be_skipped_or_declared():
    path = save(CSV.replace(",0.5,", ",broken,", 1))
    for options in ({"skip_bad": True}, {"missing": "broken"}):
        assert agrosolar.read(path, **options)["sunshine_h"].count() == 39


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_huge_number_in_another_unit_is_refused_without_an_overflow():
    save("date,rain (in)\n2020-01-01,1e300\n2020-01-02,0\n")
    assert "line 2: rain is" in run("convert in.csv --lat 45 -o -", status=1).output


def test_a_station_that_is_written_once_holds_for_the_rows_below():
    rows = "".join(f"{name},2020-01-01,1\n,2020-01-02,2\n,2020-01-03,3\n" for name in "BA")
    table = agrosolar.read(save("station,date,sunshine\n" + rows))
    assert table["station"].tolist() == list("AAABBB")

"""Rows and files are joined into stations."""

import pytest
from numpy.testing import assert_allclose

import agrosolar
from tests.readers.invented import CSV, TABLE
from tests.support import save


def test_an_empty_column_of_stations_counts_as_none():
    assert agrosolar.read(save(TABLE.assign(station=""), "farm.csv"))["station"][0] == "farm"


def test_files_join_by_years_and_by_variables():
    save(TABLE.loc[:25, ["date", "sunshine"]], "s/early.csv")
    save(TABLE.loc[20:, ["date", "sunshine"]], "s/late.csv")
    save(TABLE[["date", "tmin"]], "s/cold.csv")
    table = agrosolar.read("s")
    assert_allclose(table[["sunshine_h", "tmin_c"]], TABLE[["sunshine", "tmin"]])


def test_a_repeated_date_merges_and_a_conflict_is_set_aside():
    table = agrosolar.read(save(CSV + "1999-12-10,0.5,-10.5\n1999-12-11,7,-10\n"))
    assert len(table) == 40 and table["sunshine_h"].isna().tolist()[:3] == [False, True, False]
    assert table["flags"][1] == "date repeated; sunshine conflicts on a repeated date"


def test_station_ids_keep_their_zeros_and_find_their_coordinates():
    save(TABLE.assign(station="00433"))
    save("Station;Lat;Lon\n433;52°28'N;13:24W\n", "list.csv")
    first = agrosolar.read("in.csv", stations="list.csv").iloc[0]
    assert (first["station"], first["longitude"]) == ("00433", -13.4)
    assert first["latitude"] == pytest.approx(52 + 28 / 60)

"""A second title or line of headings is followed or refused. All values are invented."""

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import agrosolar
from agrosolar.readers.tables import text
from tests.readers.invented import TABLE
from tests.support import save

EARLY = TABLE[:20].to_csv(index=False)
LATE = TABLE[20:].to_csv(index=False)
REORDERED = TABLE.loc[20:, ["date", "tmin", "sunshine"]].to_csv(index=False)
IN_MINUTES = TABLE[20:].assign(sunshine=TABLE["sunshine"] * 60).to_csv(index=False)
ONE_STATION = {
    "another order": EARLY + REORDERED,
    "the date last": EARLY + TABLE.loc[20:, ["tmin", "sunshine", "date"]].to_csv(index=False),
    "another unit": EARLY + IN_MINUTES.replace("sunshine", "sunshine (min)"),
    "a row of units": EARLY + IN_MINUTES.replace("tmin\n", "tmin\n,min,C\n"),
    "totals between": EARLY + "Total,70,\n\n" + LATE,
    "titles of years": "Year 1999\n" + EARLY + "\nYear 2000\n" + REORDERED,
}


@pytest.mark.parametrize("case", ONE_STATION)
def test_each_table_is_read_by_its_own_headings_under_the_first_title(case):
    table = agrosolar.read(save("Latitude: 45.2\n" + ONE_STATION[case]))
    assert_allclose(table[["sunshine_h", "tmin_c"]], TABLE[["sunshine", "tmin"]])
    assert set(table["latitude"]) == {45.2}


def test_a_sheet_and_a_dataframe_may_be_stacked_too():
    frame = pd.read_csv(save(EARLY + REORDERED))
    frame.to_excel("in.xlsx", index=False)
    for source in (frame, "in.xlsx"):
        assert_allclose(agrosolar.read(source)["sunshine_h"], TABLE["sunshine"])


def test_a_second_title_is_a_second_station():
    content = f"Station name: A\nLatitude: 45.2\n{EARLY}\nStation name: B\nLatitude: 30.1\n{LATE}"
    table = agrosolar.read(save(content))
    assert table.groupby(["station", "latitude"], observed=True).size().to_dict() == {
        ("A", 45.2): 20,
        ("B", 30.1): 20,
    }


@pytest.mark.parametrize(
    ("first", "second", "stations"),
    [
        ("Alpha", "Santa Ana", ["Alpha", "Santa Ana"]),
        ("Our records\nWeather at Alpha, 2000", "Weather at Bravo, 2000", ["Alpha", "Bravo"]),
        ("Alpha, January 2000", "Alpha, February 2000", ["in"]),
        ("Alpha", "Alpha (continued)", ["in"]),
    ],
)
def test_a_title_may_be_a_bare_name(first, second, stations):
    table = agrosolar.read(save(f"{first}\n{EARLY}\n{second}\n{LATE}"))
    assert sorted(set(table["station"])) == stations


def wth(station, latitude, headings, year):
    return (
        f"*WEATHER DATA : Invented\n\n@ INSI      LAT     LONG\n"
        f"  {station}{latitude:9.3f}    9.000\n"
        f"@DATE  {headings}\n{year}001   3.0   5.0\n{year}002   3.0   5.0\n"
    )


def test_a_second_header_in_a_dssat_file():
    content = wth("AAAA", 45, "SRAD  TMAX", 95) + wth("AAAA", 45, "TMAX  SRAD", 96)
    table = agrosolar.read(save(content + wth("0002", 30, "SRAD  TMAX", 96), "in.WTH"))
    table = table.dropna(subset="tmax_c")
    assert list(zip(table["station"], table["latitude"], table["tmax_c"], strict=True))[::2] == [
        ("0002", 30, 5),
        ("AAAA", 45, 5),
        ("AAAA", 45, 3),
    ]


def test_lines_keep_their_numbers():
    with pytest.raises(agrosolar.InputError, match='table 2, line 23: cannot read "o.5"'):
        agrosolar.read(save(EARLY + REORDERED.replace(",4.5\n", ",o.5\n", 1)))


@pytest.mark.parametrize(
    "rest",
    [
        REORDERED.replace("date,tmin,sunshine", "Datum,Tmin,Sonnenschein"),
        LATE.replace("date,sunshine,tmin", "Station name: B"),
        LATE.replace("date,sunshine,tmin", "Latitude: 30.1"),
    ],
    ids=["headings in another language", "a name alone", "a latitude alone"],
)
def test_what_cannot_be_followed_is_refused(rest):
    with pytest.raises(agrosolar.InputError, match="line 22: another table seems to begin"):
        agrosolar.read(save(EARLY + rest))


@pytest.mark.parametrize("chunk_bytes", [1, 300])
def test_other_headings_far_down_a_large_file_are_refused(chunk_bytes, monkeypatch):
    monkeypatch.setattr(text, "CHUNK_BYTES", chunk_bytes)
    monkeypatch.setattr("agrosolar.readers.files.limits.HEAD_BYTES", 200)
    with pytest.raises(agrosolar.InputError, match="line 22: another table seems to begin"):
        agrosolar.read(save(EARLY + REORDERED))

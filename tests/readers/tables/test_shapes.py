"""Tables that are not delimited text under one line of headings. All values are invented."""

import json
import re
import shlex

import pytest
from numpy import nan
from numpy.testing import assert_allclose

import agrosolar
from agrosolar.readers.tables import text
from tests.readers.invented import COLD, CSV, DAYS, HOURS, TABLE
from tests.support import dates, run, save

ISO = DAYS.strftime("%Y-%m-%d").tolist()
COLUMNS = {"date": ISO, "sunshine": HOURS.tolist(), "tmin": COLD.tolist()}
RECORDS = [dict(zip(COLUMNS, row, strict=True)) for row in zip(*COLUMNS.values(), strict=True)]
ROWS = list(zip(DAYS, HOURS, COLD, strict=True))


def fixed(pattern):
    return "".join(pattern.format(*row) + "\n" for row in ROWS)


def holds_the_table(table):
    assert dates(table) == ISO
    assert_allclose(table[["sunshine_h", "tmin_c"]], TABLE[["sunshine", "tmin"]])


SHAPES = {
    "records": json.dumps(RECORDS, indent=1),
    "records as text with decimal commas": re.sub(
        r"(-?\d+)\.(\d+)", r'"\1,\2"', json.dumps(RECORDS)
    ),
    "a record a line": "\n".join(map(json.dumps, RECORDS)),
    "pages of records": json.dumps(RECORDS[:9]) + json.dumps(RECORDS[9:]),
    "records under a key": json.dumps({"meta": {"pages": [1]}, "results": RECORDS}),
    "features": json.dumps({"features": [{"properties": record} for record in RECORDS]}),
    "arrays": json.dumps({"daily": COLUMNS, "hourly": {"time": ISO, "tmin": [0] * 40}}),
    "arrays with units": json.dumps(
        {"daily_units": {"sunshine": "min"}, "daily": COLUMNS | {"sunshine": list(HOURS * 60)}}
    ),
    "columns keyed by date": TABLE.drop(columns="date").set_axis(ISO).to_json(),
    "columns keyed by date, with units": json.dumps(
        {
            "properties": {
                "sunshine": dict(zip(ISO, HOURS * 60, strict=True)),
                "tmin": dict(zip(ISO, COLD, strict=True)),
            },
            "parameters": {"sunshine": {"units": "min"}, "tmin": {"units": "C"}},
        }
    ),
    "columns keyed by row number": TABLE.assign(date=ISO).to_json(),
    "units under an empty heading of dates": TABLE.assign(sunshine=HOURS * 60)
    .to_csv(index=False)
    .replace("date,sunshine,tmin", ",sunshine,tmin\n,min,C"),
    "rows keyed by date": TABLE.drop(columns="date").set_axis(ISO).to_json(orient="index"),
    "rows as arrays": TABLE.assign(date=ISO).to_json(orient="split"),
    "a minus sign touches": "date sunshine tmin\n" + fixed("{:%Y-%m-%d} {:.1f}{:5.1f}"),
    "digits touch": "YEAR MM DD  SUN  TMIN\n" + fixed("{0:%Y} {0:%m} {0:%d}{1:5.3f}{2:6.2f}"),
    "comments and remarks": "date        sun  tmin\n"
    + fixed("{:%Y-%m-%d} {:4.1f} {:5.1f}").replace("\n", " ! wet\n# 1 2\n! x\n", 9),
    "padded lines": CSV.replace("\n", "\0" * 30 + "\r\n") + "\x1a",
    "a padded end": CSV + "\0" * 3_000_000,
    "repeated headings": CSV.replace("\n2000-01-01", "\ndate,sunshine,tmin\n2000-01-01"),
    "a footer that names the station": CSV + "\nStation: invented\n",
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("chunk_bytes", [200, text.CHUNK_BYTES])
def test_the_same_table_comes_out(shape, chunk_bytes, monkeypatch):
    monkeypatch.setattr(text, "CHUNK_BYTES", chunk_bytes)
    holds_the_table(agrosolar.read(save(SHAPES[shape], "download")))


def test_each_place_in_json_has_its_own_coordinates():
    places = [{"latitude": degrees, "longitude": 9.5, "daily": COLUMNS} for degrees in (45.5, 30.5)]
    table = agrosolar.read(save(json.dumps(places), "in.json"))
    assert table["latitude"].value_counts().to_dict() == {45.5: 40, 30.5: 40}


def test_a_key_may_first_appear_in_a_late_record():
    records = [{"date": day, "tmin": 1} for day in ISO]
    records[-1]["sunshine"] = 5.5
    table = agrosolar.read(save(json.dumps(records), "in.json"))
    assert_allclose(table["sunshine_h"], [nan] * 39 + [5.5])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (json.dumps(RECORDS)[:-20], "line 1: the JSON is damaged or cut off"),
        (json.dumps(RECORDS).replace("1.5", '"x.5"', 1), 'record 2: cannot read "x.5"'),
        ("[]", "no array of records"),
        ("[" * 100_000, "nested too deeply"),
    ],
    ids=range(4),
)
def test_bad_json(content, message):
    with pytest.raises(agrosolar.InputError, match=message):
        agrosolar.read(save(content, "in.json"))


@pytest.mark.parametrize(
    ("content", "variables"),
    [
        (fixed('"A B",77,{0:%Y},{0:%m},{0:%d},{1},{2}'), "sunshine=6 --column tmin=7"),
        (fixed("5 358{0:%Y}{0.month:2}{0.day:2}{1:3.1f}{2:5.1f}"), "sun=14-16 --column tmin=17-21"),
        (fixed("Köln {0:%Y}{0.month:2}{0.day:2}{1:3.1f}{2:5.1f}"), "sun=14-16 --column tmin=17-21"),
    ],
    ids=["delimited", "fixed widths", "with an accent"],
)
def test_the_advice_for_a_table_without_headings_works(content, variables):
    save(content)
    message = " ".join(run("convert in.csv --lat 45 -o out.csv", status=1).stderr.split())
    advised = re.search(r"--column year=\S+ --column month=\S+ --column day=[\d-]+", message)[0]
    options = shlex.split(f"{advised} --column {variables.replace('sun=', 'sunshine=')}")
    run("convert in.csv --lat 45 -o out.csv", *options)
    holds_the_table(agrosolar.read("out.csv"))


def test_a_line_break_in_a_cell_of_the_first_row():
    table = agrosolar.read(save(TABLE.assign(station="Upper\nfield")[["station", *TABLE]]))
    holds_the_table(table)
    assert set(table["station"]) == {"Upper\nfield"}


def test_first_rows_of_null_are_not_the_headings():
    content = "Nome: INVENTADA\n\nDia da leitura;Brilho;\n2020-06-01;null;\n2020-06-02;8,5;\n"
    table = agrosolar.read(save(content), columns={"sunshine": 2})
    assert dates(table) == ["2020-06-01", "2020-06-02"]
    assert_allclose(table["sunshine_h"], [nan, 8.5])


@pytest.mark.parametrize("end", [",7.5,9", ",7.5,9.", ",7.5,", ",7.", ""])
def test_a_row_that_is_cut_off_is_left_out_and_told(end):
    with pytest.warns(agrosolar.InputWarning, match="line 41: the file ends in the middle"):
        table = agrosolar.read(save(CSV.removesuffix(",7.5,9.0\n") + end))
    assert dates(table) == ISO[:-1]


def test_a_last_row_that_is_like_others_needs_no_line_break():
    content = CSV.replace(".0\n", "\n").rstrip()
    holds_the_table(agrosolar.read(save(content)))

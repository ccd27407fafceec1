"""One invented table, in the many ways that people save it."""

import gzip
import io
import zipfile
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import agrosolar
from agrosolar.readers.files import limits
from tests.readers.invented import COLD, CSV, DAYS, HOURS, TABLE, headed
from tests.support import dates, run, save


def written(pattern):
    return TABLE.assign(date=DAYS.strftime(pattern)).to_csv(index=False)


def parts(**columns):
    return pd.DataFrame(columns).join(TABLE[["sunshine", "tmin"]]).to_csv(index=False)


def binary(write):
    write(stream := io.BytesIO())
    return stream.getvalue()


def zipped(stream):
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("folder/weather.csv", CSV)
        archive.writestr("README.txt", "About this download")


def xls(stream):
    sheet = (book := xlwt.Workbook()).add_sheet("weather")
    for row, cells in enumerate([TABLE.columns, *TABLE.itertuples(index=False)], 2):
        for column, cell in enumerate(cells):
            style = xlwt.easyxf(num_format_str="DD.MM.YYYY" if column == 0 else "General")
            sheet.write(row, column + 1, cell, style)
    book.save(stream)


FORMS = {
    "tabs": TABLE.to_csv(index=False, sep="\t"),
    "semicolons and decimal commas": TABLE.to_csv(index=False, sep=";", decimal=","),
    "quoted decimal commas": TABLE.to_csv(index=False, decimal=","),
    "all quoted, CRLF": TABLE.to_csv(index=False, quoting=1, lineterminator="\r\n"),
    "CR": CSV.replace("\n", "\r"),
    "aligned by spaces": TABLE.to_string(index=False),
    "title and notes": f"Invented weather\nSince 1999\n\n{CSV}\nSource: invented\nTotal,,\n",
    "empty rows and columns": "".join(f",{line},,\n,,,,,\n" for line in CSV.splitlines()),
    "no final line feed": CSV.rstrip(),
    "newest first": TABLE[::-1].to_csv(index=False),
    "BOM": CSV.encode("utf-8-sig"),
    "UTF-16": CSV.encode("utf-16"),
    "Latin-1": headed("Datum,Sonnenscheindauer (h),Tmin (°C)", "latin-1"),
    "cp932": headed("年月日,日照時間,最低気温", "cp932"),
    "cp949": headed("날짜,일조시간,최저기온", "cp949"),
    "GBK": headed("日期,日照时数,最低气温", "gbk"),
    "other spellings": headed("DATE, Sunshine (hours) ,Min. Temperature [°C]"),
    "units in headings": pd.DataFrame(
        {"date": DAYS, "Sunshine (min)": HOURS * 60, "Tmin (F)": COLD * 1.8 + 32}
    ).to_csv(index=False),
    **{
        pattern: written(pattern)
        for pattern in (
            *("%Y%m%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%m/%d/%y", "%d-%b-%Y", "%B %d, %Y"),
            *("%Y-%m-%dT06:00+01:00", "%d/%m/%Y 09:00", "%Y%j"),
        )
    },
    "spreadsheet day numbers": TABLE.assign(date=np.arange(40) + 36504).to_csv(index=False),
    "year, month, day": parts(Year=DAYS.year, Month=DAYS.month, Day=DAYS.day),
    "year and doy": parts(year=DAYS.year, doy=DAYS.day_of_year),
    "gzip": gzip.compress(CSV.encode()),
    "zip": binary(zipped),
    "xlsx": binary(
        lambda stream: TABLE.to_excel(stream, index=False, startrow=3, engine="openpyxl")
    ),
    "xls": binary(xls),
    "Parquet": binary(TABLE.set_index("date").astype("float32").to_parquet),
}


@pytest.mark.parametrize("form", FORMS)
def test_the_same_table_comes_out(form):
    table = agrosolar.read(save(FORMS[form], "download"))
    assert dates(table) == dates(TABLE)
    assert_allclose(table[["sunshine_h", "tmin_c"]], TABLE[["sunshine", "tmin"]], atol=1e-9)


BOMB = gzip.compress(CSV.encode() + b"2000-01-01,1,1\n" * 4_000_000)
REFUSED = {
    "the file is empty": "",
    'pass --stations "in.csv"': "ID,Name,Latd,Latm\n17,Invented,18,41\n",
    "is a list of stations": "Station,Since,Lat\n17,19500101,18.5\n18,19600101,19.5\n",
    "has no rows": "date,sunshine\n",
    "line 2: the row does not fit": CSV.replace("0.5,-10.5", "0,5,-10,5"),
    "not text": bytes(range(256)) * 9,
    "cannot be read": FORMS["gzip"][:-30],
    "not a readable workbook": FORMS["xls"][:900],
    "not readable Parquet": FORMS["Parquet"][:-30],
    "longer than 1 MB": CSV * 300 + "9" * (2 * limits.LINE_BYTES),
    "2,000 columns": CSV.replace("tmin", "tmin" + ",x" * limits.COLUMNS),
    "over 500 years": CSV + "1600-01-01,1,1\n2400-01-01,1,1\n",
    "unpacks to more than": BOMB,
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_bad_file_is_refused_with_its_name_and_the_cause(cause, tmp_path):
    save(REFUSED[cause])
    message = run("convert in.csv --lat 45 -o out.csv", status=1).stderr
    assert "in.csv" in message and cause in message
    assert [path.name for path in tmp_path.iterdir()] == ["in.csv"]


def table_or_our_error(content):
    with suppress(agrosolar.InputError):
        table = agrosolar.convert(save(content), latitude=45)
        assert len(table) and not (table["radiation_mj"] < 0).any()


SCRAPS = [
    b"",
    *(bytes([sign]) for sign in b'\0\n\r",;\t -.:/9eT\xff'),
    b"1e999",
    b"date",
    b"9" * 30,
]
edits = st.tuples(
    st.floats(0, 1), st.integers(0, 12), st.sampled_from(SCRAPS) | st.binary(max_size=4)
)


@settings(max_examples=600)
@given(st.sampled_from(list(FORMS)), st.lists(edits, min_size=1, max_size=4))
def test_a_damaged_file_gives_a_table_or_our_own_error(form, damage):
    content = FORMS[form] if isinstance(FORMS[form], bytes) else FORMS[form].encode()
    for place, cut, scrap in damage:
        at = int(place**3 * len(content))  # mostly near the headings
        content = content[:at] + scrap + content[at + cut :]
    table_or_our_error(content)


HEADINGS = "date year month day doy hour station name lat sunshine radiation tmax tmin rain value"
CELLS = ["", "0", "1", "12", "31", "99", "366", "2020", "-5", "1e30", "2020-02-29", "1/2/03", "x"]


@settings(max_examples=600)
@given(
    st.lists(
        st.sampled_from([*HEADINGS.split(), "flags", "radiation_source"]), min_size=1, max_size=6
    ),
    st.lists(st.lists(st.sampled_from(CELLS), min_size=2, max_size=6), max_size=5),
    st.sampled_from(",; "),
)
def test_any_small_table_gives_a_table_or_our_own_error(headings, rows, separator):
    table_or_our_error("\n".join(map(separator.join, [headings, *rows])))

"""The kernels that parse and format, against Python's own csv, float, date and format."""

import csv
import io
import os
import re
import subprocess
import sys
from datetime import date
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from agrosolar.kernels import NO_DAY, parse
from agrosolar.kernels.format import BLOCK, TRIMMED, WORD, ZEROS
from agrosolar.readers.tables.cells import TextCells
from agrosolar.readers.tables.chunks import Chunk
from agrosolar.readers.tables.layout import SPACES, Layout
from agrosolar.weather import sky
from agrosolar.writers.formatter import Field, lines
from tests.support import FARM, run, save

EPOCH = date(1970, 1, 1)
calendar_dates = st.dates(date(1600, 1, 1), date(2500, 12, 31))


def cells(rows):
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(rows)
    text = out.getvalue()
    return split(text, Layout(",", [""] * len(rows[0])))


def split(text, layout):
    chunk = Chunk(text.encode(), 1, text.count("\n"))
    return TextCells(chunk, layout, range(len(layout.headings)), ".")


@given(st.lists(st.tuples(*[st.text('ab,"\n é', max_size=18)] * 3), min_size=1, max_size=20))
def test_fields_are_split_as_the_csv_module_wrote_them(rows):
    table = cells(rows)
    for column in range(3):
        codes, words = table.texts(column)
        assert [words[code] for code in codes] == [row[column].strip() for row in rows]


@given(st.lists(st.text("0123456789.- x", max_size=12), min_size=1, max_size=40))
def test_plain_numbers_are_read_exactly_and_all_others_are_left(texts):
    texts = texts * 2  # the second time they are remembered
    plain = re.compile(r" *-?(\d+\.?\d*|\.\d+) *")
    expected = [float(t) if plain.fullmatch(t) else np.inf if t.strip() else np.nan for t in texts]
    assert_array_equal(cells([(text, "end") for text in texts]).numbers(0), expected)


@given(calendar_dates, st.lists(st.integers(0, 33), min_size=1))
def test_dates_of_a_month_and_days_that_it_lacks(month, days):
    def number(day):
        try:
            return (month.replace(day=day) - EPOCH).days
        except ValueError:
            return NO_DAY

    for pattern in ("{:%Y-%m}-{:02}", "{:%Y%m}{:02}", "{:%Y/%m}/{:02} 06:00", "{:%Y%m}{:02}13"):
        found = cells([(pattern.format(month, day), "") for day in days]).dates(0)
        assert found.tolist() == list(map(number, days))


@given(st.lists(st.text("ab1 \t\r", max_size=90), min_size=1, max_size=20))
def test_words_are_split_as_python_splits_them(lines):
    table = split("\n".join(lines) + "\n", Layout(SPACES, [""] * 3))
    rows = {number: line.split() for number, line in enumerate(lines, 1) if line.strip()}
    assert table.lines.tolist() == list(rows)
    assert (table.fit == parse.LONG).tolist() == [len(row) > 3 for row in rows.values()]
    for column in range(3):
        codes, words = table.texts(column)
        assert [words[code] for code in codes] == [[*row, "", ""][column] for row in rows.values()]


@pytest.mark.parametrize(
    ("cell", "day", "hours", "zone"),
    [
        ("2020-01-31 13:30", "2020-01-31", 13.5, np.nan),
        ("2020-01-31T13:30:00.250Z", "2020-01-31", 13.5, 0),
        ("2020-01-31T13:30:00+05:45", "2020-01-31", 13.5, 5.75),
        ("2020-01-31 13:30 -0330", "2020-01-31", 13.5, -3.5),
        ("2020-01-31T13", "2020-01-31", 13, np.nan),
        ("31.01.2020 24:00 UTC", "31.01.2020", 24, 0),
        ("1/31/20 1:30:00 PM", "1/31/20", 13.5, np.nan),
        ("1/31/20 12:30 am GMT+1", "1/31/20", 0.5, 1),
        ("2020013113", "20200131", 13, np.nan),
        ("20200131133000", "20200131", 13.5, np.nan),
        ("2020013113:30", "20200131", 13.5, np.nan),
        ("20200131:1330", "20200131", 13.5, np.nan),
        ("20200131T1330Z", "20200131", 13.5, 0),
        ("9:30", "", 9.5, np.nan),
        ("2020-01-31", "2020-01-31", np.nan, np.nan),
        ("1330", "1330", np.nan, np.nan),
        ("2020-01-31 25:00", "2020-01-31", np.nan, np.nan),
        ("2020-01-31 13:70", "2020-01-31", np.nan, np.nan),
        ("2020-01-31 13:30 CEST", "2020-01-31", np.nan, np.nan),
    ],
)
def test_times_of_day(cell, day, hours, zone):
    table = cells([(cell, "")])
    assert_array_equal(table.clock(0), [[hours * 3600], [zone]])
    assert table.date_texts(0).words == [day]


def test_the_interpreted_kernels_write_the_same_file():
    rows = FARM.read_text().splitlines()[:60]
    save("\n".join(rows) + "\n", "in/plain.csv")
    save("\n".join(f'"{row}'.replace(",", '",', 1) for row in rows) + "\n", "in/quoted.csv")
    save("\n".join(row.replace(",", "  ") for row in rows) + "\n", "in/aligned.txt")
    command = "convert in --lat 45 -o"
    run(command, "compiled.csv")
    subprocess.run(
        [sys.executable, "-m", "agrosolar", *command.split(), "interpreted.csv"],
        env=os.environ | {"NUMBA_DISABLE_JIT": "1"},
        check=True,
    )
    assert Path("interpreted.csv").read_text() == Path("compiled.csv").read_text()


@given(st.lists(calendar_dates, min_size=1))
def test_calendar(days):
    parts = sky.split_dates(np.array([(day - EPOCH).days for day in days]))
    expected = [(day.year, day.month, day.day, day.timetuple().tm_yday) for day in days]
    assert list(zip(*parts, strict=True)) == expected


@given(st.lists(st.integers(-(10**7), 10**7) | st.integers(-200, 200), min_size=1))
def test_numbers_are_written_as_python_writes_them(hundredths):
    values = np.resize(hundredths, len(hundredths) + 2 * BLOCK) / 100
    text = lines([Field(values, 2), Field(values, 2, 0, TRIMMED)], values.size, ";")
    assert text.decode().splitlines() == [f"{value:.2f};{value}" for value in values.tolist()]


def test_a_fine_number_does_not_get_the_text_of_the_hundredth_beside_it():
    values = np.tile(np.arange(-1500, 1500) / 10_000, 2)
    text = lines([Field(values, 4), Field(values, 4, 0, TRIMMED)], values.size, ";")
    assert text.decode().splitlines() == [f"{value:.4f};{value}" for value in values.tolist()]


def test_a_number_loses_decimals_to_fit_and_nan_is_blank():
    values = np.array([999.94, 1036.8, -10.54, -123.4, -0.04, np.nan])
    expected = ["999.9", " 1037", "-10.5", " -123", "  0.0", "     "]
    assert lines([Field(values, 1, 5)], 6).decode().splitlines() == expected


def test_words_and_zeros():
    words = Field(np.array([1, 0]), kind=WORD, words=[b"", b"longer than eight"])
    assert lines([words, Field(7, 0, 3, ZEROS)], 2, ",") == b"longer than eight,007\n,007\n"

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from agrosolar.jobs import report
from agrosolar.report import weather_page
from examples.invent import weather
from tests.report.pages import Page
from tests.support import run, save


def checked(table, options="", status=0):
    save(table)
    run(f"check in.csv --report page.html {options}", status=status)
    return Page("page.html")


def test_a_sound_station_has_every_section_and_loads_nothing(sunny):
    page = checked(sunny)
    assert page.headlines[0].startswith("Sound")
    assert page.texts("h2") == [
        "Calendar",
        "Sunshine",
        "Radiation",
        "Temperature",
        "Rain",
        "Yearly totals",
        "What was read as what",
        "For a paper's methods",
    ]
    assert "from sunshine (100%)" in page.text and "90% interval" in page.text
    assert ["sunshine", '"sunshine_h"', "h"] in page.rows
    assert all(address.startswith("data:image/png;base64,") for address in page.addresses)
    assert not page.texts("script")


def test_a_failing_pyranometer_makes_a_station_doubtful(measured):
    measured.loc[500:529, "radiation_mj"] /= 10
    page = checked(measured)
    assert page.headlines[0].startswith("Doubtful")
    assert "failed a check (30)" in page.text and "set aside" in page.texts("li")
    first, last = re.search(r"closer look: (\S+) to (\S+?)\b ", page.text).groups()
    assert first < "2002-05-16" < last


def test_radiation_that_is_doubted_but_kept_is_marked(measured):
    measured.loc[365:729, "radiation_mj"] = measured["radiation_mj"].shift()  # dated a day late
    page = checked(measured)
    assert page.headlines[0].startswith("Doubtful") and "doubted, but kept" in page.texts("li")


def test_one_bad_day_does_not(measured):
    measured.loc[500, "radiation_mj"] = 70
    page = checked(measured)
    assert page.headlines[0].startswith("Sound")
    assert "Only 1 day (under 0.1%) failed a check." in page.text


def test_a_station_with_nothing_to_estimate_from_is_doubtful(sunny):
    page = checked(sunny[:21][["date", "latitude", "rain_mm"]])
    assert page.headlines[0].startswith("Doubtful")
    assert "There is no radiation for 21 days (100%)." in page.text


def test_a_station_without_sunshine_is_weak_and_credits_its_model(sunny):
    page = checked(sunny[:365].drop(columns="sunshine_h"))
    assert page.headlines[0].startswith("Weak")
    assert "estimated without sunshine for 365 days (100%)" in page.text
    assert "The record has no sunshine." in page.text
    assert "estimated from temperature for 100% of the days" in page.texts("blockquote")[0]


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda table: table.drop(columns="latitude"), "there is no latitude"),
        (lambda table: table.assign(sunshine_h=table["sunshine_h"] * 10), "sunshine=0.1h"),
    ],
)
def test_a_station_that_fails_is_shown_as_it_was_read(sunny, spoil, cause):
    page = checked(spoil(sunny[:365]), status=1)
    assert page.headlines[0].startswith("Failed") and cause in page.text
    assert {"Calendar", "Sunshine", "What was read as what"} <= set(page.texts("h2"))
    assert not page.texts("blockquote")


def test_an_unreadable_file_gets_a_page_with_the_reason():
    save("nothing of use\n")
    result = run("check in.csv --report page.html", status=1)
    assert "The report is in page.html" in result.stderr
    page = Page("page.html")
    assert page.headlines[0].startswith("Failed") and "in.csv" in page.text


def monthly(table):
    months = table.resample("MS", on="date")
    means = (
        months[["sunshine_h", "tmax_c", "tmin_c"]].mean().assign(rain_mm=months["rain_mm"].sum())
    )
    return means.assign(year=means.index.year, month=means.index.month).round(1)


@pytest.mark.parametrize(
    ("latitude", "shape", "length"),
    [
        (45, lambda table: table[:1], "1 day"),
        (-33, lambda table: table[:21], "21 days"),
        (89.9, lambda table: table[["date", "sunshine_h"]][:365], "365 days"),
        (45, monthly, "48 months"),
        (45, lambda table: monthly(table)[:12].drop(columns="year"), "12 months"),
    ],
)
def test_records_of_other_shapes(latitude, shape, length):
    table = weather(latitude, 2001, 4).drop(columns="radiation_mj")
    page = checked(shape(table), f"--lat {latitude}")
    assert length in page.texts("dd") and "from sunshine (100%)" in page.text


@pytest.mark.parametrize("shape", [lambda table: table, monthly])
def test_yearly_totals_are_those_of_pandas(sunny, shape):
    page = checked(shape(sunny[: 3 * 365 + 200]), "--lat 45")
    years = sunny.groupby(sunny["date"].dt.year)[["sunshine_h", "rain_mm"]].sum()
    shown = {row[0]: row for row in page.rows}
    for year in (2001, 2002, 2003):
        cells = [float(cell.replace(",", "")) for cell in shown[str(year)][1:]]
        assert cells[0] == pytest.approx(years["sunshine_h"][year], rel=0.005)
        assert cells[3] == pytest.approx(years["rain_mm"][year], abs=1)
    assert "2004" not in shown


def test_convert_writes_the_same_file_and_says_how_it_was_made(sunny):
    sunny.loc[100:102, ["sunshine_h", "tmax_c", "tmin_c"]] = np.nan
    save(sunny[:365])
    run("convert in.csv --model rietveld --max-gap 5 -o plain.csv")
    run("convert in.csv --model rietveld --max-gap 5 -o out.csv --report page.html")
    assert Path("out.csv").read_bytes() == Path("plain.csv").read_bytes()
    (methods,) = Page("page.html").texts("blockquote")
    assert "“rietveld” (Rietveld" in methods and "2001-01-01 to 2001-12-31" in methods
    assert "radiation (3 days), Tmax (3 days) and Tmin (3 days)" in methods


def test_convert_keeps_an_interval_that_was_asked_for(sunny):
    save(sunny[:21])
    run("convert in.csv --add uncertainty -o out.csv --report page.html")
    assert pd.read_csv("out.csv")["radiation_low_mj"].notna().all()


def test_a_station_that_only_the_writer_refuses_has_failed(sunny):
    save(sunny[:21])
    run("convert in.csv -o TEST.WTH --report page.html", status=1)
    page = Page("page.html")
    assert page.headlines[0].startswith("Failed") and "--tav" in page.text


@pytest.mark.parametrize("threads", [1, 2])
def test_of_many_stations_the_doubtful_come_first_and_alone_in_full(sunny, monkeypatch, threads):
    monkeypatch.setattr(report, "DETAILED_STATIONS", 2)
    monkeypatch.setattr(weather_page, "_LISTED_ROWS", 20)
    stations = [sunny[:21].assign(station=f"S{n:02}", longitude=20 + n / 10) for n in range(30)]
    stations[25]["latitude"] = np.nan
    stations[28].loc[5, "tmax_c"] = -30
    page = checked(pd.concat(stations), f"--threads {threads}", status=3)
    assert page.headlines[0] == "2 of 30 stations need a look."
    assert page.texts("h2")[:2] == ["Where they lie", "Stations, the doubtful first"]
    assert [row[:2] for row in page.rows[:3]] == [
        ["1. S25", "failed"],
        ["2. S28", "doubtful"],
        ["3. S00", "sound"],
    ]
    assert page.texts("a") == ["S25", "S28"] and page.texts("h2").count("Calendar") == 2
    assert "Not listed: 10 sound." in page.text
    assert "for want of coordinates: 1 station" in page.text


def test_a_users_text_stays_text(sunny):
    name = '<b onclick="x">&amp; $x^$ 北京'
    table = sunny[:21].assign(station=name).rename(columns={"rain_mm": "<hr>"})
    page = checked(table)
    assert page.texts("h1") == page.texts("title") == [f"The weather of {name}"]
    assert "Not read: <hr>" in page.text and not page.texts("b") + page.texts("hr")


@pytest.mark.parametrize(
    ("command", "status"),
    [
        ("check in.csv --report in.csv", 1),
        ("convert in.csv -o out.csv --report ./in.csv", 1),
        ("evaluate in.csv -o out.csv --report in.csv", 1),
        ("convert in.csv -o out.csv --report out.csv", 2),
        ("convert in.csv -o out.csv --report .", 2),
    ],
)
def test_a_report_replaces_neither_input_nor_output(measured, command, status):
    before = save(measured[:60]).read_bytes()
    run(command, status=status)
    assert Path("in.csv").read_bytes() == before and not Path("out.csv").exists()


def test_matplotlib_is_imported_only_for_a_report(measured):
    save(measured[:60])
    code = (
        "import sys, agrosolar\n"
        "for job in agrosolar.check, agrosolar.convert, agrosolar.evaluate: job('in.csv')\n"
        "assert 'matplotlib' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)

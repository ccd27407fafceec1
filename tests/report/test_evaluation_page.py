import pandas as pd
import pytest

from tests.report.pages import Page
from tests.support import run, save


def test_the_page_leads_with_advice_and_folds_the_full_table_away(measured):
    save(measured)
    run("evaluate in.csv -o scores.csv --report page.html")
    page = Page("page.html")
    scores = pd.read_csv("scores.csv").set_index("model")["rmse"]
    assert page.headlines[0].startswith("Use ")
    assert f"is {scores.min():.2f} MJ" in page.headlines[0]
    assert f"{1 - scores.min() / scores['fao56']:.0%} below fao56" in page.headlines[0]
    short = page.texts("table")[0]
    assert short.count("auto") == 1 and "fao56" in short and "hargreaves" not in short
    assert "hargreaves" in page.texts("details")[0] and "p_pooled" in page.texts("details")[0]


def test_several_stations_open_on_an_overview_in_which_names_stay_text(measured):
    name = "<script>alert(1)</script> $x^$ 北京"
    year = measured[:365]
    lacking = year.assign(station="DARK").drop(columns="radiation_mj")
    save(pd.concat([year, year.assign(station=name), lacking]))
    run("evaluate in.csv --report page.html", status=3)
    page = Page("page.html")
    assert "over 2 stations" in page.headlines[0] and page.headlines[1] == "Not scored: 1 station."
    assert page.texts("h2")[0] == "Overview of 2 stations"
    assert name in page.texts("a") and not page.texts("script")
    assert all(address.startswith("data:image/png;base64,") for address in page.addresses)


@pytest.mark.parametrize("options", ["--monthly", "--model hargreaves --end 2001-01-20"])
def test_a_station_without_sunshine(measured, options):
    save(measured.drop(columns="sunshine_h"))
    run(f"evaluate in.csv --report page.html {options}")
    assert "hargreaves" in Page("page.html").texts("table")[0]

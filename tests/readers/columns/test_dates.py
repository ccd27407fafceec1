"""Every row gets its own day, or the file is refused."""

from datetime import datetime

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import agrosolar
from tests.readers.invented import CSV, DAYS, TABLE
from tests.support import dates, run, save

FORMATS = {
    "%d%m%Y": "%d%m%Y",
    "%m%d%y": "%m%d%y",
    "%Y-%d-%m": "%Y-%d-%m",
    "%j/%Y": "%j/%Y",
    "%d%b%Y": "%d%b%Y",
    "%H:%M %d|%m|%Y": "%H:%M %d|%m|%Y",
    "%Y%m%d:%H%M": "%Y%m%d:%H%M",
    "DD.MM.YYYY": "%d.%m.%Y",
    "%-d/%-m/%y": "%d/%m/%y",
}


@pytest.mark.parametrize("heading", ["date", "when"])
@pytest.mark.parametrize("given", FORMATS)
def test_any_format_that_the_user_gives(given, heading):
    written = TABLE.assign(date=DAYS.strftime(FORMATS[given])).rename(columns={"date": heading})
    assert dates(agrosolar.read(save(written), date_format=given)) == dates(TABLE)


def test_a_stated_format_of_hourly_rows():
    hours = pd.date_range("2001-07-01", periods=72, freq="h")
    path = save(pd.DataFrame({"date": hours.strftime("%d%m%Y %H:%M"), "temperature": hours.day}))
    table = agrosolar.read(path, date_format="%d%m%Y %H:%M").set_index("date")
    assert table.loc["2001-07-02", "tmin_c"] == 2


def test_a_stated_format_with_lost_zeros_foreign_months_or_seconds():
    for cell, pattern in (("1112020", "%d%m%Y"), ("01nov.2020", "%d%b.%Y"), ("1604210000", "%s")):
        table = agrosolar.read(save(f"date,sunshine\n{cell},5\n"), date_format=pattern)
        assert dates(table) == ["2020-11-01"]


@pytest.mark.parametrize(
    "option", ["--date-format %Q", "--date-format %d/%m", "--trust sunshin", "--utc-offset 330"]
)
def test_an_option_that_makes_no_sense_is_refused_before_reading(option):
    save(CSV)
    assert option.split()[1] in run(f"convert in.csv --lat 45 -o - {option}", status=2).stderr


def half_parsed(days, exchange):
    cells = []
    for day in days:
        month, number = (day.day, day.month) if exchange else (day.month, day.day)
        cells.append(datetime(day.year, month, number) if day.day <= 12 else f"{day:%d/%m/%Y}")
    return pd.DataFrame({"date": cells, "rain": np.arange(len(days))})


@pytest.mark.parametrize("exchange", [True, False])
@pytest.mark.parametrize("length", [40, 365])
def test_dates_of_which_a_spreadsheet_parsed_only_some(exchange, length):
    days = pd.date_range("2001-01-01", periods=length)
    half_parsed(days, exchange).to_excel("in.xlsx", index=False)
    table = agrosolar.read("in.xlsx")
    assert dates(table) == days.strftime("%Y-%m-%d").tolist()
    assert table["rain_mm"].tolist() == list(range(length))


def test_exchanged_days_and_months_show_in_iso_dates_too():
    days = pd.date_range("2001-01-01", periods=365)
    written = [f"{day:%Y-%d-%m}" if day.day <= 12 else f"{day:%Y-%m-%d}" for day in days]
    path = save(pd.DataFrame({"date": written, "rain": days.day}))
    with pytest.warns(agrosolar.InputWarning, match="put back"):
        assert agrosolar.read(path)["rain_mm"].tolist() == days.day.tolist()
    assert agrosolar.read(path, trust=["date"])["rain_mm"][:3].tolist() == [1, 1, 1]


def test_rows_sorted_by_the_day_of_the_month_are_not_exchanged():
    days = pd.date_range("2001-01-01", periods=365)
    given = pd.DataFrame({"date": days, "rain": days.day}).sort_values(["rain", "date"])
    assert agrosolar.read(save(given))["rain_mm"].tolist() == days.day.tolist()


@pytest.mark.parametrize(("zone", "offset"), [("Europe/Berlin", 1), ("Europe/London", 0)])
def test_local_midnights_that_are_written_in_utc(zone, offset):
    days = pd.date_range("2001-03-01", periods=40, tz=zone)  # summer time begins
    path = save(TABLE.assign(date=days.tz_convert("UTC").strftime("%Y-%m-%dT%H:%M:%SZ")))
    with pytest.warns(agrosolar.InputWarning, match="--utc-offset 1"):
        agrosolar.read(path)
    assert dates(agrosolar.read(path, utc_offset=offset)) == days.strftime("%Y-%m-%d").tolist()


def years_of_366_rows(spare_day, spare):
    rows = ["year,doy,rain"]
    for year in (1983, 1984):
        cells = [str(day.month) for day in pd.date_range(f"{year}-01-01", f"{year}-12-31")]
        if len(cells) == 365:
            cells.insert(spare_day - 1, spare)
        rows += [f"{year},{doy},{cell}" for doy, cell in enumerate(cells, 1)]
    return save("\n".join(rows))


@pytest.mark.parametrize(("spare_day", "spare"), [(60, "9988"), (60, ""), (366, ""), (366, "-99")])
def test_years_that_all_have_366_rows(spare_day, spare):
    table = agrosolar.read(years_of_366_rows(spare_day, spare))
    assert len(table) == 731
    assert_allclose(table["rain_mm"], table["date"].dt.month)


@pytest.mark.parametrize(
    ("spare_day", "options"),
    [(60, {"date_format": "366-day"}), (366, {"trust": ["date"], "skip_bad": True})],
)
def test_366_rows_that_do_not_show_the_spare_one_are_refused(spare_day, options):
    path = years_of_366_rows(spare_day, "0")
    with pytest.raises(agrosolar.InputError, match="--date-format 366-day.*--trust date"):
        agrosolar.read(path, skip_bad=True)
    table = agrosolar.read(path, **options)
    assert_allclose(table["rain_mm"], table["date"].dt.month)


@pytest.mark.parametrize("bad", ["2001-01-42", "", "#VALUE!"])
@pytest.mark.parametrize("station", ["Ann Arbor", "Source du Nil", "Max"])
def test_a_stations_name_does_not_make_a_bad_date_a_summary(station, bad):
    path = save(f"station,date,sunshine\n{station},2001-01-01,3\n{station},{bad},4\n")
    with pytest.raises(agrosolar.InputError, match="line 3"):
        agrosolar.read(path)


@pytest.mark.parametrize("row", ["Total,,7", "Mean,1991-2020,7", "A,Annual,7", "#A,2001-01-42,7"])
def test_summaries_and_comments_are_passed_over(row):
    assert len(agrosolar.read(save(f"station,date,sunshine\nA,2001-01-01,3\n{row}\n"))) == 1


def test_twelve_rows_with_no_month_are_january_to_december():
    path = save(pd.DataFrame({"Tmax": np.arange(12) + 10, "Sunshine": 5}))
    with pytest.warns(agrosolar.InputWarning, match="January to December"):
        table = agrosolar.read(path)
    assert table["month"].tolist() == list(range(1, 13))
    assert table["tmax_c"].tolist() == list(range(10, 22))


def test_a_year_and_month_that_are_written_once_hold_for_the_rows_below():
    rows = "2019,Dec,29,1\n,,30,2\n,,31,3\n2020,Jan,1,4\n,,2,5\n,Total,,15\n"
    table = agrosolar.read(save("year,month,day,sunshine\n" + rows))
    assert dates(table) == ["2019-12-29", "2019-12-30", "2019-12-31", "2020-01-01", "2020-01-02"]
    assert table["sunshine_h"].tolist() == [1, 2, 3, 4, 5]


def test_unix_times_of_local_midnights():
    save("date,sunshine\n1577887200,1\n1577973600,2\n1578060000,3\n")  # each at 14:00 UTC
    assert "pass --utc-offset 10" in run("convert in.csv --lat -27 -o out.csv").output
    assert dates(agrosolar.read("in.csv", utc_offset=10))[:2] == ["2020-01-02", "2020-01-03"]


@pytest.mark.parametrize(
    ("times", "days"),
    [
        (pd.date_range("1961-01-01", periods=4), 4),
        (pd.date_range("2020-01-01", periods=72, freq="h"), 3),
    ],
)
def test_unix_times_in_milliseconds(times, days):
    table = pd.DataFrame({"date": times.as_unit("ms").astype("int64"), "rain": 1})
    found = agrosolar.read(save(table.to_json(orient="records"), "in.json"), lat=5, utc_offset=0)
    assert found["date"].tolist() == list(pd.date_range(times[0], periods=days))
    assert found["rain_mm"].sum() == len(times)


@pytest.mark.parametrize(
    ("head", "row"),
    [("date", "{d}/{m}/{y}"), ("date", "{y}-{m:02}-{d:02}"), ("year,month,day", "{y},{m},{d}")],
)
def test_years_of_the_buddhist_era(head, row):
    rows = [row.format(y=2563, m=m, d=d) + ",5\n" for m, d in ((2, 28), (2, 29), (3, 1))]
    save(f"{head},sunshine\n" + "".join(rows))
    assert dates(agrosolar.read("in.csv")) == ["2020-02-28", "2020-02-29", "2020-03-01"]
    assert "Buddhist era" in run("convert in.csv --lat 14 -o out.csv").output
    save(f"{head},sunshine\n" + "".join(rows).replace("2563", "2020", 2))
    assert "not a valid date" in run("convert in.csv --lat 14 -o out.csv", status=1).output

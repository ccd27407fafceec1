"""Every place and value here is invented."""

import pytest

import agrosolar
from tests.readers.sources.expect import NONE, holds
from tests.support import save


def test_dly_with_a_value_that_failed_a_check():
    months = {"TMAX": ["  215  X", "  455 IX"], "TSUN": ["  510  X"], "SNOW": ["    9  X"]}
    rows = [
        f"USW00000001202006{element}" + "".join(days + ["-9999   "] * (31 - len(days)))
        for element, days in months.items()
    ]
    table = agrosolar.read(save("\n".join(rows), "in.dly"), end="2020-06-02")
    holds(table, station="USW00000001", tmax_c=[21.5, NONE], sunshine_h=[8.5, NONE])


@pytest.mark.parametrize(
    "headings, station",
    [("", "USW00000001,"), ("day,what,amount,a,b,c,d\n", "")],
    ids=["no headings", "a user's headings"],
)
def test_long(headings, station):
    rows = ["20200601,TMAX,215,,,W,2400", "20200601,PRCP,25,,,W,", "20200601,TMIN,300,,I,W,"]
    table = agrosolar.read(save(headings + "".join(f"{station}{row}\n" for row in rows)))
    holds(table, tmax_c=21.5, rain_mm=2.5, tmin_c=NONE)


def wide(*rows, headings="TMAX,TMIN,PRCP"):
    lines = [f"USW00000001,2020-06-0{day},{row}" for day, row in enumerate(rows, 1)]
    return save("\n".join([f"STATION,DATE,{headings}", *lines]))


@pytest.mark.parametrize(
    "rows",
    [
        ("250,100,127", "200,50,0"),
        ("25.0,10.0,12.7", "20.5,5.0,0.0"),
        ("77,50,0.50", "68,41,0.01"),
        ("77.0,50.0,0.5", "68.0,41.0,0.0"),
    ],
    ids=["tenths", "metric", "standard", "standard, saved again"],
)
def test_wide_in_each_system_of_units(rows):
    holds(agrosolar.read(wide(*rows)).head(1), tmax_c=25, tmin_c=10, rain_mm=12.7)


def test_units_that_the_values_do_not_show_are_asked_for():
    path = wide("35", "40", headings="TMAX")
    with pytest.raises(agrosolar.InputError, match="--unit tmax"):
        agrosolar.read(path)
    holds(agrosolar.read(path, units={"tmax": "0.1C"}), tmax_c=[3.5, 4])


def test_wide_with_flags():
    path = wide('25.5,",,W"', '45.5,",I,W"', headings="TMAX,TMAX_ATTRIBUTES")
    holds(agrosolar.read(path), tmax_c=[25.5, NONE])


def test_monthly():
    table = agrosolar.read(save("STATION,DATE,PRCP,TMAX,TSUN\nUSW00000001,2020-06,50.5,21.5,12600"))
    holds(table, month=6, sunshine_h=7, tmax_c=21.5, rain_mm=50.5)

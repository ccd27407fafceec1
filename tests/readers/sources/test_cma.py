"""Every place and value here is invented."""

from pathlib import Path

import pytest

import agrosolar
from tests.readers.sources.expect import NONE, holds
from tests.support import run, save


def element_file(element, rows, month="202006"):
    text = "".join(f"{row}\n" for row in rows)
    return save(text, f"china/SURF_CLI_CHN_MUL_DAY-{element}-{month}.TXT")


def days(*values, place="50001 3930 11615 100313"):
    return [f"{place} 2020  6 {day:2} {cells}" for day, cells in enumerate(values, 1)]


def test_the_elements_are_joined_and_their_codes_read():
    element_file("SSD-14032", days("85 0", "32766 8", "120 2"))
    element_file("TEM-12001", days("200 281 -12 0 0 0", "200 275 150 0 0 9", "200 270 160 0 1 0"))
    element_file("PRE-13011", days("0 0 32700 0 0 0", "0 0 31025 0 0 0", "5 7 32766 0 0 8"))
    element_file("RHU-13003", days("65 330 0 0", "70 41 0 0", "75 42 0 0"))
    element_file("WIN-11002", days(*(f"{v} 50 3 90 4 0 0 0 0 0" for v in (25, 1200, 30))))
    element_file("PRS-10004", days("10010 10020 10000 0 0 0"))
    table = agrosolar.read("china")
    holds(table, station="50001", latitude=39.5, longitude=116.25, elevation_m=31.3)
    holds(table, sunshine_h=[8.5, NONE, NONE], tmax_c=[28.1, 27.5, NONE], tmin_c=[-1.2, 15, 16])
    holds(table, rain_mm=[0, 2.5, NONE], humidity_pct=[65, 70, 75], wind_ms=[2.5, 20, 3])


@pytest.mark.parametrize(
    "written, latitude, longitude",
    [("523 1246", 52.05, 124.1), ("4006 849", 40.1, 84.15), ("930 11230", 9.5, 112.5)],
)
def test_minutes_without_their_zero(written, latitude, longitude):
    path = element_file("SSD-14032", days("85 0", place=f"50001 {written} 50"))
    holds(agrosolar.read(path), latitude=latitude, longitude=longitude)


def test_a_folder_of_months_becomes_a_dssat_file_for_each_station(sunny):
    year = sunny[sunny["date"].dt.year == 2001].set_index("date")
    tenths = (year[["sunshine_h", "tmax_c", "tmin_c", "rain_mm"]] * 10).round().astype(int)
    cells = {"SSD-14032": "{0} 0", "TEM-12001": "0 {1} {2} 0 0 0", "PRE-13011": "0 0 {3} 0 0 0"}
    for month, rows in tenths.groupby(tenths.index.month):
        for element, form in cells.items():
            lines = [
                f"{station} 4500 12000 1000 {day:%Y %m %d} {form.format(*values)}"
                for station in (50001, 50002)
                for day, *values in rows.itertuples()
            ]
            element_file(element, lines, f"2001{month:02}")
    run("convert china --to dssat -o out")
    files = list(Path("out").glob("*.WTH"))
    assert len(files) == 2
    holds(agrosolar.read(files[0]), latitude=45, tmax_c=(tenths["tmax_c"] / 10).tolist())


def test_the_newer_layout():
    text = """Station_Id_C Lat Lon Alti Year Mon Day SSH TEM_Max PRE_Time_2020 CLO_Cov_Avg
50001 39.5 116.25 31.3 2020 6 1 8.5 28.1 999990 25
50001 39.5 116.25 31.3 2020 6 2 999999 27.5 999702.5 100
"""
    table = agrosolar.read(save(text, "in.txt"))
    holds(table, station="50001", latitude=39.5, elevation_m=31.3, sunshine_h=[8.5, NONE])
    holds(table, rain_mm=[0, 2.5], cloud_okta=[2, 8], tmax_c=[28.1, 27.5])

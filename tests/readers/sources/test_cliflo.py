"""Every place and value here is invented."""

import agrosolar
from tests.readers.sources.expect import NONE, holds
from tests.support import dates, save


def test_daily_observations():
    text = """Station,Day(Local_Date),WSpd(m/s),WindRun(Km),Rain(mm),Tmax(C),Sun(Hrs),Rad(MJ/m2)
900,20200102:0000,7.5,172.8,-,23.5,8.5,21.5
"""
    table = agrosolar.read(save(text))
    assert dates(table) == ["2020-01-02"]
    holds(table, station="900", wind_ms=2, rain_mm=NONE, sunshine_h=8.5, radiation_mj=21.5)


def test_one_element_under_the_stations_place():
    text = """Station information:
Name,Agent Number,Network Number,Latitude (dec.deg),Longitude (dec.deg),Height (m)
Invented Ews,900,A00001,-41.25,174.75,20

Sunshine: Daily
Station,Date(NZST),Amount(Hrs),Period(Hrs),Freq
900,20200102:2259,8.5,24,D
"""
    holds(agrosolar.read(save(text)), latitude=-41.25, name="Invented Ews", sunshine_h=8.5)


def test_rows_that_begin_with_a_name_and_are_read_next_morning():
    text = """Station,Date(NZST),Tmax(C),Period(Hrs),Tmin(C),Period(Hrs),Freq
Invented Ews,20200102:0900,21.5,24,11.5,24,D
Invented Ews,20200103:0900,22.5,24,12.5,24,D
"""
    table = agrosolar.read(save(text))
    assert dates(table) == ["2020-01-02", "2020-01-03"]
    holds(table, station="Invented Ews", tmax_c=[22.5, NONE], tmin_c=[11.5, 12.5])

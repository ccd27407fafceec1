"""Real tables of no known source. The values were read off the files apart from agrosolar."""

import pandas as pd
import pytest

import agrosolar

IMGW = {"station": 1, "name": 2, "year": 3, "month": 4, "day": 5, "tmax": 6, "tmin": 8, "rain": 14}
INTA = {"year": "6-9", "month": "10-11", "day": "12-13"}
INTA |= {"tmax": "14-18", "tmin": "19-23", "rain": "24-28"}
# The options, and a row: its station (or None), its date and its values.
FILES = {
    "bangladesh/Daily_Max_Temp.csv": ({}, "Bogra", "1948-02-01", {"tmax_c": 28.3}),
    "bangladesh/Daily_Rainfall.csv": ({"skip_bad": True}, "Bogra", "1948-02-04", {"rain_mm": 4}),
    "niger/daily_niger_raw.csv": ({}, "Agades", "1972-04-15", {"sunshine_h": 9.3, "tmax_c": 39.4}),
    "other/NH0358.DAT": ({"columns": INTA}, None, "1951-01-01", {"tmin_c": 8.2, "rain_mm": 0}),
    "other/et_coagmet.txt": (
        {"units": {"radiation": "W/m2"}},
        "hyk02",
        "2020-01-01",
        {"radiation_mj": 5.45, "tmax_c": 9.4},
    ),
    "other/k_d_01_2019.csv": (
        {"columns": IMGW},
        "249180010",
        "2019-01-01",
        {"tmax_c": 4.6, "tmin_c": 0.2, "rain_mm": 7.8},
    ),
    "other/temp_data_2021.csv": ({}, None, "2021-01-02", {"rain_mm": 11.6, "tmax_c": -0.8}),
    "other/weatherAUS.csv": ({}, "Melbourne", "2017-06-25", {"tmax_c": 14.3}),
}


@pytest.mark.parametrize("name", FILES)
def test_it_gives_the_right_values(name, data):
    options, station, day, expected = FILES[name]
    table = agrosolar.read(data / "more" / name, station=station, **options)
    row = table.set_index("date").loc[pd.Timestamp(day)]
    assert {column: row[column] for column in expected} == pytest.approx(expected, abs=0.005)


def test_a_list_of_stations_in_degrees_and_minutes(data):
    folder = data / "more" / "niger"
    table = agrosolar.read(
        folder / "daily_niger_raw.csv", stations=folder / "stations_niger_raw.csv", station="Agades"
    )
    assert table["latitude"][0] == pytest.approx(16.983, abs=0.001)

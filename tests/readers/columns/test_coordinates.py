"""A coordinate is read whole, or not at all."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import agrosolar
from agrosolar.readers.columns.angles import read_angle
from agrosolar.readers.columns.title import read_title
from tests.readers.invented import CSV, TABLE
from tests.support import run, save

SOUTH = [
    *("-8.5", "8.5S", "8 30 S", "8.5 deg S", "8°30'00''S", "8.5 (S)", "8.5 Sur", "S 8.5"),
    *("8,5 S", "-8:30", "8°30′S", "8º30' Sul", "8.5 degrees south", "08-30S", "8d30m00sS"),
    *("8.5 S.L.", "-8.5 S", "8 deg 30 min S", "南纬8度30分"),
]


@pytest.mark.parametrize("text", SOUTH)
def test_ways_to_write_a_southern_latitude(text):
    assert read_angle(text, "latitude") == -8.5


@pytest.mark.parametrize("text", SOUTH[:-1])
@pytest.mark.parametrize("line", ["Latitude: {}", "# Lat {}, Lon 35 W", "Lat = {} Altitude = 9 m"])
def test_the_same_in_a_title(text, line):
    assert read_title(line.format(text)).site.latitude == -8.5


@pytest.mark.parametrize("text", ["8.5 W", "-8.5 N", "8 75 S", "8.5 30", "8.5 N S", "8.5 xyz", "S"])
def test_what_is_no_latitude(text):
    with pytest.raises(ValueError):
        read_angle(text, "latitude")


TITLES = {
    "South latitude: 8.5, West longitude: 35.2, Elevation: 10": [-8.5, -35.2, 10],
    "Latitud Sud: 8° 30'\nLongitud Oeste: 35° 12'\nAltitud: 10": [-8.5, -35.2, 10],
    "Station: Kano South Latitude: 8.5 Longitude: 35.2 Elevation: 10": [8.5, 35.2, 10],
    "Latitude (°S): 8.5\nLongitude (W): 35.2\nAltitude: 1 250 m": (-8.5, -35.2, 1250),
    "Latitude,8,30,S\nLongitude,35,12,W\nElevation (m),1250,,": (-8.5, -35.2, 1250),
    "Latitude;-8,5\nLongitude;-35,2\nAltitude;12,5": (-8.5, -35.2, 12.5),
    "Lat/Lon: -8.5, -35.2\nElevation: 1,250 m a.s.l.": (-8.5, -35.2, 1250),
    "At latitude 8.5 S and longitude 35.2 Oeste, elevation 1000 ft": (-8.5, -35.2, 304.8),
    "Location: Lat 52.139 Lon -4.570, 133 metres amsl": (52.139, -4.57, 133),
    "latitude = 27.5 (DECIMAL DEGREES) ! as surveyed": (27.5, np.nan, np.nan),
    "Longitude: 35.2 O\nAltitude: 1.250 m": (np.nan, np.nan, np.nan),
}


@pytest.mark.parametrize("title", TITLES)
def test_titles(title):
    site = read_title(title).site
    assert_allclose([site.latitude, site.longitude, site.elevation], TITLES[title])


def test_a_title_that_is_not_understood_is_quoted():
    save(f"Latitude: 8.5 etelä\n{CSV}")
    message = run("convert in.csv -o -", status=1).stderr
    assert '"8.5 etelä"' in message and "--lat" in message
    assert "etelä" not in run("convert in.csv -o - --lat -8.5").stderr


COLUMNS = [
    {"Latitude (°S)": 8.5, "Longitude (°W)": 35.2},
    {"Lat_S": "8°30'", "Lon_W": "35.2 W"},
    {"Latitude (y)": -8.5, "Longitude (degrees east)": -35.2},
    {"Latd": -8, "Latm": 30, "Longd": -35, "Longm": 12},
    {"lat_deg": 8, "lat_min": 30, "NS": "S", "lon (deg)": 35, "lon (min)": 12, "EW": "W"},
]


@pytest.mark.parametrize("columns", COLUMNS)
def test_columns_in_a_table_and_in_a_list_of_stations(columns):
    in_table = agrosolar.read(save(TABLE.assign(**columns)))
    save(TABLE[:1].assign(ID=17, Name="Agadez", **columns).iloc[:, 3:], "list.csv")
    listed = agrosolar.read(save(TABLE.assign(station=17)), stations="list.csv")
    for table in (in_table, listed):
        assert_allclose(table[["latitude", "longitude"]], [[-8.5, -35.2]] * len(TABLE))


def test_minutes_take_the_sign_of_zero_degrees():
    table = agrosolar.read(save(TABLE.assign(Latd="-0", Latm=30)))
    assert table["latitude"][0] == -0.5


@pytest.mark.parametrize("column", [{"Latitude (°S)": -8.5}, {"Latitude (DDMM)": -8.5}])
def test_an_unclear_latitude_is_refused_with_ways_out(column):
    save(TABLE.assign(**column))
    assert "--unit latitude=" in run("convert in.csv -o -", status=1).stderr
    for option in ({"units": {"latitude": "degrees"}}, {"latitude": -8.5}):
        assert agrosolar.read("in.csv", **option)["latitude"][0] == -8.5

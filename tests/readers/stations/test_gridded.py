"""An invented NASA POWER download beside invented stations."""

import numpy as np
import pandas as pd
import pytest

import agrosolar
from tests.support import dates, run, save

HEADER = """-BEGIN HEADER-
NASA/POWER CERES/MERRA2 Native Resolution Daily Data
Dates (month/day/year): 05/01/2001 through 07/31/2001
Location: Latitude  {}   Longitude {}
Elevation from MERRA-2: Average for 0.5 x 0.625 degree lat/lon region = 900.0 meters
The value for missing source data that cannot be computed or is outside of the sources: -999
Parameter(s):
ALLSKY_SFC_SW_DWN     CERES SYN1deg All Sky Surface Shortwave Downward Irradiance (MJ/m^2/day)
T2M_MAX               MERRA-2 Temperature at 2 Meters Maximum (C)
T2M_MIN               MERRA-2 Temperature at 2 Meters Minimum (C)
PRECTOTCORR           MERRA-2 Precipitation Corrected (mm/day)
-END HEADER-
"""


def download(latitude=45.25, longitude=7.1, name="POWER.csv", tmax=22.0):
    days = pd.date_range("2001-05-01", "2001-07-31")
    table = pd.DataFrame({"YEAR": days.year, "DOY": days.day_of_year})
    table["ALLSKY_SFC_SW_DWN"] = 17.0 + days.day / 10
    table = table.assign(T2M_MAX=tmax, T2M_MIN=9.0, PRECTOTCORR=1.5)
    return save(HEADER.format(latitude, longitude) + table.to_csv(index=False), name)


def station(**more):
    """June, without the row of the 11th, the sunshine of the 6th and the Tmax of the 3rd."""
    table = pd.DataFrame({"date": pd.date_range("2001-06-01", "2001-06-30")})
    table = table.assign(sunshine=np.arange(30) % 13.0, tmax=26.0, tmin=12.0, rain=0.0, **more)
    table.loc[5, "sunshine"] = table.loc[2, "tmax"] = np.nan
    return table.drop(index=10)


@pytest.mark.parametrize("order", [1, -1])
def test_a_download_fills_only_the_gaps_and_leaves_the_station_its_own(order):
    files = [save(station(latitude=45.2, longitude=7.0), "farm.csv"), download()][::order]
    table = agrosolar.convert(files)
    assert dates(table)[:: len(table) - 1] == ["2001-06-01", "2001-06-30"]
    assert set(table["station"]) == {"farm"} and set(table["latitude"]) == {45.2}
    assert np.flatnonzero(table["tmax_c"] == 22).tolist() == [2, 10]
    assert np.flatnonzero(table["rain_mm"]).tolist() == [10]
    assert table["flags"][2] == "tmax from gridded data"
    assert table["radiation_mj"][[5, 10]].tolist() == [17.6, 18.1]
    assert np.flatnonzero(table["radiation_source"] != "sunshine").tolist() == [5, 10]
    assert "measured" not in set(table["radiation_source"])
    assert not table["flags"].str.contains("conflict").any()


def test_what_was_filled_is_counted():
    save(station(), "farm.csv"), download()
    told = " ".join(run("convert farm.csv POWER.csv --lat 45.2 -o out.csv").stderr.split())
    assert "2 radiation, 2 tmax, 1 tmin, 1 rain" in told


def test_the_period_grows_only_when_asked():
    table = agrosolar.read([save(station()), download()], latitude=45.2, end="2001-07-10")
    assert dates(table)[:: len(table) - 1] == ["2001-06-01", "2001-07-10"]


def test_each_download_goes_to_the_nearest_station():
    places = {"N": 45.6, "S": 45.2}
    save(pd.concat([station(station=n, latitude=y, longitude=7) for n, y in places.items()]))
    files = ["in.csv", download(45.25, name="a.csv"), download(45.5, name="b.csv", tmax=21.0)]
    table = agrosolar.read(files)
    filled = table[table["date"] == "2001-06-03"]
    assert dict(zip(filled["station"], filled["tmax_c"], strict=True)) == {"N": 21, "S": 22}


def test_a_distant_download_is_told_and_fills_nothing_unless_trusted():
    files = [save(station(latitude=45.2, longitude=7.0), "farm.csv"), download(longitude=-7.0)]
    with pytest.warns(agrosolar.InputWarning, match=r"1,09\d km from the nearest"):
        table = agrosolar.read(files)
    assert table["station"].value_counts().to_dict() == {"POWER": 92, "farm": 29}
    assert len(agrosolar.read(files, trust=["station"])) == 30


def test_a_station_with_no_place_takes_the_downloads():
    with pytest.warns(agrosolar.InputWarning, match="place of POWER.csv"):
        table = agrosolar.read([save(station()), download()])
    assert set(table["latitude"]) == {45.25}

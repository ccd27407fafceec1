"""Every place and value here is invented."""

import pandas as pd
import pytest

import agrosolar
from tests.readers.sources.expect import NONE, holds
from tests.support import dates, save

HEADINGS = "DAY,IRRAD,TMIN,TMAX,VAP,WIND,RAIN,SNOWDEPTH"
either = pytest.mark.parametrize(
    "has_sunshine, irrad, expected",
    [(False, 21500, {"radiation_mj": 21.5}), (True, 8.5, {"sunshine_h": 8.5})],
)


@either
def test_csv(has_sunshine, irrad, expected):
    text = f"""## Site Characteristics
Station = 'Invented, Farm'
Longitude = 5.5; Latitude = 52; Elevation = 7; AngstromA = 0.2; HasSunshine = {has_sunshine}
## Daily weather observations
{HEADINGS}
20200601,{irrad},9.5,21.5,1.25,2.5,NaN,NaN
"""
    table = agrosolar.read(save(text))
    holds(table, name="Invented, Farm", latitude=52, longitude=5.5, elevation_m=7, **expected)
    holds(table, tmax_c=21.5, vapour_pressure_kpa=1.25, rain_mm=NONE)


@either
def test_excel(has_sunshine, irrad, expected):
    rows = [
        ["Site Characteristics"],
        ["Missing values", -77],
        ["Longitude", "Latitude", "Elevation", "AngstromA", "AngstromB", "HasSunshine"],
        [5.5, 52, 7, 0.2, 0.5, has_sunshine],
        HEADINGS.split(","),
        ["date", "kJ/m2/day or hours", "Celsius", "Celsius", "kPa", "m/sec", "mm", "cm"],
        [pd.Timestamp("2020-06-01"), irrad, -77, 21.5, 1.25, 2.5, 0, -77],
    ]
    pd.DataFrame(rows).to_excel("in.xlsx", header=False, index=False)
    holds(agrosolar.read("in.xlsx"), latitude=52, longitude=5.5, tmin_c=NONE, **expected)


@either
def test_cabo_years_are_one_station(has_sunshine, irrad, expected):
    angstrom = "0.2 0.5" if has_sunshine else "-0.2 -0.5"
    for year in (1999, 2000):
        text = f"""* Latitude: 10, which is only a comment
  5.5  52.0  7. {angstrom}
-999 {year} 150  1  1  1  1  1  3
   1 {year} 150  {irrad}  9.5  21.5  1.25  -99.  0.0
"""
        save(text, f"in/XX1.{year % 1000:03}")
    table = agrosolar.read("in")
    assert dates(table) == ["1999-05-30", "2000-05-29"]
    holds(table, station="XX1", latitude=52, longitude=5.5, tmin_c=9.5, wind_ms=NONE, **expected)

"""Every place and value here is invented."""

import agrosolar
from tests.readers.sources.expect import NONE, holds
from tests.support import dates, save


def test_knmi():
    table = agrosolar.read(
        save("""# STN         LON(east)   LAT(north)  ALT(m)      NAME
# 901         4.500       52.400      -1.50       Verzonnen aan Zee
# SQ        : Zonneschijnduur (in 0.1 uur)
# STN,YYYYMMDD,   FG,   TN,   TX,   SQ,    Q,   RH,   UG
  901,20200601,   45,  -12,  215,   -1,  612,   -1,   81
  901,20200602,     ,  101,  225,   85, 2150,   34,   70
""")
    )
    holds(table, latitude=52.4, longitude=4.5, elevation_m=-1.5, wind_height_m=10)
    holds(table, sunshine_h=[0, 8.5], rain_mm=[0, 3.4], tmin_c=[-1.2, 10.1], wind_ms=[4.5, NONE])
    holds(table, radiation_mj=[6.12, 21.5], humidity_pct=[81, 70])


def test_hourly():
    rows = [
        f"901,2020060{day},{hour},{10 * hour},55,{5 if 10 <= hour <= 15 else -1},9"
        for day in (1, 2)
        for hour in range(1, 25)
    ]
    table = agrosolar.read(save("\n".join(["# STN,YYYYMMDD,HH,T,TD,SQ,N", *rows])))
    assert dates(table) == ["2020-06-01", "2020-06-02"]
    holds(table, sunshine_h=3, tmax_c=24, tmin_c=1, dew_point_c=5.5, cloud_okta=8)

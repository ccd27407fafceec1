"""Every place and value here is invented."""

import agrosolar
from tests.readers.sources.expect import NONE, holds
from tests.support import save


def test_met_eireann():
    table = agrosolar.read(
        save("""Station Name: INVENTED POINT
Station Height: 12 M
Latitude:53.100  ,Longitude: -7.200

sun:    -  Sunshine duration (hours)

date,ind,maxtp,ind,mintp,ind,rain,wdsp,sun,glorad
01-jun-2020,0,19.5,0,8.5,2,0.0,10.0,8.5,2150
02-jun-2020,0,18.5,0,7.5,2,4.5, ,1.5,
""")
    )
    holds(table, latitude=53.1, longitude=-7.2, elevation_m=12, rain_mm=[0, 4.5])
    holds(table, radiation_mj=[21.5, NONE], wind_ms=[5.144444, NONE])

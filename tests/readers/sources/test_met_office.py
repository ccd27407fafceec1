"""Every place and value here is invented."""

import agrosolar
from tests.readers.sources.expect import NONE, holds
from tests.support import save


def test_met_office_monthly_totals():
    table = agrosolar.read(
        save("""Inventford
Location: 100000E 200000N, Lat 51.500 Lon -1.500, 50 metres amsl
Estimated data is marked with a * after the value.
   yyyy  mm   tmax    tmin      af    rain     sun
              degC    degC    days      mm   hours
   2020   1    8.5     2.5       4    60.5     ---
   2020   2    9.5*    1.5       9    30.5    87.0$ Moved to the hill
   2020   3   11.5     3.5       2    40.5   124.0#  Provisional
Site Closed
""")
    )
    holds(table, station="Inventford", latitude=51.5, elevation_m=50, month=[1, 2, 3])
    holds(table, sunshine_h=[NONE, 3, 4], tmax_c=[8.5, 9.5, 11.5])

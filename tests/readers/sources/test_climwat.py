"""Every place and value here is invented."""

import agrosolar
from tests.readers.sources.expect import holds
from tests.support import save


def test_twelve_months_in_the_south():
    rows = [f"  {20 + month}.0  10.0  70.0  172.8  6.50  15.00  3.00\n" for month in range(12)]
    text = '"Location 1","INVENTED",900,15.50,"S.L.",-47.50," 01"\n' + "".join(rows)
    table = agrosolar.convert(save(text, "in.pen"))
    holds(table, latitude=-15.5, longitude=-47.5, elevation_m=900, month=list(range(1, 13)))
    holds(table, sunshine_h=6.5, wind_ms=2, tmax_c=list(range(20, 32)), radiation_source="sunshine")

"""Every place and value here is invented."""

import agrosolar
from tests.readers.sources.expect import holds
from tests.support import save


def test_a_year():
    path = save("farm 2020 6 1 153 9.5 21.5 20.5 -999.9 2.5 3.0 12.5 410\n", "farm.2020")
    table = agrosolar.convert(path, latitude=45)
    holds(
        table, station="farm", tmin_c=9.5, radiation_mj=20.5, rain_mm=2.5, vapour_pressure_kpa=1.25
    )

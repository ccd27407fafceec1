"""Every place and value here is invented."""

import agrosolar
from tests.readers.sources.expect import NONE, holds
from tests.support import save


def test_meteoswiss():
    text = (
        "station/location;date;gre000d0;rre150d0;sre000d0;tre200dx\nINV;20200601;250;-;510;21.5\n"
    )
    holds(
        agrosolar.read(save(text)), station="INV", radiation_mj=21.6, sunshine_h=8.5, rain_mm=NONE
    )

"""Every place and value here is invented."""

import pytest

import agrosolar
from tests.readers.sources.expect import holds
from tests.support import save

CSV = """station,YYYY-MM-DD,daily_rain,daily_rain_source,radiation,radiation_source,metadata
900,2020-01-01,2.5,0,25.5,42,"name=INVENTED"
900,2020-01-02,0.0,25,21.5,42,"latitude= -27.50"
"""
TEXT = """"17701231" 365 31/12/1770 -99.9 999 -99.9 999
" * Patched Point data for station: 900 INVENTED        Lat: -27.50 Long: 151.25"
" "
Date       Day Date2      Rain   Srn  Radn   Ssl
(yyyymmdd)  () (ddmmyyyy)  (mm)  ()  (MJ/m2) ()
20200101     1  1-01-2020   2.5   0   25.5   42
20200102     2  2-01-2020   0.0  25   21.5   42
"""


@pytest.mark.parametrize("text", [CSV, TEXT], ids=["CSV", "text"])
def test_its_radiation_is_no_measurement(text):
    table = agrosolar.convert(save(text))
    holds(table, station="900", name="INVENTED", latitude=-27.5, rain_mm=[2.5, 0])
    holds(table, radiation_mj=[25.5, 21.5], radiation_source="filled")

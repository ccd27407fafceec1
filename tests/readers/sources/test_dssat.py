"""Every place and value here is invented."""

import agrosolar
from tests.readers.sources.expect import NONE, holds
from tests.support import dates, save


def test_dssat_with_flag_letters():
    text = """*WEATHER DATA : Invented
@ INSI      LAT     LONG  ELEV   TAV   AMP REFHT WNDHT
  INVE   29.500  -82.500    10  21.8  13.4   2.0   3.0
@DATE  SRAD  TMAX  TMIN  RAIN  WIND  SUNH
99365  12.5  21.0  -3.5  12.0 172.8   7.5
00001  10.5H 22.0   -99   0.0         5.5
"""
    table = agrosolar.convert(save(text, "INVE9902.WTH"))
    assert dates(table) == ["1999-12-31", "2000-01-01"]
    holds(table, station="INVE", latitude=29.5, tmin_c=[-3.5, NONE], wind_ms=[2, NONE])
    holds(table, radiation_source=["measured", "sunshine"], sunshine_h=[7.5, 5.5])

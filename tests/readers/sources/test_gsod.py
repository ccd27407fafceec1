"""NOAA's Global Surface Summary of the Day. All values are invented."""

import agrosolar
from tests.readers.sources.expect import NONE, holds
from tests.support import save


def test_units_codes_and_unreported_rain():
    content = (
        "STATION,DATE,LATITUDE,DEWP,WDSP,MXSPD,GUST,MAX,MIN,PRCP,PRCP_ATTRIBUTES,SNDP,FRSHTT\n"
        "00000099999,2020-01-01,12.5,50.0,3.6,9.9,999.9,86.0,68.0,0.50,G,999.9,010000\n"
        "00000099999,2020-01-02,12.5,50.0,3.6,9.9,999.9,9999.9,68.0,0.00,I,999.9,000000\n"
    )
    table = agrosolar.read(save(content))
    holds(table, tmax_c=[30, NONE], dew_point_c=10, wind_ms=1.852, rain_mm=[12.7, NONE])

"""Every place and value here is invented."""

import pytest

import agrosolar
from tests.readers.sources.expect import holds
from tests.support import save


@pytest.mark.parametrize(
    "text",
    [
        "STATIONS_ID;MESS_DATUM_BEGINN;MESS_DATUM_ENDE;MO_TX;MO_SD_S;eor\n"
        "77;20200601;20200630;21.5;210;eor",
        "station;termin;nat_abbr;sre000m0;tre200mx;tre2dymx\n1;20200601000000;INV;12600;30;21.5",
        "year,month,maxtp,mintp,mnmax,mnmin,sun\n2020,6,30,2,21.5,9,210",
        "date,maxtp,mintp,mnmax,mnmin,wdsp,sun\n2020-06-01,30,2,21.5,9,10,210",
        "Data Medicao;INSOLACAO TOTAL, MENSAL(h);TEMPERATURA MAXIMA MEDIA, MENSAL(°C);\n"
        "2020-06-30;210;21,5;",
    ],
    ids=["DWD", "MeteoSwiss", "Met Eireann", "Met Eireann by date", "INMET"],
)
def test_monthly_files_give_daily_means(text):
    holds(agrosolar.read(save(text)), year=2020, month=6, sunshine_h=7, tmax_c=21.5)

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


@pytest.mark.parametrize(
    "text",
    [
        "STATION,DATE,TMAX,PRCP,sunshine\nFarm,2020-06-01,25,3,8.5",
        "time,station,tmax,rr,sunshine\n2020-06-01,9,25,3,8.5",
        "fecha,tmax,prec,sunshine\n2020-06-01,25,3,8.5",
        "tanggal,tmax,rr,sunshine\n2020-06-01,25,3,8.5",
        "year,yday,srad,tmax,prcp,sunshine\n2020,153,21.5,25,3,8.5",
        "date,element,value\n2020-06-01,TMAX,25\n2020-06-01,PRCP,3",
    ],
)
def test_a_users_table_with_like_headings_is_no_source(text):
    holds(agrosolar.read(save(text)), tmax_c=25, rain_mm=3)


def test_measurements_beside_a_grids_column_stay_measurements():
    path = save("date,radiation,ALLSKY_SFC_SW_DWN\n2020-06-01,21.5,22.5\n")
    table = agrosolar.convert(path, latitude=45, columns={"radiation": "radiation"})
    holds(table, radiation_mj=21.5, radiation_source="measured")

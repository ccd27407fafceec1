"""Each known source, on a small file of its layout. Every place and value here is invented."""

import zipfile

import pandas as pd
import pytest
from pytest import approx

import agrosolar
from tests.support import dates, save

NONE = approx(float("nan"), nan_ok=True)


def holds(table, **expected):
    for column, values in expected.items():
        values = values if isinstance(values, list) else [values] * len(table)
        assert table[column].tolist() == [v if v is NONE else approx(v) for v in values], column


DWD = """STATIONS_ID;MESS_DATUM;QN_3;  FM; RSK; SDK; VPM; TXK; TNK;eor
         77;{};   10;   3.1;   1.5;  {};  12.5;   21.5;   -999;eor
         77;{};   10;  -999;   0.0; 6.200;  13.5;   22.5;   11.0;eor
"""
DWD_PLACE = """Stations_id;Stationshoehe;Geogr.Breite;Geogr.Laenge;von_datum;bis_datum;Stationsname
    77;   60.00; 51.1000;  9.1000;19500101;19991231;Erdachtstädt
    77;   64.00; 51.2000;  9.2000;20000101;        ;Erdachtstädt
"""


def test_dwd_zips_join_and_the_checked_series_wins():
    for name, rows in (("recent", (20200602, 9.9, 20200603)), ("old", (20200601, 5.1, 20200602))):
        with zipfile.ZipFile(f"{name}.zip", "w") as archive:
            archive.writestr("produkt_klima_tag_00077.txt", DWD.format(*rows))
            archive.writestr("Metadaten_Geographie_00077.txt", DWD_PLACE.encode("latin-1"))
    table = agrosolar.read("*.zip")
    holds(table, station="00077", name="Erdachtstädt", latitude=51.2, elevation_m=64)
    holds(table, sunshine_h=[5.1, 6.2, 6.2], vapour_pressure_kpa=[1.25, 1.35, 1.35])
    assert "sunshine conflicts" in table["flags"][1]


def test_dwd_solar_with_the_list_of_stations_beside_it():
    save(
        "STATIONS_ID;MESS_DATUM;QN_592;ATMO_STRAHL;FD_STRAHL;FG_STRAHL;SD_STRAHL;eor\n"
        "         77;20200601;    1;     -999;   812.00;  2150.00;    7.7;eor\n",
        "produkt_st_tag_00077.txt",
    )
    save(
        "Stations_id von_datum bis_datum Stationshoehe geoBreite geoLaenge Stationsname Land\n"
        "----------- --------- --------- ------------- --------- --------- ------------ ----\n"
        "00077 19500101 20201231             64     51.2000    9.2000 Bad Erdacht        Hessen\n",
        "ST_Tageswerte_Beschreibung_Stationen.txt",
    )
    table = agrosolar.read("produkt_st_tag_00077.txt")
    holds(table, latitude=51.2, longitude=9.2, radiation_mj=21.5, diffuse_mj=8.12, sunshine_h=7.7)


def test_knmi():
    table = agrosolar.read(
        save("""# STN         LON(east)   LAT(north)  ALT(m)      NAME
# 901         4.500       52.400      -1.50       Verzonnen aan Zee
# SQ        : Zonneschijnduur (in 0.1 uur)
# STN,YYYYMMDD,   FG,   TN,   TX,   SQ,    Q,   RH,   UG
  901,20200601,   45,  -12,  215,   -1,  612,   -1,   81
  901,20200602,     ,  101,  225,   85, 2150,   34,   70
""")
    )
    holds(table, latitude=52.4, longitude=4.5, elevation_m=-1.5, wind_height_m=10)
    holds(table, sunshine_h=[0, 8.5], rain_mm=[0, 3.4], tmin_c=[-1.2, 10.1], wind_ms=[4.5, NONE])
    holds(table, radiation_mj=[6.12, 21.5], humidity_pct=[81, 70])


def test_ecad_joins_elements_and_derived_radiation_is_no_measurement():
    head = "This is the blended series of station NOWHERE, INVENTED (STAID: 9).\n\n"
    elements = {
        "SS": [(1, 85, 0), (1, 40, 0), (1, 55, 1)],
        "QQ": [(2, 250, 0), (3, 200, 0), (2, -9999, 9)],
    }
    for name, rows in elements.items():
        body = "".join(f"{s:6},2020060{d},{v:5},{q:5}\n" for d, (s, v, q) in enumerate(rows, 1))
        save(f"{head} SOUID,    DATE,   {name}, Q_{name}\n{body}", f"e/{name}_STAID000009.txt")
    place = "INVENTED  ,XX,+46:15:00,-006:30:00, 420"
    save(f"STAID,STANAME   ,CN,      LAT,       LON,HGHT\n\n    9,{place}\n", "e/stations.txt")
    save(f"    9,     2,{place}, QQ1,1,2\n    9,     3,{place}, QQ6,1,2\n", "e/sources.txt")
    table = agrosolar.convert("e")
    holds(table, latitude=46.25, longitude=-6.5, sunshine_h=[8.5, 4, NONE])
    holds(table, radiation_source=["measured", "sunshine", "missing"])
    assert table["radiation_mj"][0] == approx(21.6) and "suspect" in table["flags"][2]


def test_meteoswiss():
    text = (
        "station/location;date;gre000d0;rre150d0;sre000d0;tre200dx\nINV;20200601;250;-;510;21.5\n"
    )
    holds(
        agrosolar.read(save(text)), station="INV", radiation_mj=21.6, sunshine_h=8.5, rain_mm=NONE
    )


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


def test_jma():
    text = """ダウンロードした時刻：2020/07/01 10:00:00

,架空,架空,架空,架空,架空,架空,架空
年月日,日照時間(時間),日照時間(時間),日照時間(時間),日照時間(時間),最高気温(℃),最高気温(℃),最高気温(℃)
,,現象なし情報,品質情報,均質番号,,品質情報,均質番号
2020/6/1,8.5,0,8,1,25.5,5,1
2020/6/2,1.5,0,4,1,24.5,8,1
"""
    table = agrosolar.read(save(text, encoding="cp932"))
    holds(table, station="架空", sunshine_h=[8.5, NONE], tmax_c=[25.5, 24.5])


def test_inmet():
    table = agrosolar.read(
        save("""Nome: INVENTADA
Codigo Estacao: 80000
Latitude: -19.5
Longitude: -43.5
Altitude: 900.5

Data Medicao;INSOLACAO TOTAL, DIARIO(h);PRECIPITACAO TOTAL, DIARIO(mm);
2020-06-01;,5;null;
2020-06-02;8,5;12,5;
""")
    )
    holds(table, station="80000", latitude=-19.5, elevation_m=900.5)
    holds(table, sunshine_h=[0.5, 8.5], rain_mm=[NONE, 12.5])


def test_inmet_with_two_rows_a_day():
    table = agrosolar.read(
        save("""Estação           : INVENTADA - MG (OMM: 80000)
Latitude  (graus) : -19.5
Altitude  (metros): 900.50
--------------------
Estacao;Data;Hora;Precipitacao;TempMaxima;TempMinima;Insolacao;
80000;01/06/2020;0000;;25.5;;8.5;
80000;01/06/2020;1200;2.5;;12.5;;
80000;02/06/2020;0000;;24.5;;1.5;
80000;02/06/2020;1200;0;;11.5;;
""")
    )
    assert dates(table) == ["2020-06-01", "2020-06-02"] and "flags" not in table
    holds(table, latitude=-19.5, elevation_m=900.5, sunshine_h=[8.5, 1.5], tmin_c=[12.5, 11.5])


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


def test_apsim():
    text = """[weather.met.weather]
latitude = -27.5 (DECIMAL DEGREES)
tav = 19.5 (oC) ! invented
year day radn maxt mint rain vp
() () (MJ/m^2) (oC) (oC) (mm) (hPa)
2020 366 25.5 31.0 18.5 2.0 21.5
"""
    table = agrosolar.read(save(text, "in.met"))
    assert dates(table) == ["2020-12-31"]
    holds(table, latitude=-27.5, radiation_mj=25.5, vapour_pressure_kpa=2.15)


@pytest.mark.parametrize("name", ["TEST.WTH", "test.met", "test.csv", "test.parquet"])
def test_in_our_own_output_only_measurements_count(measured, name):
    measured.loc[200:, "radiation_mj"] = None
    agrosolar.write(measured, name)
    again = agrosolar.convert(name)
    assert (again["radiation_source"] == "measured").equals(measured["radiation_mj"].notna())
    pd.testing.assert_series_equal(again["tmax_c"], measured["tmax_c"])

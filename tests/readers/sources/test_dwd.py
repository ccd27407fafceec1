"""Every place and value here is invented."""

import zipfile

import agrosolar
from tests.readers.sources.expect import holds
from tests.support import save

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


def test_the_wind_is_at_the_latest_height_of_the_mast():
    save(
        "Stations_ID;Stationsname;Laenge;Breite;Stationshoehe [m];Geberhoehe [m];Von;Bis;eor;\n"
        "77;Erdacht;;;;;19500101;19591231;eor;\n77;Erdacht;9.2;51.2;64;18.5;19600101;;eor;\n",
        "Metadaten_Geraete_Windgeschwindigkeit_00077.txt",
    )
    path = save(DWD.format(20200601, 5.1, 20200602), "produkt_klima_tag_00077.txt")
    holds(agrosolar.read(path), station="00077", wind_height_m=18.5)

"""National services whose files need no more than a declaration."""

import re
from dataclasses import replace

from agrosolar.readers.sources.source import Source
from agrosolar.readers.tables.table import Table
from agrosolar.weather.record import Site


def _dwd_rank(table: Table) -> float:
    """The historical series is checked, and the recent one that overlaps it is not."""
    digits = [cell for cell in table.sample[0] if re.fullmatch(r"\d{8}", cell)]
    return -float(digits[0]) if digits else 0


DWD = Source(
    "DWD",
    r"HEADINGS: stations_id mess_datum ",
    (
        ("station", "STATIONS_ID", ""),
        ("date", "MESS_DATUM", ""),
        ("sunshine", "SD_STRAHL|SDK|SONNENSCHEINDAUER", "h"),
        ("radiation", "FG_STRAHL|GLOBAL_KW_J", "J/cm2"),
        ("diffuse", "FD_STRAHL|DIFFUS_HIMMEL_KW_J", "J/cm2"),
        ("tmax", "TXK|LUFTTEMPERATUR_MAXIMUM", "C"),
        ("tmin", "TNK|LUFTTEMPERATUR_MINIMUM", "C"),
        ("rain", "RSK|RS|NIEDERSCHLAGSHOEHE", "mm"),
        ("humidity", "UPM|REL_FEUCHTE", "percent"),
        ("vapour_pressure", "VPM|DAMPFDRUCK", "hPa"),
        ("wind", "FM|WINDGESCHWINDIGKEIT", "m/s"),
    ),
    missing=(-999,),
    wind_height=10,
    station_digits=5,
    station_list=r"Metadaten_Geographie.*\.txt|Beschreibung_Stationen|Stationsmetadaten.*\.txt",
    rank=_dwd_rank,
)
DWD_MONTHLY = replace(
    DWD,
    name="DWD monthly",
    signature=r"HEADINGS: stations_id mess_datum_beginn .* mo_",
    columns=(
        ("station", "STATIONS_ID", ""),
        ("date", "MESS_DATUM_BEGINN", ""),
        ("sunshine", "MO_SD_S", "h/month"),
        ("tmax", "MO_TX", "C"),
        ("tmin", "MO_TN", "C"),
        ("rain", "MO_RR", "mm"),
    ),
    monthly=True,
)


def _knmi_sites(table: Table) -> list[Site]:
    rows = re.findall(
        r"^#? *(\d{3}):? +(-?[\d]+\.\d+) +(\d+\.\d+) +(-?\d+\.\d+) +(.*)$", table.preamble, re.M
    )
    return [
        Site(n, name.strip(), float(lat), float(lon), float(z)) for n, lon, lat, z, name in rows
    ]


KNMI = Source(
    "KNMI",
    r"HEADINGS: stn yyyymmdd ",
    (
        ("station", "STN", ""),
        ("date", "YYYYMMDD", ""),
        ("sunshine", "SQ", "0.1h"),
        ("radiation", "Q", "J/cm2"),
        ("tmax", "TX", "0.1C"),
        ("tmin", "TN", "0.1C"),
        ("rain", "RH|RD", "0.1mm"),
        ("humidity", "UG", "percent"),
        ("wind", "FG", "0.1m/s"),
    ),
    zero={"sunshine": -1, "rain": -1},
    wind_height=10,
    sites=_knmi_sites,
)

_SWISS_KEYS = (
    ("station", "nat_abbr|station_abbr", ""),
    ("station", "station/location|stn|station", ""),
    ("date", "date|termin|time|reference_timestamp", ""),
)
METEOSWISS = Source(
    "MeteoSwiss",
    r"HEADINGS:.* ([sg]re000|tre200|rre150|rka150)d. ",
    (
        *_SWISS_KEYS,
        ("sunshine", "sre000d0", "min"),
        ("sunshine", "su2000d0", "h"),
        ("radiation", "gre000d0", "W/m2"),
        ("diffuse", "ods000d0", "W/m2"),
        ("tmax", "tre200dx", "C"),
        ("tmin", "tre200dn", "C"),
        ("rain", "rre150d0", "mm"),
        ("rain", "rka150d0", "mm"),
        ("humidity", "ure200d0", "percent"),
        ("vapour_pressure", "pva200d0", "hPa"),
        ("wind", "fkl010d0", "m/s"),
        ("wind", "fu3010d0", "km/h"),
    ),
    wind_height=10,
)
METEOSWISS_MONTHLY = Source(  # its tre200mx and tre200mn are the month's extremes, not means
    "MeteoSwiss monthly",
    r"HEADINGS:.* ([sg]re000|tre200|rre150)m. ",
    (
        *_SWISS_KEYS,
        ("sunshine", "sre000m0", "min/month"),
        ("radiation", "gre000m0", "W/m2"),
        ("tmax", "tre2dymx", "C"),
        ("tmin", "tre2dymn", "C"),
        ("rain", "rre150m0", "mm"),
        ("humidity", "ure200m0", "percent"),
        ("vapour_pressure", "pva200m0", "hPa"),
        ("wind", "fkl010m0", "m/s"),
    ),
    monthly=True,
    wind_height=10,
)

MET_EIREANN = Source(
    "Met Eireann",
    r"HEADINGS: date (?=.*maxtp )(?=.*(ind|gmin|wdsp|glorad|g_rad) )"
    r"|station height.*HEADINGS: date ind ",
    (
        ("date", "date", ""),
        ("sunshine", "sun", "h"),
        ("radiation", "glorad|g_rad", "J/cm2"),
        ("tmax", "maxtp?", "C"),
        ("tmin", "mintp?", "C"),
        ("rain", "rain", "mm"),
        ("wind", "wdsp", "knots"),
    ),
    wind_height=10,
)
MET_EIREANN_MONTHLY = Source(  # its maxtp and mintp are the month's extremes, not means
    "Met Eireann monthly",
    r"HEADINGS:(?=.* mnmax )(?=.* mnmin )",
    (
        ("date", "date", ""),
        ("year", "year", ""),
        ("month", "month", ""),
        ("sunshine", "sun", "h/month"),
        ("tmax", "mnmax", "C"),
        ("tmin", "mnmin", "C"),
        ("rain", "rain", "mm"),
    ),
    monthly=True,
)


def _met_office_site(table: Table) -> list[Site]:
    name = (re.findall(r"^[^\s(]+(?: [^\s(]+)*", table.preamble) or [""])[0]
    return [Site(name, name)]


MET_OFFICE = Source(
    "Met Office monthly",
    r"HEADINGS: yyyy mm tmax tmin af rain ",
    (
        ("year", "yyyy", ""),
        ("month", "mm", ""),
        ("sunshine", "sun", "h/month"),
        ("tmax", "tmax", "C"),
        ("tmin", "tmin", "C"),
        ("rain", "rain", "mm"),
    ),
    monthly=True,
    usable_marks=r"[*#$a]+",
    sites=_met_office_site,
)


def _inmet_site(table: Table) -> list[Site]:
    return [Site(code) for code in re.findall(r"Codigo Estacao: *(\w+)", table.preamble, re.I)]


INMET = Source(
    "INMET",
    r"HEADINGS: data medicao ",
    (
        ("date", "Data Medicao", ""),
        ("sunshine", r"INSOLACAO TOTAL, DIARI.*", "h"),
        ("tmax", r"TEMPERATURA MAXIMA, DIARI.*", "C"),
        ("tmin", r"TEMPERATURA MINIMA, DIARI.*", "C"),
        ("rain", r"PRECIPITACAO TOTAL, DIARI.*", "mm"),
        ("humidity", r"UMIDADE RELATIVA DO AR, MEDIA DIARI.*", "percent"),
        ("wind", r"VENTO, VELOCIDADE MEDIA DIARI.*", "m/s"),
    ),
    missing=(-9999,),
    wind_height=10,
    sites=_inmet_site,
)
INMET_MONTHLY = replace(
    INMET,
    name="INMET monthly",
    signature=r"HEADINGS: data medicao .*mensal",
    columns=(
        ("date", "Data Medicao", ""),
        ("sunshine", r"INSOLACAO TOTAL, MENSAL.*", "h/month"),
        ("tmax", r"TEMPERATURA MAXIMA MEDIA, MENSAL.*", "C"),
        ("tmin", r"TEMPERATURA MINIMA MEDIA, MENSAL.*", "C"),
        ("rain", r"PRECIPITACAO TOTAL, MENSAL.*", "mm"),
    ),
    monthly=True,
)
INMET_OLD = replace(  # a day's values are shared between its rows of 00 and 12 UTC
    INMET,
    name="INMET, older BDMEP layout",
    signature=r"HEADINGS: estacao data hora (?=.*(insolacao|tempmaxima) )",
    columns=(
        ("station", "Estacao", ""),
        ("date", "Data", ""),
        ("sunshine", "Insolacao", "h"),
        ("tmax", "TempMaxima", "C"),
        ("tmin", "TempMinima", "C"),
        ("rain", "Precipitacao", "mm"),
        ("humidity", "Umidade Relativa Media", "percent"),
        ("wind", "Velocidade do Vento Media", "m/s"),
    ),
    date_format="%d/%m/%Y",
    split_days=True,
)

GEOSPHERE = Source(
    "GeoSphere Austria",
    r"HEADINGS: time station .*(tlmax|so_h) ",
    (
        ("station", "station", ""),
        ("date", "time", ""),
        ("sunshine", "so_h", "h"),
        ("radiation", "cglo_j", "J/cm2"),
        ("tmax", "tlmax", "C"),
        ("tmin", "tlmin", "C"),
        ("rain", "rr", "mm"),
        ("humidity", "rf_mittel", "percent"),
        ("wind", "vv_mittel", "m/s"),
    ),
    zero={"rain": -1},
    wind_height=10,
)

HONG_KONG = Source(  # a file for each element, which its title names
    "Hong Kong Observatory",
    r"HEADINGS: .*value .*data completeness",
    words={"Trace": 0.0},
    quality=lambda table, column: column + 1,
    usable_quality=("C",),
)

SOURCES = (
    DWD,
    DWD_MONTHLY,
    KNMI,
    METEOSWISS,
    METEOSWISS_MONTHLY,
    MET_EIREANN_MONTHLY,
    MET_EIREANN,
    MET_OFFICE,
    INMET_MONTHLY,
    INMET,
    INMET_OLD,
    GEOSPHERE,
    HONG_KONG,
)

"""Deutscher Wetterdienst: the files of its Climate Data Center."""

import re
from dataclasses import replace

from agrosolar.readers.sources.source import Source
from agrosolar.readers.tables.table import Table


def _rank(table: Table) -> float:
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
    rank=_rank,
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
SOURCES = (DWD, DWD_MONTHLY)

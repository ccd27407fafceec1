"""Météo-France: the open files of each department, and the same data from its API."""

from dataclasses import replace

from agrosolar.readers.sources import codes, survey
from agrosolar.readers.sources.source import Source
from agrosolar.readers.tables.table import Table

_STATION = "NUM_POSTE|POSTE"
_DATE = "AAAAMM(JJ(HH)?)?|DATE"
_KEYS = (
    ("station", _STATION, ""),
    ("name", "NOM_USUEL", ""),
    ("latitude", "LAT", ""),
    ("longitude", "LON", ""),
    ("elevation", "ALTI", "m"),
    ("date", _DATE, ""),
)
_OVERSEAS = ("97", "98")  # how the numbers of their stations begin


def _quality(table: Table, column: int) -> int | None:
    return survey.column_of(table, f"Q{table.headings[column]}")


def _date_digits(table: Table) -> int:
    """The API heads every date DATE, so only a date's length tells the time step."""
    dates = survey.first_cells(table, _DATE)
    return len(dates[0]) if dates and dates[0].isdecimal() else 0


def _if_monthly(source: Source, table: Table) -> Source | None:
    return source if _date_digits(table) == len("AAAAMM") else None


def _if_hourly(source: Source, table: Table) -> Source | None:
    """The clock is UTC on the mainland, and local overseas."""
    if _date_digits(table) != len("AAAAMMJJHH"):
        return None
    stations = survey.first_cells(table, _STATION)
    if stations and stations[0].zfill(8).startswith(_OVERSEAS):
        return replace(source, utc_offset=None)
    return source


METEO_FRANCE = Source(
    "Meteo-France",
    r"HEADINGS:( (.* )?num_poste (.* )?aaaamm(jj|jjhh)? | poste date (?P<first>\w+) q(?P=first) )",
    (
        *_KEYS,
        ("sunshine", "INST", "min"),
        ("radiation", "GLOT", "J/cm2"),
        ("diffuse", "DIFT", "J/cm2"),
        ("tmax", "TX", "C"),
        ("tmin", "TN", "C"),
        ("rain", "RR", "mm"),
        ("humidity", "UM", "percent"),
        ("vapour_pressure", "TSVM", "hPa"),
        ("wind", "FFM", "m/s"),
    ),
    description="France: daily; RR-T-Vent and autres-parametres are joined",
    coordinates="its columns",
    tried=False,
    quality=_quality,
    unusable_quality=("2",),  # doubtful
    wind_height=10,
    station_digits=8,
)
METEO_FRANCE_MONTHLY = replace(
    METEO_FRANCE,
    name="Meteo-France monthly",
    columns=(
        *_KEYS,
        ("sunshine", "INST", "min/month"),
        ("radiation", "GLOT", "MJ/m2/month"),
        ("tmax", "TX", "C"),
        ("tmin", "TN", "C"),
        ("rain", "RR", "mm"),
        ("humidity", "UMM", "percent"),
        ("vapour_pressure", "TSVM", "hPa"),
        ("wind", "FFM", "m/s"),
    ),
    description="France",
    refine=_if_monthly,
    monthly=True,
    date_format="%Y%m",
    decode={"radiation": codes.joules_to_megajoules},
)
METEO_FRANCE_HOURLY = replace(
    METEO_FRANCE,
    name="Meteo-France hourly",
    columns=(
        *_KEYS,
        ("sunshine", "INS", "min"),
        ("radiation", "GLO", "J/cm2"),
        ("diffuse", "DIF", "J/cm2"),
        ("temperature", "T", "C"),
        ("tmax", "TX", "C"),
        ("tmin", "TN", "C"),
        ("rain", "RR1", "mm"),
        ("humidity", "U", "percent"),
        ("dew_point", "TD", "C"),
        ("wind", "FF", "m/s"),
        ("cloud", "N", "okta"),
    ),
    description="France",
    refine=_if_hourly,
    decode={"cloud": codes.hidden_sky_as_overcast},
    utc_offset=0,
    time_marks="end",
)
SOURCES = (METEO_FRANCE_HOURLY, METEO_FRANCE_MONTHLY, METEO_FRANCE)

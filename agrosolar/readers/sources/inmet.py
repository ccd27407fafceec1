"""INMET, Brazil: downloads from its database BDMEP."""

import re
from collections.abc import Sequence
from dataclasses import replace

from agrosolar.readers.sources import header
from agrosolar.readers.sources.source import Source
from agrosolar.readers.tables.layout import Layout
from agrosolar.readers.tables.table import Table
from agrosolar.weather.record import Site

_HEADINGS = re.compile(r"Data Medicao;|Data( \(YYYY-MM-DD\))?;Hora \(?UTC", re.I)


def _layout(name: str, lines: Sequence[str]) -> Layout | None:
    return header.headed_by(_HEADINGS, lines, within=15)


def _site(table: Table) -> list[Site]:
    code = header.text(table, r"Codigo (?:Estacao|\(WMO\))")
    return [Site(code)] if code else []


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
        ("dew_point", r"TEMPERATURA DO PONTO DE ORVALHO MEDIA DIARI.*", "C"),
    ),
    description="Brazil: daily",
    coordinates="the header",
    layout=_layout,
    missing=(-9999,),
    day_late=("rain",),  # read at 12 UTC, which is the morning
    wind_height=10,
    sites=_site,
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
        ("humidity", r"UMIDADE RELATIVA DO AR, MEDIA MENSAL.*", "percent"),
        ("wind", r"VENTO, VELOCIDADE MEDIA MENSAL.*", "m/s"),
        ("cloud", r"NEBULOSIDADE, MEDIA MENSAL.*", "tenths"),
    ),
    description="Brazil",
    monthly=True,
    day_late=(),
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
    description="Brazil: two rows a day",
    tried=False,
    date_format="%d/%m/%Y",
    split_days=True,
)
INMET_HOURLY = replace(  # the yearly zips have accents where BDMEP has none
    INMET,
    name="INMET hourly",
    signature=r"HEADINGS: data( medicao| \(yyyy-mm-dd\))? hora (medicao|\(?utc).* radiacao global",
    columns=(
        ("date", "Data.*", ""),
        ("time", "Hora .*", ""),
        ("radiation", "RADIACAO GLOBAL.*", "kJ/m2"),
        ("temperature", "TEMPERATURA DO AR - BULBO SECO.*", "C"),
        ("tmax", "TEMPERATURA M.XIMA NA HORA ANT.*", "C"),
        ("tmin", "TEMPERATURA M.NIMA NA HORA ANT.*", "C"),
        ("rain", "PRECIPITA..O TOTAL, HOR.RIO.*", "mm"),
        ("humidity", "UMIDADE RELATIVA DO AR, HORARIA.*", "percent"),
        ("dew_point", "TEMPERATURA DO PONTO DE ORVALHO.*", "C"),
        ("wind", "VENTO, VELOCIDADE HORARIA.*", "m/s"),
    ),
    description="Brazil: automatic stations",
    tried=False,
    day_late=(),
    utc_offset=0,
    time_marks="end",
)
SOURCES = (INMET_MONTHLY, INMET_HOURLY, INMET, INMET_OLD)

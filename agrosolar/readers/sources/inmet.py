"""INMET, Brazil: downloads from its database BDMEP."""

import re
from dataclasses import replace

from agrosolar.readers.sources.source import Source
from agrosolar.readers.tables.table import Table
from agrosolar.weather.record import Site


def _site(table: Table) -> list[Site]:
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
SOURCES = (INMET_MONTHLY, INMET, INMET_OLD)

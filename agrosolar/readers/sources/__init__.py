"""The known sources. To add one, declare it in a module here and list the module."""

import re
from collections.abc import Sequence
from functools import lru_cache

from agrosolar.readers.columns.headings import meaning
from agrosolar.readers.sources import (
    aemet,
    apsim,
    bmkg,
    cliflo,
    climwat,
    cma,
    daymet,
    dssat,
    dwd,
    ecad,
    geosphere,
    ghcn,
    hong_kong,
    ideam,
    inmet,
    jma,
    kma,
    knmi,
    met_eireann,
    met_office,
    meteo_france,
    meteoswiss,
    midas,
    open_meteo,
    pcse,
    power,
    silo,
    stics,
    swap,
)
from agrosolar.readers.sources.source import Source
from agrosolar.readers.tables.layout import Layout
from agrosolar.readers.tables.table import Table

_CROP_MODELS = (dssat, apsim, pcse, swap, stics)
_EUROPE = (dwd, knmi, meteoswiss, met_eireann, met_office, midas, meteo_france, aemet, geosphere)
_ELSEWHERE = (cma, hong_kong, jma, kma, bmkg, cliflo, inmet, ideam)
_COLLECTIONS = (ecad, ghcn, climwat)
_GRIDS = (power, daymet, open_meteo, silo)
SOURCES = tuple(
    source
    for module in (*_CROP_MODELS, *_EUROPE, *_ELSEWHERE, *_COLLECTIONS, *_GRIDS)
    for source in module.SOURCES
)
ANY_TABLE = Source()
_LAYOUTS = tuple(dict.fromkeys(source.layout for source in SOURCES if source.layout))


def stated_layout(name: str, lines: Sequence[str]) -> Layout | None:
    """Where the table is, if the file's name and first lines are those of a known source."""
    for find in _LAYOUTS if lines else ():
        layout = find(name, lines)
        if layout:
            return layout
    return None


def recognise(table: Table) -> Source:
    """The first source whose signature fits the headings and the lines above them."""
    for candidate in _signed(f"{table.preamble}\nHEADINGS: {' '.join(table.headings)} "):
        if candidate.gridded and _has_other_radiation(table, candidate):
            continue
        source = candidate.refine(candidate, table) if candidate.refine else candidate
        if source:
            return source
    return ANY_TABLE


@lru_cache(maxsize=64)
def _signed(text: str) -> list[Source]:
    """The files of an archive mostly have the same headings, so the answer is remembered."""
    return [source for source in SOURCES if re.search(source.signature, text, re.I | re.S)]


def _has_other_radiation(table: Table, source: Source) -> bool:
    """A user has put a grid's columns beside measurements, which must not pass for the grid's."""
    declared = "|".join(pattern for _, pattern, _ in source.columns)
    return any(
        meaning(heading)[0] == "radiation" and not re.fullmatch(declared, heading, re.I)
        for heading in table.headings
    )

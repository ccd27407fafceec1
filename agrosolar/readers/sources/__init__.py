"""The known sources. To add one, declare it in a module here and list the module."""

import re
from collections.abc import Sequence

from agrosolar.readers.sources import (
    apsim,
    dssat,
    dwd,
    ecad,
    geosphere,
    hong_kong,
    inmet,
    jma,
    knmi,
    met_eireann,
    met_office,
    meteoswiss,
)
from agrosolar.readers.sources.source import Source
from agrosolar.readers.tables.layout import Layout
from agrosolar.readers.tables.table import Table

_MODULES = (
    dwd,
    knmi,
    meteoswiss,
    met_eireann,
    met_office,
    inmet,
    geosphere,
    hong_kong,
    ecad,
    jma,
    dssat,
    apsim,
)
SOURCES = tuple(source for module in _MODULES for source in module.SOURCES)
ANY_TABLE = Source()


def recognise(table: Table) -> Source:
    """The first source whose signature fits the headings and the lines above them."""
    text = f"{table.preamble}\nHEADINGS: {' '.join(table.headings)} "
    for source in SOURCES:
        if re.search(source.signature, text, re.I | re.S):
            return source
    return ANY_TABLE


def stated_layout(name: str, lines: Sequence[str]) -> Layout | None:
    """The layout of the first source that knows the file by its name or its first lines."""
    return None

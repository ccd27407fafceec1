"""The known sources. To add one, declare it in a module here and list it."""

import re

from agrosolar.readers.sources import crop_models, ecad, jma, services
from agrosolar.readers.sources.source import Source
from agrosolar.readers.tables.table import Table

SOURCES = (*services.SOURCES, ecad.ECAD, *jma.SOURCES, *crop_models.SOURCES)
ANY_TABLE = Source()


def recognise(table: Table) -> Source:
    text = f"{table.preamble}\nHEADINGS: {' '.join(table.headings)} "
    return next((s for s in SOURCES if re.search(s.signature, text, re.I | re.S)), ANY_TABLE)

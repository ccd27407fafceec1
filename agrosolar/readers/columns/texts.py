"""Columns of text: stations, names, those that are passed through, and our own words."""

import unicodedata

import numpy as np

from agrosolar.kernels import Floats, Ints
from agrosolar.readers.columns.plan import Plan
from agrosolar.readers.tables.table import Cells
from agrosolar.weather import flags
from agrosolar.weather.provenance import SOURCE_WORDS, missing_source
from agrosolar.weather.record import Text

OWN_ROLES = ("radiation_source", "diffuse_source", "flags")  # columns that our tables have


def stations(plan: Plan, cells: Cells) -> tuple[list[str], Ints]:
    """The sorted names, and each row's position among them."""
    if "station" not in plan.columns:
        return [plan.site.station], np.zeros(cells.lines.size, np.int64)
    text = cells.texts(plan.columns["station"])
    digits = plan.source.station_digits
    words = [word.zfill(digits) if word.isdigit() else _unguarded(word) for word in text.words]
    names = sorted(set(words))
    position = {name: at for at, name in enumerate(names)}
    return names, np.array([position[word] for word in words], np.int64)[text.codes]


def plain_text(cells: Cells, column: int) -> Text:
    text = cells.texts(column)
    return Text(text.codes, [_unguarded(word) for word in text.words])


def own_words(cells: Cells, role: str, column: int) -> Floats:
    """Our flags or sources, read back as their numbers."""
    text = cells.texts(column)
    if role == "flags":
        numbers = [flags.parse(word) for word in text.words]
    else:
        numbers = [_source_number(role.removesuffix("_source"), word) for word in text.words]
    return np.array(numbers, float)[text.codes]


def _source_number(variable: str, word: str) -> int:
    words = SOURCE_WORDS[variable]
    return words.index(word) if word in words else missing_source(variable)


def _unguarded(word: str) -> str:
    """Undo the apostrophe that keeps a spreadsheet from running a cell of our CSV as a formula."""
    word = unicodedata.normalize("NFC", word).replace("\xa0", " ").strip("\0")
    if word.startswith("'") and word.lstrip("'").startswith(("=", "+", "-", "@")):
        return word[1:]
    return word

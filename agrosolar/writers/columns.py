"""The columns of an output table: the same for CSV, Parquet and a DataFrame."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from agrosolar.kernels import Floats, Ints
from agrosolar.weather import flags
from agrosolar.weather.provenance import SOURCE_WORDS
from agrosolar.weather.record import DAILY, NORMALS, Record, Text
from agrosolar.weather.variables import SITE_VARIABLES, VARIABLES


class Dates(NamedTuple):
    record: Record


class Kept(Text):
    """Text from the input. It becomes numbers in a typed table if all its words are numbers."""


Column = Floats | Ints | Text | Dates | float | str  # a float or a str is the same in every row
Columns = dict[str, Column]

# What the stages add to a record's values: the column and its unit.
_ADDED = {
    "radiation_low": ("radiation_low_mj", "MJ/m2/day"),
    "radiation_high": ("radiation_high_mj", "MJ/m2/day"),
    "estimated": ("estimated_mj", "MJ/m2/day"),
    "beam": ("beam_mj", "MJ/m2/day"),
    "declination": ("declination_deg", "degrees"),
    "sunset_angle": ("sunset_angle_deg", "degrees"),
    "daylength": ("daylength_h", "h"),
    "extraterrestrial": ("extraterrestrial_mj", "MJ/m2/day"),
    "et0": ("et0_mm", "mm/day"),
}


def units() -> dict[str, str]:
    """Of every column that has one."""
    found = dict(_ADDED.values())
    for variable in (SITE_VARIABLES | VARIABLES).values():
        unit = next(iter(variable.units))
        found[variable.column] = "MJ/m2/day" if unit == "MJ/m2" else unit
    return found


def columns(record: Record, known: Collection[str], model: str = "") -> Columns:
    """``known`` names what any station of the run has, so that all get the same columns."""
    table = _station_and_time(record, known) | _weather(record)
    if model:
        table["radiation_model"] = model
    elif "derived" in record.values:
        table["derived_mj"] = record["derived"]
    table["flags"] = _flags(record)
    for name, text in record.kept.items():
        table.setdefault(name, Kept(*text))
    return table


def _station_and_time(record: Record, known: Collection[str]) -> Columns:
    table: Columns = {"station": record.site.station}
    if "name" in known:
        table["name"] = record.site.name
    if record.step == DAILY:
        table["date"] = Dates(record)
    else:
        if record.step != NORMALS:
            table["year"] = record.calendar.year
        table["month"] = record.calendar.month
    for name, variable in SITE_VARIABLES.items():
        if name in known and (name != "wind_height" or "wind" in known):
            table[variable.column] = float(getattr(record.site, name))
    return table


def _weather(record: Record) -> Columns:
    table: Columns = {}
    for name, variable in VARIABLES.items():
        if name in record.values:
            table[variable.column] = record.values[name]
        if name in record.sources:
            table[f"{name}_source"] = Text(record.sources[name], SOURCE_WORDS[name])
    for name, (column, _) in _ADDED.items():
        if name in record.values:
            table[column] = record.values[name]
    return table


def _flags(record: Record) -> Text | str:
    if not np.count_nonzero(record.flags):
        return ""
    kinds, codes = np.unique(record.flags, return_inverse=True)
    return Text(codes, [flags.spell(kind) for kind in kinds.tolist()])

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

# What the stages add to a record's values: the column and its unit.
_ADDED = {
    "estimated": ("estimated_mj", "MJ/m2/day"),
    "beam": ("beam_mj", "MJ/m2/day"),
    "declination": ("declination_deg", "degrees"),
    "sunset_angle": ("sunset_angle_deg", "degrees"),
    "daylength": ("daylength_h", "h"),
    "extraterrestrial": ("extraterrestrial_mj", "MJ/m2/day"),
    "et0": ("et0_mm", "mm/day"),
}
_OWN = {name: (v.column, next(iter(v.units))) for name, v in (SITE_VARIABLES | VARIABLES).items()}
UNITS = {column: unit + "/day" * (unit == "MJ/m2") for column, unit in (_OWN | _ADDED).values()}


def columns(record: Record, known: Collection[str], model: str = "") -> dict[str, Column]:
    """``known`` names what any station of the run has, so that all get the same columns."""
    site, values = record.site, record.values
    table: dict[str, Column] = {"station": site.station}
    if "name" in known:
        table["name"] = site.name
    if record.step == DAILY:
        table["date"] = Dates(record)
    else:
        table |= {"year": record.calendar.year} if record.step != NORMALS else {}
        table["month"] = record.calendar.month
    for name, variable in SITE_VARIABLES.items():
        if name in known and (name != "wind_height" or "wind" in known):
            table[variable.column] = float(getattr(site, name))
    for name, variable in VARIABLES.items():
        if name in values:
            table[variable.column] = values[name]
        if name in record.sources:
            table[f"{name}_source"] = Text(record.sources[name], SOURCE_WORDS[name])
    table |= {column: values[name] for name, (column, _) in _ADDED.items() if name in values}
    if model:
        table["radiation_model"] = model
    elif "derived" in values:
        table["derived_mj"] = values["derived"]
    table["flags"] = ""
    if record.flags.any():
        kinds, codes = np.unique(record.flags, return_inverse=True)
        table["flags"] = Text(codes, [flags.spell(kind) for kind in kinds.tolist()])
    for name, text in record.kept.items():
        table.setdefault(name, Kept(*text))
    return table

"""SWAP 4.2's .met: one file for all years, with radiation in kJ/m2."""

import numpy as np

from agrosolar.kernels.format import WORD
from agrosolar.models import evaporation
from agrosolar.options import Writing
from agrosolar.weather.notes import NoteKind
from agrosolar.writers import crop, header, names
from agrosolar.writers.converted import Converted
from agrosolar.writers.formatter import Field, lines

_DECIMALS = {"Rad": 1, "Tmin": 2, "Tmax": 2, "Hum": 3, "Wind": 2, "Rain": 2, "ETref": 2, "Wet": 1}
_NO_DURATION = -99.9  # of the rain, which SWRAIN = 0 does without


def render(result: Converted, stem: str, ending: str, options: Writing) -> crop.Files:
    record = result.record
    columns = {
        "Rad": record["radiation"] * 1000,
        "Tmin": record["tmin"],
        "Tmax": record["tmax"],
        "Hum": evaporation.vapour_pressure(record),
        "Wind": evaporation.wind_at_2m(record),
        "Rain": record["rain"],
        "ETref": evaporation.reference_et(record),
        "Wet": np.full(record.days.size, _NO_DURATION),
    }
    latitude = f"{record.site.latitude:.4f}"
    elevation = f"{evaporation.elevation(record):.1f}"
    settings = f"LAT = {latitude}, ALT = {elevation}, ALTW = 2.0 and SWRAIN = 0"
    record.note(NoteKind.REMARK, f"In swap.swp, set {settings}.")
    if stem != stem.lower():
        record.note(NoteKind.REMARK, "On Linux, SWAP finds a file only by a name in lower case.")

    comments = [f"Station {header.title(record)}", *header.comments(result)]
    comments.append(f"For swap.swp: {settings}")
    head = "".join(f"* {comment}\n" for comment in comments)
    head += f"Station,DD,MM,YYYY,{','.join(columns)}\n"
    station = f"'{next(names.ascii_stems(record.site.station))}'"
    calendar = record.calendar
    fields = [Field(0, kind=WORD, words=[station.encode()])]
    fields += [Field(calendar.day), Field(calendar.month), Field(calendar.year)]
    fields += [Field(values, _DECIMALS[name]) for name, values in columns.items()]
    return {f"{stem}.met": head.encode() + lines(fields, record.days.size, ",")}


FORMAT = crop.CropFormat(render, r"(.+)\.met", endings=(".met",), stems=names.ascii_stems)

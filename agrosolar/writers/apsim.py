"""APSIM's .met: ASCII, a row for every day, and no code for a missing value."""

from math import isnan

import numpy as np

from agrosolar.kernels.format import TRIMMED
from agrosolar.models import evaporation
from agrosolar.options import Writing
from agrosolar.weather.notes import NoteKind
from agrosolar.writers import crop
from agrosolar.writers.converted import Converted
from agrosolar.writers.formatter import Field, lines


def render(result: Converted, stem: str, ending: str, options: Writing) -> dict[str, bytes]:
    record, site = result.record, result.record.site
    tav, amp = crop.tav_and_amp(record, options)
    radiation = record["radiation"]
    crop.adjusted(record, radiation < 0.005, "radn raised to 0.01, as some APSIM versions refuse 0")
    if (bright := radiation > 40).any():
        record.note(
            NoteKind.DOUBT, f"APSIM may warn or stop at radn above 40: {record.dates(bright)}."
        )
    columns = {
        "radn (MJ/m^2)": np.maximum(radiation, 0.01),
        "maxt (oC)": record["tmax"],
        "mint (oC)": record["tmin"],
        "rain (mm)": record["rain"],
    }
    for name, heading in (
        ("humidity", "vp (hPa)"),
        ("vapour_pressure", "vp (hPa)"),
        ("wind", "wind (m/s)"),
    ):
        if record.has(name) and heading not in columns:
            values = record[name] if name == "wind" else evaporation.observed_vapour(record)
            if np.isnan(values).any():
                record.note(
                    NoteKind.REMARK,
                    f"Left out {heading.split()[0]}: it has gaps, and APSIM has no mark for them.",
                )
            else:
                columns[heading] = (
                    evaporation.wind_at_2m(record)
                    if name == "wind"
                    else np.maximum(values * 10, 0.01)
                )
    head = [
        "[weather.met.weather]",
        *(f"! {line}" for line in (f"Station {crop.title(record)}", *crop.comments(result))),
        f"latitude = {site.latitude:.4f} (DECIMAL DEGREES)",
        *[f"longitude = {site.longitude:.4f} (DECIMAL DEGREES)"] * (not isnan(site.longitude)),
        f"tav = {tav:.2f} (oC) ! annual mean temperature",
        f"amp = {amp:.2f} (oC) ! warmest month minus coldest",
        " ".join(["year day", *(heading.split()[0] for heading in columns)]),
        " ".join(["() ()", *(heading.split()[1] for heading in columns)]),
        "",
    ]
    year, _, _, doy = record.calendar
    fields = [
        Field(year),
        Field(doy),
        *(Field(values, 2, 0, TRIMMED) for values in columns.values()),
    ]
    return {f"{stem}.met": "\n".join(head).encode() + lines(fields, year.size)}


FORMAT = crop.CropFormat(render, (".met",))

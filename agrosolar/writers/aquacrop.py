"""AquaCrop: the table of AquaCrop-OSPy, and FAO's set of .CLI, .Tnx, .ETo and .PLU."""

from agrosolar.models import evaporation
from agrosolar.options import Writing
from agrosolar.writers import crop
from agrosolar.writers.converted import Converted
from agrosolar.writers.formatter import Field, lines

_HEADING = b"Day Month Year MinTemp MaxTemp Precipitation ReferenceET\n"


def render(result: Converted, stem: str, ending: str, options: Writing) -> dict[str, bytes]:
    record, files = result.record, {}
    year, month, day, _ = record.calendar
    tmin, tmax, rain = (Field(record[name], 2) for name in ("tmin", "tmax", "rain"))
    et0 = Field(evaporation.reference_et(record), 2)
    if ending.lower() != ".cli":  # this table can hold no comment
        fields = [Field(day), Field(month), Field(year), tmin, tmax, rain, et0]
        files[f"{stem}.txt"] = _HEADING + lines(fields, year.size)
    if ending.lower() == ".txt":
        return files
    if year[0] <= 1901:
        raise record.error(
            'FAO\'s AquaCrop takes 1901 as "any year", and no earlier one. Pass --start 1902.'
        )
    notes = [crop.title(record), *crop.comments(result, stretches=False)]
    description = ". ".join(note.rstrip(".") for note in notes)
    start = (
        (1, "daily records"),
        (day[0], "first day"),
        (month[0], "first month"),
        (year[0], "first year"),
    )
    head = "\n".join([description, *(f"{value:6}  : {what}" for value, what in start), ""])
    names = f"{stem}.Tnx\n{stem}.ETo\n{stem}.PLU\nMaunaLoa.CO2\n"
    texts = {"CLI": f"{description}\n 7.1   : AquaCrop version\n{names}".encode()}
    for kind, heading, fields in (
        ("Tnx", "Tmin (C)  Tmax (C)", [tmin, tmax]),
        ("ETo", "ETo (mm/day)", [et0]),
        ("PLU", "Rain (mm)", [rain]),
    ):
        texts[kind] = f"{head}\n  {heading}\n{'=' * 23}\n".encode() + lines(fields, year.size)
    return files | {f"{stem}.{kind}": text.replace(b"\n", b"\r\n") for kind, text in texts.items()}


FORMAT = crop.CropFormat(render, (".txt", ".cli"))

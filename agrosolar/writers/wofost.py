"""WOFOST, as PCSE reads it: one CSV file, or a CABO file for each year."""

from math import isnan

import numpy as np

from agrosolar.kernels import Floats
from agrosolar.models import evaporation
from agrosolar.options import Writing
from agrosolar.weather.notes import NoteKind
from agrosolar.weather.record import Record
from agrosolar.writers import crop
from agrosolar.writers.converted import Converted
from agrosolar.writers.formatter import Field, lines, yyyymmdd

# A column's decimals, and the range outside which PCSE refuses the whole file.
_COLUMNS = {
    "IRRAD": (0, 0, 40_000),
    "TMIN": (2, -50, 60),
    "TMAX": (2, -50, 60),
    "VAP": (3, 0.007, 19.9),
    "WIND": (2, 0, 100),
    "RAIN": (2, 0, 250),
}
_EVAPORATION_MM = 24  # PCSE's limit is 25, by a formula that ours only comes close to


def render(result: Converted, stem: str, ending: str, options: Writing) -> dict[str, bytes]:
    record, site = result.record, result.record.site
    columns = _columns(record, options)
    a, b = _angstrom(result)
    elevation = evaporation.elevation(record)
    if not -300 <= elevation <= 6000:
        raise record.error(
            f"PCSE takes elevations from -300 to 6000 m, not {elevation:g}. Pass --elevation."
        )
    if isnan(site.longitude):
        record.note(
            NoteKind.ASSUMED,
            "Assumed: longitude 0, which WOFOST does not compute with (--lon states it).",
        )
    longitude = 0.0 if isnan(site.longitude) else site.longitude
    notes, title = crop.comments(result, stretches=False), crop.title(record)
    year, _, _, doy = record.calendar

    def fields(rows: slice) -> list[Field]:
        return [Field(values[rows], _COLUMNS[name][0]) for name, values in columns.items()]

    if not options.yearly:
        head = (
            f"## Site Characteristics\nCountry = 'unknown'\nStation = '{title}'\n"
            f"Description = '{'. '.join(note.rstrip('.') for note in notes[1:])}'\n"
            f"Source = '{notes[0]}'\nContact = 'none'\nLongitude = {longitude:.4f}; "
            f"Latitude = {site.latitude:.4f}; Elevation = {elevation:.1f}; AngstromA = {a}; "
            f"AngstromB = {b}; HasSunshine = False\n"
            f"## Daily weather observations\nDAY,{','.join(columns)},SNOWDEPTH\n"
        )
        body = lines([Field(yyyymmdd(record)), *fields(slice(None))], year.size, ",")
        return {f"{stem}.csv": head.encode() + body.replace(b"\n", b",NaN\n")}
    if year[0] < 1900:
        raise record.error("CABO's file names cannot hold years before 1900. Pass --start 1900.")
    place = f"{longitude:.4f} {site.latitude:.4f} {elevation:.1f} {-a} {-b}\n"  # minus: radiation
    files = {}
    for rows in crop.by_years(record, 1):
        notes = crop.comments(result.part(rows), stretches=False)
        head = "".join(f"* {line}\n" for line in (title, *notes)) + place
        body = lines(
            [Field(1), Field(year[rows]), Field(doy[rows]), *fields(rows)], year[rows].size
        )
        files[f"{stem}.{year[rows.start] % 1000:03}"] = head.encode() + body
    return files


def _columns(record: Record, options: Writing) -> dict[str, Floats]:
    vapour, wind = evaporation.vapour_pressure(record), evaporation.wind_at_2m(record)
    values = (
        record["radiation"] * 1000,
        record["tmin"],
        record["tmax"],
        np.maximum(vapour, 0.007),
        wind,
        record["rain"],
    )
    columns, faults = dict(zip(_COLUMNS, values, strict=True)), []
    for name, (_, low, high) in _COLUMNS.items():
        if (outside := (columns[name] < low) | (columns[name] > high)).any():
            faults.append(f"{name} outside {low:,} to {high:,} on {record.dates(outside, 10)}")
            crop.adjusted(record, outside, f"{name} held to PCSE's range, {low:,} to {high:,}")
            columns[name] = np.clip(columns[name], low, high)
    if faults and not options.cap_extremes:
        raise record.error(
            f"PCSE would refuse the whole file for {'; '.join(faults)}.\nPass --cap-extremes to "
            "hold these values to its limits, or leave them out with --start and --end."
        )
    if (extreme := _open_water(record, vapour, wind) > _EVAPORATION_MM).any():
        record.note(
            NoteKind.DOUBT,
            "PCSE may refuse the whole file for evaporation above 25 mm on "
            f"{record.dates(extreme, 10)}. "
            "Check the wind and the humidity of these days.",
        )
    return columns


def _open_water(record: Record, vapour: Floats, wind: Floats) -> Floats:
    """Penman's evaporation in mm with Frere's wind function, taking 5 MJ of long-wave loss."""
    mean, spread = (record["tmax"] + record["tmin"]) / 2, record["tmax"] - record["tmin"]
    saturated = evaporation.saturation(mean)
    slope = 4098 * saturated / (mean + 237.3) ** 2
    drying = (
        2.6
        * np.maximum(saturated - vapour, 0)
        * (1 + wind * (0.54 + 0.35 * np.clip(spread / 4 - 3, 0, 1)))
    )
    return (slope * (0.95 * record["radiation"] - 5) / 2.45 + 0.067 * drying) / (slope + 0.067)


def _angstrom(result: Converted) -> tuple[float, float]:
    """The model's line, or FAO-56's if it has none, within PCSE's limits on A, B and A + B."""
    own_a, own_b = result.line or (0.25, 0.5)
    a = round(min(max(own_a, 0.101), 0.399), 3)
    b = round(min(max(own_b, 0.301, 0.601 - a), 0.699, 0.899 - a), 3)
    if abs(a - own_a) + abs(b - own_b) > 0.003:
        result.record.note(
            NoteKind.ADJUSTED,
            f"Adjusted: Angstrom A and B from {own_a:.3f} and {own_b:.3f} to {a} and {b}, for "
            "PCSE's limits. They enter its evaporation, and not the radiation.",
        )
    return a, b


FORMAT = crop.CropFormat(render, (".csv",), yearly=True)

"""One station's rows, from any files and in any order, to its record."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import isnan

import numpy as np

from agrosolar.kernels import Floats
from agrosolar.readers.files import limits
from agrosolar.readers.stations import merging
from agrosolar.readers.stations.blocks import KEPT
from agrosolar.weather import sky
from agrosolar.weather.notes import Note, NoteKind
from agrosolar.weather.provenance import (
    MEASURED,
    SOURCE_WORDS,
    missing_source,
)
from agrosolar.weather.record import DAILY, LINES, MONTHLY, Origin, Record, Site, Text
from agrosolar.weather.variables import SITE_VARIABLES

_ONE_PLACE = 0.5  # degrees that a station may have moved


def assemble(
    columns: dict[str, Floats],
    given: Site,
    described: Site,
    origins: Sequence[Origin],
    words: Mapping[str, list[str]],
) -> Record:
    """Coordinates that the user has ``given`` rank above columns, and those above a header's."""
    days, places = columns.pop("day").astype(np.int64), columns.pop("place")
    first, last = int(places[0] // LINES), int(places[-1] // LINES)
    numbers = [first] if first == last else np.unique(places // LINES).astype(int).tolist()
    bits = np.zeros(days.size, np.int64)
    if "flags" in columns:
        bits += np.nan_to_num(columns.pop("flags")).astype(np.int64)
    record = Record(given, days, columns, bits, places=places)
    record.origins = {number: origins[number] for number in numbers}
    record = _one_step(record)
    if not (record.days[1:] > record.days[:-1]).all():
        record = record.take(np.argsort(record.days, kind="stable"))
    record.site = given.completed_by(_site_in_columns(record, words)).completed_by(described)
    _check_site(record, given)
    if (record.days[1:] == record.days[:-1]).any():
        record = merging.merged(record)
    if record.days[-1] - record.days[0] > limits.SPAN_YEARS * 365.25:
        raise record.error(
            f"the dates run from {record.date(0)} to {record.date(-1)}, over {limits.SPAN_YEARS} "
            "years. Look for a mistyped year."
        )
    if record.step == DAILY and record.days.size >= 3 and np.diff(record.days[:40]).min() >= 28:
        day = record.calendar.day
        if (day == day[0]).all() or (day == sky.month_lengths(record.days)).all():
            record = replace(record, days=record.days - day + 1, step=MONTHLY)
            record.note(
                NoteKind.REMARK, "There is one date a month, so the rows were read as months."
            )
    if (share := record.values.pop("sunshine_share", None)) is not None:
        hours = record["sunshine"]
        record.values["sunshine"] = (
            hours
            if np.isnan(share).all()
            else np.where(np.isnan(hours), share * record.day_length, hours)
        )
    for name in [name for name in record.values if name.startswith(KEPT)]:
        codes = np.nan_to_num(record.values.pop(name)).astype(np.int64)
        record.kept[name.removeprefix(KEPT)] = Text(codes, words[name])
    _take_sources(record)
    _doubt_wind(record)
    return record


def _take_sources(record: Record) -> None:
    """A value counts as measured where its file states no source."""
    for name in SOURCE_WORDS:
        stated = record.values.pop(f"{name}_source", None)
        if stated is not None:
            unstated = np.where(np.isnan(record[name]), missing_source(name), MEASURED)
            record.sources[name] = np.where(np.isnan(stated), unstated, stated).astype(np.int8)


def _one_step(record: Record) -> Record:
    """Of daily and monthly files of one station, keep the daily ones."""
    steps = {origin.step for origin in record.origins.values()}
    record.step = DAILY if DAILY in steps else MONTHLY if MONTHLY in steps else min(steps)
    if len(steps) > 1:
        record.notes += [
            Note(
                NoteKind.REMARK,
                f"Left out {origin.label}, which holds {origin.step}, in favour of {record.step}.",
            )
            for origin in record.origins.values()
            if origin.step != record.step
        ]
        record.origins = {n: o for n, o in record.origins.items() if o.step == record.step}
        record = record.take(np.isin(record.places // LINES, list(record.origins)))
    if record.step != DAILY:
        record = replace(record, days=record.days - record.calendar.day + 1)
    return record


def _site_in_columns(record: Record, words: Mapping[str, list[str]]) -> Site:
    """Of a station that moved, the latest position."""
    found = {}
    for name in record.values.keys() & {*SITE_VARIABLES, "name"}:
        values = record.values.pop(name)
        low, high = np.fmin.reduce(values), np.fmax.reduce(values)
        if isnan(low) or not isnan(getattr(record.site, name) if name != "name" else np.nan):
            continue
        found[name] = float(
            low if low == high else values[values > 0 if name == "name" else values == values][-1]
        )
        if name in ("latitude", "longitude") and _ONE_PLACE < high - low < 359:
            raise record.error(
                f"the {name} varies from {low:g} to {high:g} within one station. Correct it, or if "
                "these are several stations, name their column with --column station=HEADING.",
                int(np.nanargmax(np.abs(values - np.nanmedian(values)))),
            )
    name = words["name"][int(found.pop("name"))] if "name" in found else ""
    return Site(name=name, **found)  # type: ignore[arg-type]


def _check_site(record: Record, given: Site) -> None:
    for name, variable in SITE_VARIABLES.items():
        value = getattr(record.site, name)
        if value < variable.low or value > variable.high:
            in_column = any(name in origin.headings for origin in record.origins.values())
            raise record.error(
                f"the {name.replace('_', ' ')} is {value:g}, which is not within {variable.low:g} "
                "to "
                f"{variable.high:g} {next(iter(variable.units))}. Correct it, and check that "
                "latitude and longitude are not swapped.",
                0 if in_column and isnan(getattr(given, name)) else None,
            )
    if record.site.longitude > 180:
        record.site = replace(record.site, longitude=record.site.longitude - 360)


def _doubt_wind(record: Record) -> None:
    """A bare "wind" is taken as m/s only where that is believable."""
    origin = record.origin_of("wind")
    if record.has("wind") and "wind" not in origin.units and np.nanmean(record["wind"]) > 5:
        record.values["wind"] = np.full(record.days.size, np.nan)
        record.note(
            NoteKind.DOUBT,
            f'Left out "{origin.headings["wind"]}", which has no unit and is high for m/s. '
            "State its unit with --unit wind=m/s, km/h, km/d or knots.",
        )

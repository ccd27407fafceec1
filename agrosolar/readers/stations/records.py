"""One station's rows, from any files and in any order, to its record."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import isnan

import numpy as np

from agrosolar.errors import counted
from agrosolar.kernels import Floats
from agrosolar.readers.files import limits
from agrosolar.readers.stations.blocks import KEPT
from agrosolar.weather import flags, sky
from agrosolar.weather.notes import Note, NoteKind
from agrosolar.weather.provenance import (
    MEASURED,
    SOURCE_WORDS,
    missing_source,
)
from agrosolar.weather.record import DAILY, LINES, MONTHLY, Origin, Record, Site, Text
from agrosolar.weather.variables import SITE_VARIABLES, VARIABLES

_AGREE = 0.051  # two roundings of one value differ by no more
_RANKED = "were taken from the provider's checked series"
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
        record = _merged(record)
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


def _merged(record: Record) -> Record:
    """One row for each date. Values that disagree are set aside, unless one file ranks higher."""
    new = np.diff(record.days, prepend=record.days[0] - 1) > 0
    starts, group = np.flatnonzero(new), np.cumsum(new) - 1
    numbers = (record.places // LINES).astype(np.int64)
    ranks = np.zeros(numbers.max() + 1)
    ranks[list(record.origins)] = [origin.rank for origin in record.origins.values()]
    merged = record.take(starts)
    merged.flags = np.bitwise_or.reduceat(record.flags, starts)
    repeated = np.zeros(starts.size, bool)
    meant = np.isin(numbers, [n for n, origin in record.origins.items() if origin.split_days])
    repeated[group[1:][~new[1:] & ~meant[1:] & (numbers[1:] == numbers[:-1])]] = True
    merged.flags[repeated] |= flags.DATE_REPEATED
    for name in ("radiation", "diffuse"):  # an estimate of ours does not contradict a measurement
        if (source := record.values.get(f"{name}_source")) is not None and name in record.values:
            measured = ~(source > MEASURED) & ~np.isnan(record[name])
            record[name][~measured & np.logical_or.reduceat(measured, starts)[group]] = np.nan
            source[measured] = MEASURED
    shared, disputed, clashing = np.zeros((3, starts.size), bool)
    for name, values in record.values.items():
        variable = {"sunshine_share": "sunshine", "derived": "radiation"}.get(name, name)
        merged.values[name] = low = np.fmin.reduceat(values, starts)
        if variable not in VARIABLES:
            continue
        shared |= np.add.reduceat(~np.isnan(values), starts) > 1
        clash = np.fmax.reduceat(values, starts) - low > _AGREE
        if clash.any():
            merged.flags[clash] |= flags.CONFLICT[variable]
            disputed |= clash
            rank = np.where(np.isnan(values), -np.inf, ranks[numbers])
            best = np.where(rank == np.maximum.reduceat(rank, starts)[group], values, np.nan)
            low[:] = np.fmin.reduceat(best, starts)
            clash = np.fmax.reduceat(best, starts) - low > _AGREE
            low[clash], clashing = np.nan, clashing | clash
    _refuse_mixtures(record, merged, repeated, shared, clashing)
    for rows, outcome in ((clashing, "were set aside"), (disputed & ~clashing, _RANKED)):
        if rows.any():
            merged.note(
                NoteKind.DOUBT, f"Values that disagree on {merged.dates(rows, 3)} {outcome}."
            )
    return merged


def _refuse_mixtures(
    record: Record, merged: Record, repeated: np.ndarray, shared: np.ndarray, clashing: np.ndarray
) -> None:
    mostly = clashing.sum() > shared.sum() / 2 and clashing.sum() > clashing.size / 4
    per_file = record.days.size / len(record.origins) / merged.days.size
    if repeated.mean() > 0.9 and repeated.size > 1 and (mostly or per_file >= 4):
        raise merged.error(
            f"dates repeat, with {per_file:.0f} rows each. Sub-daily rows must be added up by day "
            "first. If these are several stations, name their column with --column "
            "station=HEADING.",
            int(repeated.argmax()),
        )
    if mostly and clashing.sum() >= 20 and not repeated.any():
        raise merged.error(
            f"the files disagree on {counted(int(clashing.sum()), 'date')} of the {shared.sum():,} "
            "that they share, so they are not one station. Convert them one by one, or give "
            "--stations a table in which each station is a file's name."
        )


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

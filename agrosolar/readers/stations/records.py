"""One station's rows, from any files and in any order, to its record."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from agrosolar.kernels import Floats
from agrosolar.readers.files import limits
from agrosolar.readers.sources.source import Source
from agrosolar.readers.stations import identity, merging
from agrosolar.readers.stations.blocks import KEPT
from agrosolar.readers.stations.store import Columns
from agrosolar.weather import sky
from agrosolar.weather.notes import NoteKind
from agrosolar.weather.provenance import MEASURED, SOURCE_WORDS, missing_source
from agrosolar.weather.record import DAILY, LINES, MONTHLY, NORMALS, Origin, Record, Site, Text
from agrosolar.weather.variables import VARIABLES

_HIGH_WIND = 5  # m/s, as a station's mean


@dataclass
class Assembler:
    """Holds what the stations of one input have in common."""

    origins: Sequence[Origin]
    sources: Sequence[Source]  # of each origin
    words: Mapping[str, list[str]]  # of the text columns
    trusted: Collection[str]

    def located(
        self, columns: Columns, given: Site, described: Site, timed_files: Collection[int] = ()
    ) -> Record:
        """The rows as they were read, with their files and their site.

        ``timed_files`` are those whose sub-daily rows have been added up among these.
        """
        days = columns.pop("day").astype(np.int64)
        places = columns.pop("place")
        if "flags" in columns:
            bits = np.fmax(columns.pop("flags"), 0).astype(np.int64)
        else:
            bits = np.zeros(days.size, np.int64)
        origins = self._origins_of(places, timed_files)
        record = Record(
            given, days, columns, bits, places=places, origins=origins, trusted=self.trusted
        )
        official = bool(self.sources[min(origins)].name)
        identity.locate(record, given, described, self.words["name"], official=official)
        return record

    def record(
        self, columns: Columns, given: Site, described: Site, timed_files: Collection[int]
    ) -> Record:
        record = _one_step(self.located(columns, given, described, timed_files))
        days = record.days
        if np.count_nonzero(days[1:] <= days[:-1]):
            record = merging.merged(record, lesser_files=timed_files)
            record = _without_day_before(record, self.sources[int(record.places[0]) // LINES])
        _refuse_long_span(record)
        record = _months_if_monthly(record)
        _hours_from_shares(record)
        for name in [name for name in record.values if name.startswith(KEPT)]:
            codes = np.nan_to_num(record.values.pop(name)).astype(np.int64)
            record.kept[name.removeprefix(KEPT)] = Text(codes, self.words[name])
        _take_sources(record)
        _doubt_wind(record)
        return record

    def _origins_of(self, places: Floats, timed_files: Collection[int]) -> dict[int, Origin]:
        """Rows come file by file, so the first and the last show if there is only one."""
        first = int(places[0]) // LINES
        if first == int(places[-1]) // LINES and not timed_files:
            return {first: self.origins[first]}
        files = merging.file_numbers(places)
        starts = np.flatnonzero(files[1:] != files[:-1]) + 1
        numbers = sorted({first, *files[starts].tolist(), *timed_files})
        return {number: self.origins[number] for number in numbers}


def _one_step(record: Record) -> Record:
    """Of daily and monthly files of one station, keep the daily ones."""
    steps = {origin.step for origin in record.origins.values()}
    if steps == {DAILY}:
        return record
    record.step = next(step for step in (DAILY, MONTHLY, NORMALS) if step in steps)
    if len(steps) > 1:
        for origin in record.origins.values():
            if origin.step != record.step:
                record.note(NoteKind.REMARK, left_out(origin.label, origin.step, record.step))
        record.origins = {n: o for n, o in record.origins.items() if o.step == record.step}
        record = record.take(np.isin(merging.file_numbers(record.places), list(record.origins)))
    if record.step == DAILY:
        return record
    return replace(record, days=record.days - record.calendar.day + 1)


def left_out(label: str, step: str, better_step: str) -> str:
    return f"Left out {label}, which holds {step}, in favour of {better_step}."


def _without_day_before(record: Record, source: Source) -> Record:
    """What is read next morning was moved back a day, but does not lengthen the record."""
    moved = [name for name in source.day_late if record.has(name)]
    if not moved or record.step != DAILY:
        return record
    record.note(
        NoteKind.REMARK,
        f"{source.name} reads {' and '.join(moved)} next morning, "
        "so each value was moved to the day before.",
    )
    others = [name for name in VARIABLES if record.has(name) and name not in moved]
    if not others:  # the last date is left with nothing
        return record.take(slice(-1))
    if record.days.size > 1 and all(np.isnan(record[name][0]) for name in others):
        return record.take(slice(1, None))
    return record


def _refuse_long_span(record: Record) -> None:
    if record.days[-1] - record.days[0] > limits.SPAN_YEARS * 365.25:
        raise record.error(
            f"the dates run from {record.date(0)} to {record.date(-1)}, "
            f"over {limits.SPAN_YEARS} years. Look for a mistyped year."
        )


def _months_if_monthly(record: Record) -> Record:
    """Dates that all fall on one day of the month, or on its last, stand for months."""
    days = record.days
    if record.step != DAILY or days.size < 3 or days[1] - days[0] < 28:
        return record
    day = record.calendar.day
    if (day == day[0]).all() or (day == sky.month_lengths(days)).all():
        record = replace(record, days=days - day + 1, step=MONTHLY)
        record.note(NoteKind.REMARK, "There is one date a month, so the rows were read as months.")
    return record


def _hours_from_shares(record: Record) -> None:
    """Sunshine that is a share of the day needs the latitude, which only the record has."""
    share = record.values.pop("sunshine_share", None)
    if share is None:
        return
    hours = record["sunshine"]
    if not np.isnan(share).all():
        hours = np.where(np.isnan(hours), share * record.day_length, hours)
    record.values["sunshine"] = hours


def _take_sources(record: Record) -> None:
    """A value counts as measured where its file states no source."""
    for name in SOURCE_WORDS:
        stated = record.values.pop(f"{name}_source", None)
        if stated is not None:
            unstated = np.where(np.isnan(record[name]), missing_source(name), MEASURED)
            record.sources[name] = np.where(np.isnan(stated), unstated, stated).astype(np.int8)


def _doubt_wind(record: Record) -> None:
    """A bare "wind" is taken as m/s only where that is believable."""
    if not record.has("wind"):
        return
    origin = record.origin_of("wind")
    if "wind" not in origin.units and np.nanmean(record["wind"]) > _HIGH_WIND:
        record.values["wind"] = np.full(record.days.size, np.nan)
        record.note(
            NoteKind.DOUBT,
            f'Left out "{origin.headings["wind"]}", which has no unit and is high for m/s. '
            "State its unit with --unit wind=m/s, km/h, km/d or knots.",
        )

"""The stations of an input once all is read, and the finished record of each.

Sub-daily rows are first added up into days, and gridded downloads matched to their stations.
"""

from collections import defaultdict
from functools import partial
from math import inf, isnan

import numpy as np

from agrosolar.errors import InputError, counted
from agrosolar.options import Reading
from agrosolar.parallel import ordered_map
from agrosolar.readers import request
from agrosolar.readers.stations import gridded, identity
from agrosolar.readers.stations.intake import Intake, Stores
from agrosolar.readers.stations.packing import Packed
from agrosolar.readers.stations.records import Assembler
from agrosolar.readers.stations.register import Register
from agrosolar.readers.stations.store import Columns, Store
from agrosolar.readers.stations.sub_daily.windows import Adder
from agrosolar.readers.stations.unread import UnreadColumns
from agrosolar.weather.notes import Note, NoteKind
from agrosolar.weather.record import NORMALS, Record, Site

_SHOWN_FAULTS = 3


class Catalogue:
    def __init__(self, intake: Intake, register: Register, options: Reading, threads: int) -> None:
        self._intake = intake
        self._register = register
        self._options = options
        self._period = request.period(options)
        words = {name: vocabulary.words() for name, vocabulary in intake.words.items()}
        self._assembler = Assembler(intake.origins, intake.sources, words, options.trust)
        self._unread = UnreadColumns(intake.origins, intake.sources)
        self._failures = dict(intake.cut_short)
        self._notes = defaultdict[str, list[Note]](list)
        self._timed_files = defaultdict[str, set[int]](set)  # those with its sub-daily rows
        # Each station's downloads: their numbers in the store of grids, and their distances.
        self._downloads = defaultdict[str, list[tuple[int, float]]](list)

        self._add_up_days(intake.measured, threads)
        self._add_up_days(intake.gridded, threads)
        self.store, self._grids = intake.measured.daily, intake.gridded.daily
        if not self.store.stations:
            self.store = self._grids
            for download in self._grids.stations:
                register.count_as_station(download)
        elif self._grids.stations:
            self._match_downloads()

    def columns(self) -> set[str]:
        return {*self.store.columns, *self._grids.columns}

    def _add_up_days(self, stores: Stores, threads: int) -> None:
        timed = stores.timed
        if not timed.stations:
            return
        adder = Adder(self._assembler, self._register, self._intake.clocks, self._options)
        batches = timed.batches()
        for batch in ordered_map(partial(adder.days, timed), batches, min(threads, len(batches))):
            for days in batch:
                for block in days.blocks:
                    stores.daily.add(block)
                self._notes[days.station] += days.notes
                self._timed_files[days.station] |= days.files
                if days.failure:
                    self._failures.setdefault(days.station, days.failure)
        timed.close()
        stores.daily.sort()

    def _match_downloads(self) -> None:
        """A download that belongs to no station is a station of its own."""
        downloads, stations = self._sites(self._grids), self._sites(self.store)
        however_far = "station" in self._options.trust
        owners, distances = gridded.match(downloads, stations, however_far=however_far)
        for number, download in enumerate(self._grids.stations):
            distance = distances[download]
            if download in owners:
                self._downloads[owners[download]].append((number, distance))
                continue
            why = "nothing shows which station it is for"
            if not isnan(distance):
                why = f"it is {distance:,.0f} km from the nearest station"
            message = f"The gridded data of {download} fill no station's gaps, as {why}."
            if not isnan(distance):
                message += " Check the coordinates, or pass --trust station to use them."
            self._intake.notes[message] = None
            if self._options.latitude is None:  # which is for one site
                for station, columns in self._grids.load([number]):
                    self.store.add(Packed.of_station(columns, station))
                    self._register.count_as_station(station)
        self.store.sort()

    def _sites(self, store: Store) -> dict[str, Site]:
        sites = {}
        for batch in store.batches():
            for station, columns in store.load(batch):
                try:
                    given, described = self._what_is_said(station, store)
                    timed_files = self._timed_files.get(station, ())
                    record = self._assembler.located(columns, given, described, timed_files)
                    sites[station] = record.site
                except InputError:  # it is told when the station's turn comes
                    sites[station] = Site(station)
        return sites

    def _what_is_said(self, station: str, store: Store) -> tuple[Site, Site]:
        """By the user and by headers. The user does not speak of a download beside a station."""
        if store is self.store:
            return self._register.given(station), self._register.described(station)
        return Site(station), self._register.grid_site(station)

    def record(self, station: str, columns: Columns) -> Record:
        record = self._assembled(station, columns, self.store)
        if not record.site.station:
            raise record.error("the station's cell is empty. Fill it in on every row.", 0)
        names = self._register.title_names(station)
        if len(names) > 1:
            record.note(NoteKind.REMARK, identity.renamed(names))
        for number, distance in sorted(self._downloads.get(station, ()), key=lambda d: d[1]):
            for download, rows in self._grids.load([number]):
                grid = self._assembled(download, rows, self._grids)
                for note in grid.notes:
                    record.note(*note)
                record = gridded.filled(record, grid, distance, self._period)
        return _within(record, *self._period)

    def _assembled(self, station: str, columns: Columns, store: Store) -> Record:
        if station in self._failures:
            raise InputError(self._failures[station])
        faults = self._intake.faults.get(station)
        if faults and not self._options.skip_bad:
            way_out = "Or pass --skip-bad, to count what cannot be read as missing."
            raise InputError(f"{listed_faults(faults)}\n{way_out}")
        days, places = columns["day"], columns["place"]
        given, described = self._what_is_said(station, store)
        timed_files = self._timed_files.get(station, ())
        record = self._assembler.record(columns, given, described, timed_files)
        for note in self._notes.get(station, ()):
            record.note(*note)
        self._unread.tell(record, days, places)
        if faults:
            record.note(NoteKind.DOUBT, f"Skipped: {listed_faults(faults)}")
        return record


def _within(record: Record, first: float, last: float) -> Record:
    """The part of the record that --start and --end ask for."""
    if (first, last) == (-inf, inf) or record.step == NORMALS:
        return record
    inside = np.flatnonzero((record.days >= first) & (record.days <= last))
    if not inside.size:
        raise record.error(
            f"its dates, {record.date(0)} to {record.date(-1)}, lie outside --start and --end."
        )
    return record.take(slice(inside[0], inside[-1] + 1))


def listed_faults(faults: list[str]) -> str:
    different = list(dict.fromkeys(faults))
    shown = different[:_SHOWN_FAULTS]
    if len(different) > len(shown):
        shown.append(f"... and {counted(len(different) - len(shown), 'more fault')}.")
    return "\n".join(shown)

"""All the inputs of one run: read once, then handed out station by station."""

import os
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from threading import Lock
from typing import TypeVar

import numpy as np

from agrosolar.errors import InputError, some
from agrosolar.options import Inputs, Reading
from agrosolar.parallel import Mapper, cores, ordered_map
from agrosolar.readers import request
from agrosolar.readers.columns.matching import NO_COLUMN
from agrosolar.readers.files import inputs
from agrosolar.readers.stations.catalogue import Catalogue, listed_faults
from agrosolar.readers.stations.intake import Intake, Progress
from agrosolar.readers.stations.register import Register
from agrosolar.weather.record import Record

__all__ = ["Archive", "Progress"]

Result = TypeVar("Result")
_MOST_THREADS = 4  # by default: each costs memory, and more would mostly wait for the GIL
_SHORT_STATION_ROWS = 2500


class Archive:
    """Reads files, folders and globs, or a DataFrame. A ``with`` block releases its store."""

    def __init__(
        self,
        source: Inputs,
        options: Reading,
        progress: Progress | None = None,
        output: Path | None = None,
        mapper: Mapper = ordered_map,
    ) -> None:
        self.options = request.checked(options)
        self.threads = options.threads or min(cores(), _MOST_THREADS)
        self.stations: list[str] = []  # those that were asked for
        self.all_stations: list[str] = []
        self.with_radiation: list[str] = []  # those of all that have a value of radiation
        self.variables: set[str] = set()  # what any of the stations has
        self._mapper = mapper
        self._short_stations_turn = Lock()
        self._progress = progress or (lambda stage, done, total: None)
        self._register = Register(self.options)
        self._intake = Intake(self.options, self._register, self.threads)
        self.origins = self._intake.origins
        self.notes = self._intake.notes
        self.failed_files = self._intake.failed_files
        self._frame = source if hasattr(source, "columns") else None
        self._files = inputs.find(source, output) if self._frame is None else []
        self.paths = [file.path for file in self._files]
        if isinstance(options.stations, str | os.PathLike):
            self._pass_over(Path(options.stations).resolve())

    def _pass_over(self, station_list: Path) -> None:
        """The list of stations may lie in the folder of their weather."""
        self.paths.append(station_list)
        self._files = [f for f in self._files if f.named or f.path.resolve() != station_list]

    def __enter__(self) -> "Archive":
        try:
            self._read()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *error: object) -> None:
        for store in self._intake.stores():
            store.close()

    def _read(self) -> None:
        _reuse_freed_memory()
        intake = self._intake
        if self._frame is None:
            intake.read_files(self._files, self._progress)
        else:
            from agrosolar.readers.tables.frames import frame_tables

            intake.read_tables(frame_tables(self._frame, self.options))
        self._refuse_unknown_headings()
        self._refuse_empty_input()
        self._tell_of_unused_options()
        found = intake.measured.stations() or intake.gridded.stations()
        self._register.pick(found, otherwise=self._files[0].stem if self._files else "station")
        self._catalogue = Catalogue(intake, self._register, self.options, self.threads)
        self._choose()
        self._check_station_list()

    def _error(self, message: str) -> InputError:
        labels = some([origin.label for origin in self.origins] or self.failed_files, 2)
        return InputError(f"{labels or 'The input'}: {message}")

    def _refuse_unknown_headings(self) -> None:
        headings = self._intake.first_headings
        if not self._intake.unmatched or not headings:
            return
        message = (
            f'there is no column "{min(self._intake.unmatched)}". '
            f"Choose from its headings: {some(filter(None, headings), 40)}."
        )
        if not "".join(headings).isascii():
            message += " If they look wrong, pass --encoding."
        raise self._error(message)

    def _refuse_empty_input(self) -> None:
        """A station of which no row could be read has failed, and so may the whole input."""
        read = {station for store in self._intake.stores() for station in store.stations}
        for station in sorted(self._intake.faults.keys() - read):
            self.failed_files[station] = listed_faults(self._intake.faults[station])
        if read:
            return
        reasons = list(self.failed_files.values()) or list(self.notes)
        if reasons:
            raise InputError("\n".join(reasons[:10]))
        raise self._error("has no rows.")

    def _tell_of_unused_options(self) -> None:
        read = {role for origin in self.origins for role in origin.headings}
        for role in sorted(self.options.units.keys() - read):
            self.notes[f"--unit {role} was not used, as no such column was read."] = None
        if self.options.utc_offset is not None and not self._intake.has_times:
            self.notes["--utc-offset was not used, as no rows have a time of day."] = None
        if not read & {"sunshine", "radiation", "cloud"}:
            note = "No column of sunshine was found, and temperature alone gives rough estimates."
            others = some(self.origins[0].unread, 12)
            if others and NO_COLUMN not in self.options.columns.values():
                note += f" If it is among {others}, name it with --column sunshine=HEADING."
            self.notes[note] = None

    def _choose(self) -> None:
        store, register = self._catalogue.store, self._register
        found, asked = store.stations, self.options.station
        self.all_stations = [register.name(station) for station in found]
        self.with_radiation = [register.name(s) for s in found if s in store.with_radiation]
        self.stations = self.all_stations
        chosen = found
        if asked is not None:
            chosen = [asked if register.picked is None else register.picked]
            if chosen[0] not in found:
                raise self._error(f'there is no station "{asked}". Choose from {some(found, 20)}.')
            self.stations = [register.name(chosen[0])]
            if len(found) > 1:
                self.notes[f"Took station {asked} of the {len(found):,} in the input."] = None
        if self.options.latitude is not None and len(chosen) > 1:
            self._doubt_one_latitude(found)
        self.variables = self._catalogue.columns() | register.known_fields(chosen)

    def _doubt_one_latitude(self, stations: list[str]) -> None:
        """Files that differ only in the name in their title may well be of one place."""
        several = f"there are {len(stations):,} stations ({some(stations)})"
        way_out = "Give --stations a table of station and latitude, or pick one with --station."
        if not all(map(self._register.has_only_a_name, stations)):
            raise self._error(f"--lat is for one site, but {several}. {way_out}")
        self.notes[f"By their titles {several}, and --lat was used for all. {way_out}"] = None

    def _check_station_list(self) -> None:
        listed = self._register.listed
        if not listed or any(station in listed for station in self.all_stations):
            return
        message = (
            f"{listed.label} lists {some(site.station for site in listed.sites)}, "
            f"and none of the input's stations: {some(self.all_stations)}."
        )
        if "latitude" in self.variables:
            self.notes[f"{message} It was not used."] = None
        elif len(self.all_stations) == 1:
            raise InputError(f"{message} Say which it is with --station.")
        else:
            raise InputError(f"{message} Write them alike in both.")

    def map(
        self, work: Callable[[Record], Result], stage: str, stations: Collection[str] | None = None
    ) -> Iterator[list[tuple[str, Result | InputError]]]:
        """Run ``work`` on each station's record, on threads. Yields batches in station order.

        ``stations`` may be any of ``all_stations``, in place of those that were asked for.
        """
        store = self._catalogue.store
        wanted = set(self.stations if stations is None else stations)
        batches = store.batches(n for n, name in enumerate(self.all_stations) if name in wanted)
        sizes = np.cumsum([store.sizes[batch].sum() for batch in batches]).tolist()
        threads = max(1, min(self.threads, len(batches)))
        outcomes = self._mapper(partial(self._run, work), batches, threads)
        for outcome, done in zip(outcomes, sizes, strict=True):
            yield outcome
            self._progress(stage, done, sizes[-1])

    def _run(
        self, work: Callable[[Record], Result], batch: Sequence[int]
    ) -> list[tuple[str, Result | InputError]]:
        store = self._catalogue.store
        # Short stations are mostly Python. Two threads on them only fight over the GIL.
        is_short = store.sizes[batch].mean() < _SHORT_STATION_ROWS
        outcomes: list[tuple[str, Result | InputError]] = []
        with self._short_stations_turn if is_short else nullcontext():
            for station, columns in store.load(batch):
                name = self._register.name(station)
                try:
                    outcomes.append((name, work(self._catalogue.record(station, columns))))
                except InputError as error:
                    outcomes.append((name, error.with_traceback(None)))
        return outcomes


def _reuse_freed_memory() -> None:
    """Free one large array, after which glibc keeps smaller ones for the next piece of work.

    It would otherwise hand each back to the system, and get it again page by page.
    """
    np.empty(31 << 20, np.uint8)

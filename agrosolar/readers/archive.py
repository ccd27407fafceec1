"""All the inputs of one run: read once, then handed out station by station."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from agrosolar.errors import InputError, UsageError, counted, some
from agrosolar.kernels import Floats
from agrosolar.options import Reading
from agrosolar.parallel import cores, ordered_map
from agrosolar.readers import request
from agrosolar.readers.columns.plan import NoWeather, find_column, plans
from agrosolar.readers.files import inputs, packed
from agrosolar.readers.stations import records
from agrosolar.readers.stations.blocks import KEPT, Block, BlockReader, Vocabulary
from agrosolar.readers.stations.register import Register
from agrosolar.readers.stations.station_lists import loose
from agrosolar.readers.stations.store import Store
from agrosolar.readers.tables import opening
from agrosolar.readers.tables.table import Piece, Table
from agrosolar.weather.notes import NoteKind
from agrosolar.weather.record import NORMALS, Origin, Record

Result = TypeVar("Result")
Progress = Callable[[str, float, float], None]  # the stage, how much is done, and of how much
Job = tuple[BlockReader, Piece]
_SHOWN_FAULTS = 3
_MOST_THREADS = 4  # by default: each costs memory, and more would mostly wait for the GIL


class Archive:
    """Reads files, folders and globs, or a DataFrame. A ``with`` block releases its store."""

    def __init__(
        self,
        source: Any,
        options: Reading,
        progress: Progress | None = None,
        output: Path | None = None,
    ) -> None:
        self.options = request.checked(options)
        self.threads = options.threads or min(cores(), _MOST_THREADS)
        self.origins: list[Origin] = []
        self.failed_files: dict[str, str] = {}
        self.notes: dict[str, None] = {}  # in order, each once
        self._progress = progress or (lambda stage, done, total: None)
        self._register, self._store = Register(self.options), Store()
        self._words: dict[str, Vocabulary] = {}
        self._faults = defaultdict[str, list[str]](list)
        self._cut_short: dict[str, str] = {}  # stations of a file that failed half way
        self._unmatched = {*self.options.columns.values(), *options.keep} - {"all"}
        self._headings: list[str] = []
        self._frame = source if hasattr(source, "columns") else None
        self._files = [] if self._frame is not None else inputs.find(source, output)
        self.paths = [file.path for file in self._files]
        if options.stations is not None and not hasattr(options.stations, "columns"):
            self.paths.append(listed := Path(options.stations).resolve())
            self._files = [f for f in self._files if f.named or f.path.resolve() != listed]

    def __enter__(self) -> "Archive":
        try:
            self._read()
        except BaseException:
            self._store.close()
            raise
        return self

    def __exit__(self, *error: object) -> None:
        self._store.close()

    def _read(self) -> None:
        seen = defaultdict[BlockReader, set[str]](set)
        for reader, block in ordered_map(_attempt, self._jobs(), self.threads):
            if isinstance(block, InputError):
                self.failed_files.setdefault(reader.plan.table.label, str(block))
                continue
            self._store.add(block.rows)
            seen[reader].update(block.rows.stations)
            self.notes |= dict.fromkeys(block.notes)
            for station, faults in block.faults.items():
                self._faults[station] += faults
        for reader, stations in seen.items():
            self._register.describe(reader.plan, stations)
            if reason := self.failed_files.get(reader.plan.table.label):
                self._cut_short |= dict.fromkeys(stations, reason)
        self._store.sort()
        self._vocabularies = {name: words.words() for name, words in self._words.items()}
        self._check_options()
        self._choose()
        self.variables = set(self._store.columns) | self._register.known_fields(self.stations)

    def _jobs(self) -> Iterator[Job]:
        if self._frame is not None:
            from agrosolar.readers.tables.frames import frame_tables

            yield from self._jobs_of(frame_tables(self._frame, self.options))
        done, total = 0.0, sum(file.size for file in self._files)
        for outer in self._files:
            share = 0.0
            for file in self._guarded(outer, packed.unpacked(outer)):
                for job in self._guarded(file, self._jobs_of(opening.tables(file, self.options))):
                    yield job
                    share += (file.packed or file.size) / job[0].plan.table.piece_count
                    self._progress("Reading", done + min(share, outer.size), total)
            done += outer.size

    def _guarded(self, file: inputs.InputFile, items: Iterator[Result]) -> Iterator[Result]:
        """A bad file is noted, and does not stop the others."""
        try:
            yield from items
        except UsageError:
            raise
        except InputError as error:
            if isinstance(error, NoWeather) and not file.named:
                self.notes[f"Passed over {file.label}, which has none of the variables."] = None
            elif file.named or not re.fullmatch(r"stations?(.?list)?", file.stem, re.I):
                self.failed_files[file.label] = str(error)

    def _jobs_of(self, tables: Iterable[Table]) -> Iterator[Job]:
        planned, errors = [], []
        for table in tables:
            self._headings = self._headings or table.headings
            self._unmatched = {w for w in self._unmatched if find_column(table, w) is None}
            try:
                planned += plans(table, self.options)
            except InputError as error:
                errors.append(error)
        if not planned:
            raise errors[0]
        self.notes |= dict.fromkeys(f"Passed over {error}" for error in errors)
        for plan in planned:
            if "station" not in plan.columns and not plan.site.station:
                plan.site = replace(plan.site, station=self._register.name(plan))
            self.notes |= dict.fromkeys(plan.table.notes + plan.notes)
            for name in ("name", *(KEPT + heading for heading in plan.kept)):
                self._words.setdefault(name, Vocabulary())
            reader = BlockReader(plan, len(self.origins), self.options, self._words)
            self.origins.append(plan.origin)
            yield from ((reader, piece) for piece in plan.table.pieces(plan.needed()))

    def _error(self, message: str) -> InputError:
        labels = some([origin.label for origin in self.origins] or self.failed_files, 2)
        return InputError(f"{labels or 'The input'}: {message}")

    def _check_options(self) -> None:
        """Refuse headings that no file has, and an input of which nothing could be read."""
        if self._unmatched and self._headings:
            raise self._error(
                f'there is no column "{min(self._unmatched)}". Choose from its headings: '
                f"{some(filter(None, self._headings), 40)}."
                + " If they look wrong, pass --encoding."
                * (not "".join(self._headings).isascii())
            )
        for station in sorted(self._faults.keys() - self._store.stations):
            self.failed_files[station] = _listed(self._faults[station])
        if not self._store.stations:
            reasons = list(self.failed_files.values()) or list(self.notes)
            raise InputError("\n".join(reasons[:10])) if reasons else self._error("has no rows.")
        read = {role for origin in self.origins for role in origin.headings}
        for role in sorted(self.options.units.keys() - read):
            self.notes[f"--unit {role} was not used, as no such column was read."] = None
        if not read & {"sunshine", "radiation"}:
            others = some(self.origins[0].unread, 12)
            note = "No column of sunshine was found, and temperature alone gives rough estimates."
            advice = f" If it is among {others}, name it with --column sunshine=HEADING."
            self.notes[note + advice * bool(others)] = None

    def _choose(self) -> None:
        """``--station`` picks one of several stations, or names the only one."""
        found, asked = self._store.stations, self.options.station
        self.stations, self._batches = found, list(self._store.batches())
        if found == [""] and asked is None:  # a column of stations with nothing in it
            self.stations = [self._files[0].stem if self._files else "station"]
        if asked is not None:
            matches = [asked] if asked in found else [s for s in found if loose(s) == loose(asked)]
            if not matches and len(found) > 1:
                raise self._error(f'there is no station "{asked}". Choose from {some(found, 20)}.')
            number = found.index(matches[0]) if matches else 0
            self.stations, self._batches = matches[:1] or [asked], [range(number, number + 1)]
            if len(found) > 1:
                self.notes[f"Took station {asked} of the {len(found):,} in the input."] = None
        if self.options.latitude is not None and len(self.stations) > 1:
            raise self._error(
                f"--lat is for one site, but there are {len(found):,} stations ({some(found)}). "
                "Give --stations a table of station and latitude, or pick one with --station."
            )

    def map(
        self, work: Callable[[Record], Result], stage: str
    ) -> Iterator[list[tuple[str, Result | InputError]]]:
        """Run ``work`` on each station's record, on threads. Yields batches in station order."""
        sizes = np.cumsum([self._store.sizes[b.start : b.stop].sum() for b in self._batches])
        threads = min(self.threads, len(self._batches))
        outcomes = ordered_map(partial(self._run, work), self._batches, threads)
        for outcome, done in zip(outcomes, sizes.tolist(), strict=True):
            yield outcome
            self._progress(stage, done, int(sizes[-1]))

    def _run(
        self, work: Callable[[Record], Result], batch: range
    ) -> list[tuple[str, Result | InputError]]:
        outcomes: list[tuple[str, Result | InputError]] = []
        for station, columns in self._store.load(batch):
            name = station if len(self.stations) > 1 else self.stations[0]
            try:
                outcomes.append((name, work(self._record(station, name, columns))))
            except InputError as error:
                outcomes.append((name, error.with_traceback(None)))
        return outcomes

    def _record(self, station: str, name: str, columns: dict[str, Floats]) -> Record:
        if station in self._cut_short:
            raise InputError(self._cut_short[station])
        faults = self._faults.get(station)
        if faults and not self.options.skip_bad:
            way_out = "Or pass --skip-bad, to count what cannot be read as missing."
            raise InputError(f"{_listed(faults)}\n{way_out}")
        given, described = self._register.given(name), self._register.described(station)
        record = records.assemble(columns, given, described, self.origins, self._vocabularies)
        record.trusted = self.options.trust
        if not name:
            raise record.error("the station's cell is empty. Fill it in on every row.", 0)
        if faults:
            record.note(NoteKind.DOUBT, f"Skipped: {_listed(faults)}")
        first, last = request.period(self.options)
        if record.step == NORMALS or first <= record.days[0] <= record.days[-1] <= last:
            return record
        inside = np.flatnonzero((record.days >= first) & (record.days <= last))
        if not inside.size:
            raise record.error(
                f"its dates, {record.date(0)} to {record.date(-1)}, lie outside --start and --end."
            )
        return record.take(slice(inside[0], inside[-1] + 1))


def _attempt(job: Job) -> tuple[BlockReader, Block | InputError]:
    reader, piece = job
    try:
        return reader, reader.read(piece())
    except InputError as error:
        return reader, error


def _listed(faults: list[str]) -> str:
    faults = list(dict.fromkeys(faults))
    more = len(faults) - _SHOWN_FAULTS
    return "\n".join(
        faults[:_SHOWN_FAULTS] + [f"... and {counted(more, 'more fault')}."] * (more > 0)
    )

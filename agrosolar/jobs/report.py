"""``--report`` of ``check`` and ``convert``: watch the stations go by, then write the page."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from threading import Lock

import numpy as np

from agrosolar.errors import InputError, UsageError
from agrosolar.jobs.outcomes import Run
from agrosolar.options import Estimating, PathLike
from agrosolar.readers.archive import Archive
from agrosolar.report.verdict import Rank, Summary
from agrosolar.weather.record import Record, Site
from agrosolar.writers.converted import Converted
from agrosolar.writers.staging import write_file

Convert = Callable[[Record], Converted]
DETAILED_STATIONS = 8  # each takes some two seconds, and up to a megabyte of the page
_INTERVAL = ("radiation_low", "radiation_high")


class Report:
    """Keeps a summary of each station, and the days of the most doubtful only.

    With no path it does nothing.
    """

    def __init__(self, path: PathLike | None, remark: str = "") -> None:
        self.path = None if path is None else Path(path)
        self._remark = remark  # stands above the methods
        self._interval_is_ours = False
        self._summaries: dict[str, Summary] = {}
        self._records: dict[Rank, Record] = {}
        self._lock = Lock()

    def with_interval(self, estimating: Estimating) -> Estimating:
        """The page shows the interval, whether or not the output is to have it."""
        if self.path is None or "uncertainty" in estimating.add:
            return estimating
        self._interval_is_ours = True
        return replace(estimating, add=(*estimating.add, "uncertainty"))

    def watch(self, convert: Convert) -> Convert:
        """The same function, with each station noted for the page. Threads may share it."""
        if self.path is None:
            return convert

        def watched(record: Record) -> Converted:
            try:
                result = convert(record)
            except InputError as error:
                self._add(replace(Summary.of_record(record), reason=str(error)), record)
                raise
            self._add(Summary.of_converted(result), result.record)
            if self._interval_is_ours:
                for name in _INTERVAL:
                    result.record.values.pop(name, None)
            return result

        return watched

    def _add(self, summary: Summary, record: Record) -> None:
        rank = summary.rank()
        with self._lock:
            self._summaries[record.site.station] = summary
            if len(self._records) == DETAILED_STATIONS:
                if rank > max(self._records):
                    return
                del self._records[max(self._records)]
            self._records[rank] = copy_of(record)

    @contextmanager
    def written(self, archive: Archive, run: Run, output: Path | None = None) -> Iterator[None]:
        """Write the page after the ``with`` block, also if bad input ends it."""
        if self.path is None:
            yield
            return
        refuse_taken_path(self.path, archive.paths, output)
        try:
            yield
        except UsageError:
            raise
        except InputError as error:
            self._write(self.path, archive, run, stop="" if run.failed else str(error))
            raise InputError(f"{error}\nThe report is in {self.path}") from None
        self._write(self.path, archive, run)

    def _write(self, path: Path, archive: Archive, run: Run, stop: str = "") -> None:
        from agrosolar.report.weather_page import weather_page  # Matplotlib is slow to import

        page = weather_page(
            self._final_summaries(run),
            {record.site.station: record for record in self._records.values()},
            origins=archive.origins,
            notes=run.notes,
            stop=stop,
            remark=self._remark,
        )
        write_file(path, page, archive.paths)
        run.written.append(path)

    def _final_summaries(self, run: Run) -> list[Summary]:
        """A station can also fail before it is watched, in reading, or afterwards, in writing."""
        summaries = []
        for outcome in run.outcomes:
            summary = self._summaries.get(outcome.station) or Summary(Site(outcome.station))
            summary.reason = outcome.reason or summary.reason
            summary.notes = list(dict.fromkeys(summary.notes + outcome.notes))
            summaries.append(summary)
        return summaries


def copy_of(record: Record) -> Record:
    """A record that shares nothing that a later stage changes."""
    copy = record.take(np.arange(record.days.size))
    return replace(copy, notes=list(record.notes), set_aside_values=list(record.set_aside_values))


def refuse_taken_path(report: Path, inputs: Iterable[Path], output: Path | None) -> None:
    """Say so before the work is done, and before any other file is written."""
    if str(report) == "-" or report.is_dir():
        raise UsageError(f'--report needs a file\'s name, such as report.html, and not "{report}".')
    if output and os.path.abspath(report) == os.path.abspath(output):
        raise UsageError(f"{report} is the output too. Give --report another name.")
    if report.exists() and any(path.exists() and report.samefile(path) for path in inputs):
        raise InputError(
            f"{report} is an input, and is never overwritten. Give --report another name."
        )

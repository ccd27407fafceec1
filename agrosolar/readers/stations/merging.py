"""Rows that share a date, from one file or several, become one row."""

import numpy as np

from agrosolar.errors import counted
from agrosolar.kernels import Bools, Floats, Ints
from agrosolar.weather import flags
from agrosolar.weather.notes import NoteKind
from agrosolar.weather.provenance import MEASURED
from agrosolar.weather.record import LINES, Record
from agrosolar.weather.variables import VARIABLES

_AGREE = 0.051  # two roundings of one value differ by no more
_VARIABLE_OF = {"sunshine_share": "sunshine", "derived": "radiation"}


class _Dates:
    """The rows of a sorted record, grouped by date."""

    def __init__(self, record: Record) -> None:
        self.is_first = np.diff(record.days, prepend=record.days[0] - 1) > 0
        self.starts = np.flatnonzero(self.is_first)
        self.of_row = np.cumsum(self.is_first) - 1

    def lowest(self, values: Floats) -> Floats:
        return np.fmin.reduceat(values, self.starts)

    def disagree(self, values: Floats) -> Bools:
        return np.fmax.reduceat(values, self.starts) - self.lowest(values) > _AGREE


def merged(record: Record) -> Record:
    """One row for each date. Values that disagree are set aside, unless one file ranks higher."""
    dates = _Dates(record)
    files = (record.places // LINES).astype(np.int64)
    result = record.take(dates.starts)
    result.flags = np.bitwise_or.reduceat(record.flags, dates.starts)
    repeated = _repeated_in_one_file(record, dates, files)
    result.flags[repeated] |= flags.DATE_REPEATED
    _prefer_measurements(record, dates)

    shared, disputed, clashing = np.zeros((3, dates.starts.size), bool)
    for name, values in record.values.items():
        result.values[name] = dates.lowest(values)
        variable = _VARIABLE_OF.get(name, name)
        if variable not in VARIABLES:
            continue
        shared |= np.add.reduceat(~np.isnan(values), dates.starts) > 1
        differing = dates.disagree(values)
        if differing.any():
            result.flags[differing] |= flags.CONFLICT[variable]
            best = _of_highest_rank(record, values, dates, files)
            unsettled = dates.disagree(best)
            result.values[name] = np.where(unsettled, np.nan, dates.lowest(best))
            disputed |= differing
            clashing |= unsettled

    _refuse_mixtures(record, result, repeated=repeated, shared=shared, clashing=clashing)
    _tell(result, clashing, "were set aside")
    _tell(result, disputed & ~clashing, "were taken from the provider's checked series")
    return result


def _repeated_in_one_file(record: Record, dates: _Dates, files: Ints) -> Bools:
    meant = np.isin(files, [n for n, origin in record.origins.items() if origin.split_days])
    again = ~dates.is_first[1:] & ~meant[1:] & (files[1:] == files[:-1])
    repeated = np.zeros(dates.starts.size, bool)
    repeated[dates.of_row[1:][again]] = True
    return repeated


def _prefer_measurements(record: Record, dates: _Dates) -> None:
    """An estimate of ours does not contradict a measurement."""
    for name in ("radiation", "diffuse"):
        source = record.values.get(f"{name}_source")
        if source is None or name not in record.values:
            continue
        measured = ~(source > MEASURED) & ~np.isnan(record[name])
        date_is_measured = np.logical_or.reduceat(measured, dates.starts)[dates.of_row]
        record[name][date_is_measured & ~measured] = np.nan
        source[measured] = MEASURED


def _of_highest_rank(record: Record, values: Floats, dates: _Dates, files: Ints) -> Floats:
    """The values, without those that a file of higher rank overrules."""
    file_ranks = np.zeros(files.max() + 1)
    file_ranks[list(record.origins)] = [origin.rank for origin in record.origins.values()]
    ranks = np.where(np.isnan(values), -np.inf, file_ranks[files])
    highest = np.maximum.reduceat(ranks, dates.starts)[dates.of_row]
    return np.where(ranks == highest, values, np.nan)


def _tell(record: Record, rows: Bools, outcome: str) -> None:
    if rows.any():
        record.note(NoteKind.DOUBT, f"Values that disagree on {record.dates(rows, 3)} {outcome}.")


def _refuse_mixtures(
    record: Record, result: Record, *, repeated: Bools, shared: Bools, clashing: Bools
) -> None:
    """So much disagreement means that the rows are not one station's days."""
    clashes = int(clashing.sum())
    mostly = clashes > shared.sum() / 2 and clashes > clashing.size / 4
    per_file = record.days.size / len(record.origins) / result.days.size
    if repeated.mean() > 0.9 and repeated.size > 1 and (mostly or per_file >= 4):
        raise result.error(
            f"dates repeat, with {per_file:.0f} rows each. "
            "Sub-daily rows must be added up by day first. "
            "If these are several stations, name their column with --column station=HEADING.",
            int(repeated.argmax()),
        )
    if mostly and clashes >= 20 and not repeated.any():
        raise result.error(
            f"the files disagree on {counted(clashes, 'date')} "
            f"of the {shared.sum():,} that they share, so they are not one station. "
            "Convert them one by one, "
            "or give --stations a table in which each station is a file's name."
        )

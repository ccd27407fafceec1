"""The day of each row, from a column of dates or from columns of their parts."""

import re
from collections.abc import Callable
from contextlib import suppress
from threading import Lock
from typing import Any, TypeVar

import numpy as np

from agrosolar.errors import InputError
from agrosolar.kernels import NO_DAY, Bools, Floats, Ints
from agrosolar.options import Reading
from agrosolar.readers.columns import dates
from agrosolar.readers.columns.numbers import MISSING_CODES
from agrosolar.readers.columns.plan import Plan
from agrosolar.readers.columns.roles import DATE_PARTS, WEATHER
from agrosolar.readers.columns.values import ValueReader
from agrosolar.readers.tables.table import Cells
from agrosolar.weather import sky
from agrosolar.weather.record import DAILY, NORMAL_YEAR, Text

Decision = TypeVar("Decision")
LEAP_CALENDAR = "366-day"  # the --date-format in which 1 March is day 61 of every year
_LEAP_DAY = 60
_IN_UTC = re.compile(r"\d:\d\d.*(z|utc|gmt|\+00:?(00)?)$", re.I)


class DayReader:
    """Dates the pieces of one table, on any threads.

    Some questions need the whole column: the order of day and month, the century, the calendar.
    Each takes a pass of its own, which is made when a piece first raises the question.
    """

    def __init__(self, plan: Plan, options: Reading) -> None:
        self.plan = plan
        self.options = options
        self.notes: list[str] = []  # what was decided
        self._decisions: dict[str, Any] = {}
        self._lock = Lock()

    def days(self, reader: ValueReader) -> Ints:
        """Days since 1970, or NO_DAY. Where they run across, they come column after column."""
        plan = self.plan
        if "date" in plan.columns:
            days = self._from_dates(reader.cells)
            return self._across_from(days) if plan.dating.across else days
        parts = self._parts(reader)
        if "doy" in parts:
            return self._from_days_of_year(parts["year"], parts["doy"], reader)
        if plan.dating.across:
            size = reader.cells.lines.size
            parts = {role: np.tile(part, len(plan.dating.across)) for role, part in parts.items()}
            parts[plan.dating.across_role] = self._across_numbers(size)
        elif "month" not in parts:
            parts["month"] = self._positions(reader.cells)
        return sky.join_dates(parts["year"], parts["month"], parts.get("day", 1))

    def _once(self, decide: Callable[[], Decision]) -> Decision:
        with self._lock:
            if decide.__name__ not in self._decisions:
                self._decisions[decide.__name__] = decide()
            return self._decisions[decide.__name__]

    def _distinct(self, role: str) -> list[str]:
        """The different texts of a whole column, in the order of its rows."""
        column = self.plan.columns[role]
        texts: dict[str, None] = {}
        for piece in self.plan.table.pieces([column]):
            texts |= dict.fromkeys(self._texts(piece(), column).words)
        return list(texts)

    def _texts(self, cells: Cells, column: int, rows: Ints | None = None) -> Text:
        """Without the time of day, so that all the rows of a date are one text."""
        if self.plan.sub_daily:
            return cells.date_texts(column, rows)
        return cells.texts(column, rows)

    # A column of dates

    def _from_dates(self, cells: Cells) -> Ints:
        column = self.plan.columns["date"]
        pattern = self.plan.dating.date_format
        if not pattern or re.match(r"%Y\W?%m\W?%d", pattern):
            days = cells.dates(column)
        else:
            days = np.full(cells.lines.size, NO_DAY)
        odd = np.flatnonzero(days == NO_DAY)
        odd_texts = self._texts(cells, column, odd).words if odd.size else []
        has_odd_dates = any(re.search(r"\d", word) for word in odd_texts)
        if has_odd_dates or self._once(self._sample_is_exchanged):
            known, exchanged = self._once(self._read_dates)
            rows = np.arange(days.size) if exchanged else odd
            text = self._texts(cells, column, rows)
            days[rows] = np.array([known.get(word, NO_DAY) for word in text.words])[text.codes]
        return self._local_days(days, cells)

    def _sample_is_exchanged(self) -> bool:
        """The first rows jump from month to month, so that even ISO dates are in doubt."""
        table = self.plan.table
        sample = table.sampled(self.plan.columns["date"])
        if len({text[:7] for text in sample}) < 6:
            return False
        with suppress(InputError):  # the sample alone may leave their order open
            known, _ = dates.read_dates(sample, self.plan.dating.date_format, table.label)
            return bool(dates.exchanged_dates(known))
        return False

    def _read_dates(self) -> tuple[dict[str, int], bool]:
        """The day of each text, and whether days and months had been exchanged."""
        label = self.plan.table.label
        known, notes = dates.read_dates(self._distinct("date"), self.plan.dating.date_format, label)
        self.notes += notes
        exchanged = {} if "date" in self.options.trust else dates.exchanged_dates(known)
        if exchanged:
            self.notes.append(
                f"{label}: the order of the rows shows that days 1 to 12 were once taken for "
                "months. They were put back. To read them as they stand, pass --trust date."
            )
        return known | exchanged, bool(exchanged)

    def _local_days(self, days: Ints, cells: Cells) -> Ints:
        """A day that is stamped 23:00 UTC may be the next one, at its local midnight."""
        plan = self.plan
        column = plan.columns["date"]
        first = plan.table.sampled(column)[:1]
        if plan.sub_daily or not (first and _IN_UTC.search(first[0])):
            return days
        hours = cells.clock(column)[0] / 3600
        if self.options.utc_offset is not None:
            # An hour is added, so that the midnights of summer time fall on their day too.
            ahead = np.nan_to_num(hours + self.options.utc_offset + 1) >= 24
            return np.where(days == NO_DAY, NO_DAY, days + ahead)
        evening = hours[(hours > 12) & (hours <= 23) & (hours % 0.25 == 0)]
        if evening.size and "date" not in self.options.trust:
            self.notes.append(
                f"{plan.table.label}: its dates were read as written, but they are stamped late "
                "in the day by UTC. If that is the local midnight, each belongs to the next day: "
                f"pass --utc-offset {24 - evening.max():g}."
            )
        return days

    def _across_from(self, days: Ints) -> Ints:
        """Beside days that run across, a date gives the month; beside months, the year."""
        across = self.plan.dating
        calendar = sky.split_dates(np.tile(days, len(across.across)))
        parts = {"month": calendar.month.astype(float), "day": np.ones(calendar.day.size)}
        parts[across.across_role] = self._across_numbers(days.size)
        return sky.join_dates(calendar.year.astype(float), parts["month"], parts["day"])

    def _across_numbers(self, rows: int) -> Floats:
        return np.repeat(np.array(list(self.plan.dating.across), float), rows)

    # Columns of years, months and days

    def _parts(self, reader: ValueReader) -> dict[str, Floats]:
        columns = self.plan.columns
        parts = {r: reader.numbers(r, columns[r]) for r in DATE_PARTS if r in columns}
        reader.unreadable.clear()  # they show as bad dates
        if "year" not in parts:
            parts["year"] = np.full(reader.cells.lines.size, float(NORMAL_YEAR))
        elif np.fmin.reduce(parts["year"], initial=np.inf) < 100:
            for short, full in self._once(self._centuries).items():
                parts["year"][parts["year"] == short] = full
        return parts

    def _centuries(self) -> dict[int, int]:
        texts = self._distinct("year")
        years = dates.centuries(int(text) for text in texts if text.isdecimal() and len(text) < 3)
        self.notes += dates.century_note(years)
        return years

    def _positions(self, cells: Cells) -> Floats:
        """The months of twelve rows that state none. Rows without a figure do not count."""
        has_figure = np.zeros(cells.lines.size, bool)
        for column in self._weather_columns():
            text = cells.texts(column)
            has_figure |= np.array([bool(re.search(r"\d", w)) for w in text.words])[text.codes]
        return np.where(has_figure, np.cumsum(has_figure), np.nan)

    def _weather_columns(self) -> list[int]:
        return sorted({column for role, column in self.plan.columns.items() if role in WEATHER})

    # Years and days of the year

    def _from_days_of_year(self, year: Floats, doy: Floats, reader: ValueReader) -> Ints:
        if self._has_leap_calendar(year, doy):
            common = _is_common(year)
            reader.spare_rows = common & (doy == _LEAP_DAY)
            doy = np.where(reader.spare_rows, np.nan, doy - (common & (doy > _LEAP_DAY)))
        days = sky.join_dates(year, 1, 1)
        valid = (days != NO_DAY) & (doy >= 1) & (doy <= 366) & (np.floor(doy) == doy)
        last = np.flatnonzero(doy == 366)
        valid[last] &= ~_is_common(year[last])
        return np.where(valid, days + np.where(valid, doy, 0).astype(np.int64) - 1, NO_DAY)

    def _has_leap_calendar(self, year: Floats, doy: Floats) -> bool:
        """Some tables give every year 366 rows, and keep the 60th for 29 February."""
        if self.plan.dating.date_format == LEAP_CALENDAR:
            return True
        if "date" in self.options.trust or self.plan.origin.step != DAILY:
            return False
        late = np.flatnonzero(doy >= 365)
        year_ends = doy[late[_is_common(year[late])]]
        sample = [self.plan.table.sampled(self.plan.columns[r])[:1] for r in ("year", "doy")]
        is_first_piece = sample == [[f"{part:g}" for part in parts[:1]] for parts in (year, doy)]
        if 366 in year_ends or not (year_ends.size or is_first_piece):
            return self._once(self._find_leap_calendar)
        return False

    def _find_leap_calendar(self) -> bool:
        """It is so if common years have weather on day 366, and none on day 60."""
        plan = self.plan
        filled = {_LEAP_DAY: 0, 365: 0, 366: 0}  # how many rows of common years have weather
        for piece in plan.table.pieces(plan.needed()):
            reader = ValueReader(plan, self.options, piece())
            year = reader.numbers("year", plan.columns["year"])
            doy = reader.numbers("doy", plan.columns["doy"])
            real = _is_common(year) & _has_real_values(plan, reader)
            for day in filled:
                filled[day] += int(np.count_nonzero(real & (doy == day)))
        if 2 * filled[366] <= filled[365]:  # none, or a stray row that is a bad date
            return False
        if filled[_LEAP_DAY]:
            raise InputError(
                f"{plan.table.label}: years that are not leap years have a day 366. If day 60 is "
                f"29 February in every year, pass --date-format {LEAP_CALENDAR}. "
                "If day 366 is spare, pass --trust date --skip-bad."
            )
        self.notes.append(
            f"{plan.table.label}: every year has 366 rows, so day 61 was read as 1 March."
        )
        return True


def _is_common(year: Floats) -> Bools:
    return (year % 4 > 0) | ((year % 100 == 0) & (year % 400 > 0))


def _has_real_values(plan: Plan, reader: ValueReader) -> Bools:
    """False where a row's cells are empty, or hold what looks like a code."""
    columns = [(role, column) for role, column in plan.columns.items() if role in WEATHER]
    values = np.array([reader.numbers(role, column) for role, column in columns])
    is_code = (np.abs(values) >= 8888) | np.isin(values, MISSING_CODES)
    return (~np.isnan(values) & ~is_code).any(axis=0)

"""The day of each row, from a column of dates or from columns of their parts."""

import re
from threading import Lock

import numpy as np

from agrosolar.kernels import NO_DAY, Floats, Ints
from agrosolar.readers.columns import dates
from agrosolar.readers.columns.plan import Plan
from agrosolar.readers.tables.table import Cells
from agrosolar.weather import sky
from agrosolar.weather.record import NORMAL_YEAR


class DayReader:
    """Dates the pieces of one table, on any threads.

    The order of day and month, and the century, take a pass of their own over the whole column.
    It is made when a piece first needs it.
    """

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.notes: list[str] = []  # what that pass decided
        self._known: dict[str, int] | None = None  # the day of each date, or each year in full
        self._lock = Lock()

    def days(self, cells: Cells, parts: dict[str, Floats]) -> Ints:
        """Days since 1970, or NO_DAY. ``parts`` has the numbers of year, month, day or doy."""
        if "date" in self.plan.columns:
            return self._from_dates(cells)
        year = self._full_years(parts.get("year", np.full(cells.lines.size, float(NORMAL_YEAR))))
        if "doy" in parts:
            return _from_day_of_year(year, parts["doy"])
        return sky.join_dates(year, parts["month"], parts.get("day", 1))

    def _from_dates(self, cells: Cells) -> Ints:
        column = self.plan.columns["date"]
        pattern = self.plan.dating.date_format
        if not pattern or re.match(r"%Y\W?%m\W?%d", pattern):
            days = cells.dates(column)
        else:
            days = np.full(cells.lines.size, NO_DAY)
        odd = np.flatnonzero(days == NO_DAY)
        if odd.size:
            text = cells.texts(column, odd)
            if any(re.search(r"\d", word) for word in text.words):
                known = self._whole_column("date")
                days[odd] = np.array([known.get(word, NO_DAY) for word in text.words])[text.codes]
        return days

    def _full_years(self, year: Floats) -> Floats:
        short = (year >= 0) & (year < 100)
        if short.any():
            full = self._whole_column("year")
            year[short] = [full.get(f"{number:g}", np.nan) for number in year[short].tolist()]
        return year

    def _whole_column(self, role: str) -> dict[str, int]:
        with self._lock:
            if self._known is None:
                self._known, self.notes = self._decide(role)
            return self._known

    def _decide(self, role: str) -> tuple[dict[str, int], list[str]]:
        table = self.plan.table
        column = self.plan.columns[role]
        texts: dict[str, None] = {}  # in order, each once
        for piece in table.pieces([column]):
            texts |= dict.fromkeys(piece().texts(column).words)
        if role == "date":
            return dates.read_dates(texts, self.plan.dating.date_format, table.label)
        years = dates.centuries(int(text) for text in texts if text.isdecimal() and len(text) < 3)
        return {str(short): full for short, full in years.items()}, dates.century_note(years)


def _from_day_of_year(year: Floats, doy: Floats) -> Ints:
    first = sky.join_dates(year, 1, 1)
    last = sky.join_dates(year, 12, 31)
    valid = (first != NO_DAY) & (doy >= 1) & (doy <= last - first + 1) & (np.floor(doy) == doy)
    return np.where(valid, first + np.where(valid, doy, 0).astype(np.int64) - 1, NO_DAY)

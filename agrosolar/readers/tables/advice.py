"""What to tell a user in whose file no table was found."""

import re
from collections.abc import Collection, Sequence
from datetime import date

from agrosolar.readers.tables.layout import CELLS, SERIES, SPACES, split

_ROWS = 20  # that must all bear a suggestion out


def no_table(lines: Sequence[str], separators: Collection[str], sought: str) -> str:
    filled = [line for line in lines if line.strip(" " + CELLS)]
    if len(filled) < 2:
        return "has no rows of data. Export or download it again."
    start = filled[0].replace(CELLS, ",").rstrip()[:80]
    cause = f'found no table with a column of {sought}; it begins "{start}".'
    if sought != SERIES:
        return f"{cause} Head its columns station and latitude."
    rows = filled[:-1][-_ROWS:]  # well past any title, and short of a footer
    if options := _date_in_columns(rows, separators):
        return (
            f"{cause} If it has no headings, name its columns by number: "
            f"{options}, and each variable likewise, as in --column sunshine=NUMBER."
        )
    if SPACES in separators and (options := _date_at_positions(rows)):
        return (
            f"{cause} If its fields have fixed widths, "
            "name them by their first and last character: "
            f"{options}, and each variable likewise, as in --column sunshine=FIRST-LAST."
        )
    return (
        f"{cause} Name the columns by heading or number, "
        "as in --column date=1 (or year, month and day), "
        "or fields of fixed width by their characters, as in --column year=1-4."
    )


def _is_date(year: str, month: str, day: str) -> bool:
    try:
        return 1800 <= date(int(year), int(month), int(day)).year <= 2100
    except (ValueError, OverflowError):
        return False


def _date_in_columns(lines: list[str], separators: Collection[str]) -> str:
    """The options for three columns in a row that hold a year, a month and a day."""
    for separator in separators:
        rows = [split(line, separator) for line in lines]
        for first in range(min(map(len, rows)) - 2):
            if all(_is_date(*row[first : first + 3]) for row in rows):
                return (
                    f"--column year={first + 1} --column month={first + 2} --column day={first + 3}"
                )
    return ""


def _date_at_positions(lines: list[str]) -> str:
    """The options for eight characters that hold a year, a month and a day."""
    for year in re.finditer(r"(?=\d{4})", lines[0]):
        at = year.start()
        fields = [
            (line[at : at + 4], line[at + 4 : at + 6], line[at + 6 : at + 8]) for line in lines
        ]
        if all(_is_date(*parts) for parts in fields):
            return (
                f"--column year={at + 1}-{at + 4} --column month={at + 5}-{at + 6} "
                f"--column day={at + 7}-{at + 8}"
            )
    return ""

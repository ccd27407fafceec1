"""Spreadsheets as tables."""

from datetime import time, timedelta
from math import isnan
from typing import cast

from agrosolar.errors import InputError, some
from agrosolar.options import Reading
from agrosolar.readers.files import limits
from agrosolar.readers.files.inputs import InputFile
from agrosolar.readers.tables.lines import Lines, tables_in
from agrosolar.readers.tables.table import NoTable, Table

Rows = list[list[object]]


def sheet_tables(file: InputFile, options: Reading, sought: str) -> list[Table]:
    """The tables of each sheet that has any, or of the chosen one."""
    tables = []
    failures = []
    for name, label, rows in _sheets(file, options.sheet):
        cells = (map(as_text, row[: limits.COLUMNS]) for row in rows)
        try:
            found = tables_in(Lines.of_rows(label, file, cells, "row"), options, sought)
        except NoTable as failure:
            failures.append(failure)
            continue
        for table in found:
            table.description = "spreadsheet"
            table.sheet = name
        tables += found
    if not tables:
        raise failures[0] if failures else NoTable(f"{file.label}: has no sheets.")
    return tables


def _sheets(file: InputFile, wanted: str | int | None) -> list[tuple[str, str, Rows]]:
    """The name, the label for messages and the rows of each."""
    from python_calamine import CalamineWorkbook

    sheets = []
    try:
        with file.seekable() as stream:
            book = CalamineWorkbook.from_filelike(stream)
        for name in _chosen(file, book.sheet_names, wanted):
            label = f'{file.label}, sheet "{name}"' if len(book.sheet_names) > 1 else file.label
            rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            sheets.append((name, label, cast(Rows, rows)))
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a damaged file can make the library panic
        raise InputError(
            f"{file.label}: not a readable workbook ({error}). Save it again."
        ) from None
    return sheets


def _chosen(file: InputFile, names: list[str], wanted: str | int | None) -> list[str]:
    """By name, else by number."""
    if wanted is None:
        return names
    by_name = [name for name in names if name.casefold() == str(wanted).casefold()]
    by_number = [name for number, name in enumerate(names, 1) if str(number) == str(wanted)]
    if not by_name and not by_number:
        raise InputError(f'{file.label}: has no sheet "{wanted}". Its sheets: {some(names, 20)}.')
    return by_name or by_number


def as_text(value: object) -> str:
    """A typed cell as a CSV would hold it."""
    if isinstance(value, float):
        return "" if isnan(value) else repr(value).removesuffix(".0")
    if isinstance(value, timedelta):  # hours go on past 24, as in a month's sunshine
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, time):
        return value.isoformat("seconds")
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    return "" if value is None else str(value)

"""The tables in a file, whatever its kind."""

from collections.abc import Iterator

from agrosolar.options import Reading
from agrosolar.readers.files.inputs import InputFile
from agrosolar.readers.tables.layout import SERIES
from agrosolar.readers.tables.sheets import sheet_tables
from agrosolar.readers.tables.table import Table
from agrosolar.readers.tables.text import text_tables

_PARQUET = b"PAR1"
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def tables(file: InputFile, options: Reading, sought: str = SERIES) -> Iterator[Table]:
    """One table, or several in sheets or under each other. The content decides, not the name."""
    if file.magic == _PARQUET:
        from agrosolar.readers.tables.arrow import parquet_table

        yield parquet_table(file, options)
    elif file.magic in _WORKBOOKS:
        yield from sheet_tables(file, options, sought)
    else:
        yield from text_tables(file, options, sought)

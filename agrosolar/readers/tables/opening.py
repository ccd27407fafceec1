"""The tables in a file, whatever its kind."""

from collections.abc import Iterator, Sequence

from agrosolar.errors import InputError
from agrosolar.options import Reading
from agrosolar.readers.files.inputs import InputFile
from agrosolar.readers.tables.layout import SERIES, Test
from agrosolar.readers.tables.table import Table
from agrosolar.readers.tables.text import sheet_tables, text_table


def tables(file: InputFile, options: Reading, tests: Sequence[Test] = SERIES) -> Iterator[Table]:
    """One table, or one for each sheet that has one. The content decides, not the name."""
    magic = file.head(4)
    if magic == b"PAR1":
        from agrosolar.readers.tables.arrow import parquet_table

        yield parquet_table(file)
    elif magic in (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"):
        found = list(sheet_tables(file, options, tests))
        if not any(isinstance(table, Table) for table in found):
            raise InputError(str(found[0]) if found else f"{file.label}: has no sheets.")
        yield from (table for table in found if isinstance(table, Table))
    else:
        yield text_table(file, options, tests)

"""Text files and spreadsheets as tables."""

import codecs
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from datetime import time, timedelta
from functools import partial

import numpy as np

from agrosolar.errors import InputError, some
from agrosolar.kernels import parse
from agrosolar.options import Reading
from agrosolar.readers.columns.headings import key
from agrosolar.readers.files import encoding, limits
from agrosolar.readers.files.inputs import InputFile
from agrosolar.readers.tables import layout
from agrosolar.readers.tables.layout import CELLS, SPACES, Layout, Test
from agrosolar.readers.tables.table import Cells, Piece, Table, TextCells

CHUNK_BYTES = 1 << 23
_HEAD_BYTES = 1 << 18
_SAMPLE_ROWS = 40


def text_table(file: InputFile, options: Reading, tests: Sequence[Test]) -> Table:
    head = file.head(_HEAD_BYTES)
    name = encoding.checked(options.encoding) if options.encoding else encoding.detect(head)
    try:
        text = codecs.getincrementaldecoder(name)("as_latin").decode(head).lstrip("\ufeff")
    except UnicodeError as error:
        raise InputError(f"{file.label}: is not {name} ({error}). Change --encoding.") from None
    if not text.strip():
        raise InputError(f"{file.label}: the file is empty. Export or download it again.")
    if len(re.findall(r"[\0-\x08\x0e-\x19]", text[:2000])) > 20:
        raise InputError(f"{file.label}: is not text, a spreadsheet or Parquet. Save it as CSV.")
    ending = "\n" if "\n" in text and text.count("\r") < 3 * text.count("\n") else "\r"
    lines = text.split(ending, limits.HEAD_LINES)
    if len(lines) > limits.HEAD_LINES or len(head) == _HEAD_BYTES:
        lines.pop()  # it is not whole
    if not lines or any(len(line) > limits.COLUMNS and _too_wide(line) for line in lines):
        raise InputError(
            f"{file.label}: a line near the start is too long: the limits are {limits.COLUMNS:,} "
            f"columns and {_HEAD_BYTES >> 10} kB. Check that this is a table of daily weather."
        )

    def blocks() -> Iterator[bytes]:
        found: Iterable[bytes] = file.blocks(CHUNK_BYTES)
        if name != "utf-8":
            found = (part.encode() for part in codecs.iterdecode(found, name, "as_latin"))
        for number, block in enumerate(found):
            block = block if number else block.removeprefix(codecs.BOM_UTF8)
            yield block if ending == "\n" else block.replace(b"\r", b"\n")

    table = _table(file, file.label, lines, layout.SEPARATORS, blocks, options, tests)
    table.description = f"{name} text, {table.description}"
    if not options.encoding and not name.startswith(("utf", "cp1252")):
        table.notes.append(f"Text was read as {name}. If names look wrong, pass --encoding.")
    size = file.size * (4 if file.packed == file.size else 1)  # gzip does not state it
    table.piece_count = max(1, size / CHUNK_BYTES)
    return table


def _too_wide(line: str) -> bool:
    return max(map(line.rstrip(",;\t\r").count, ",;\t|")) >= limits.COLUMNS


def sheet_tables(
    file: InputFile, options: Reading, tests: Sequence[Test]
) -> Iterator[Table | InputError]:
    """The table of each sheet, or of the chosen one, or why it has none."""
    from python_calamine import CalamineWorkbook

    try:
        with file.seekable() as stream:
            book = CalamineWorkbook.from_filelike(stream)
        names = _chosen_sheets(file, book.sheet_names, options.sheet)
        sheets = [book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in names]
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a damaged file can make the library panic
        raise InputError(
            f"{file.label}: not a readable workbook ({error}). Save it again."
        ) from None
    for name, rows in zip(names, sheets, strict=True):
        lines = [CELLS.join(map(_cell, row[: limits.COLUMNS])) for row in rows]
        label = f'{file.label}, sheet "{name}"' if len(book.sheet_names) > 1 else file.label
        blocks = partial(iter, ["\n".join(lines).encode()])
        try:
            table = _table(file, label, lines[: limits.HEAD_LINES], [CELLS], blocks, options, tests)
        except InputError as error:
            yield error
        else:
            table.description, table.row_word, table.sheet = "spreadsheet", "row", name
            yield table


def _chosen_sheets(file: InputFile, names: list[str], wanted: str | int | None) -> list[str]:
    if wanted is None:
        return names
    chosen = [name for name in names if name.casefold() == str(wanted).casefold()]
    chosen = chosen or [name for number, name in enumerate(names, 1) if str(number) == str(wanted)]
    if not chosen:
        raise InputError(f'{file.label}: has no sheet "{wanted}". Its sheets: {some(names, 20)}.')
    return chosen


def _cell(value: object) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, time | timedelta):
        return str(value).partition(".")[0]
    return re.sub(r"[\n\r\x1f]", " ", value) if isinstance(value, str) else str(value)


def _find(
    lines: list[str], separators: Collection[str], options: Reading, tests: Sequence[Test]
) -> Layout | None:
    named = {key(str(heading)): role for role, heading in options.columns.items()}
    numbered = {role: int(heading) for heading, role in named.items() if heading.isdecimal()}
    named = {heading: role for heading, role in named.items() if role not in numbered}
    for test in tests:
        if found := layout.by_headings(lines, separators, named, test):
            return found
    return layout.by_content(lines, separators, numbered) if tests is layout.SERIES else None


def _table(
    file: InputFile,
    label: str,
    lines: list[str],
    separators: Collection[str],
    blocks: Callable[[], Iterator[bytes]],
    options: Reading,
    tests: Sequence[Test],
) -> Table:
    found = _find(_whole_headings(lines), separators, options, tests)
    if not found:
        filled = [line.replace(CELLS, ",").strip() for line in lines if line.strip(" \r" + CELLS)]
        if len(filled) < 2:
            raise InputError(f"{label}: has no rows of data. Export or download it again.")
        wanted = "dates" if tests is layout.SERIES else "stations and their latitudes"
        raise InputError(
            f'{label}: found no table with a column of {wanted}; it begins "{filled[0][:80]}". '
            "Name the columns by heading or number, as in --column date=1 (or year, month and day)."
        )
    rows = [found.split(line) for line in lines[found.first_row :][:_SAMPLE_ROWS]]
    mark = options.decimal or _decimal_mark(rows, found.separator)

    def pieces(columns: Sequence[int]) -> Iterator[Piece]:
        slots = np.full(len(found.headings), -1, np.int64)
        slots[list(columns)] = range(len(columns))
        for text, first_line, count in _whole_lines(blocks(), found.first_row, label):
            yield partial(_cells, text, first_line, count, found, mark, slots)

    return Table(
        label,
        found.headings,
        pieces,
        sample=[row for row in rows if any(row)],
        description=f"separated by {layout.SEPARATORS.get(found.separator)}"
        + ", decimal comma" * (mark == ","),
        file=file,
        preamble="\n".join(lines[: found.heading_line]).replace(CELLS, ",").replace("\r", ""),
        above=found.split(lines[found.heading_line - 1]) if found.heading_line else [],
        below=[found.split(line) for line in lines[found.heading_line + 1 : found.first_row]],
        mark=mark,
    )


def _whole_headings(lines: list[str]) -> list[str]:
    """Join a quoted heading that is wrapped over lines, keeping the numbers of the others."""
    lines = list(lines)
    for i in range(min(len(lines) - 1, 30)):
        if (
            lines[i].count('"') % 2
            and re.search(r'(^|[,;\t])"[^"]*$', lines[i])
            and '"' in lines[i + 1]
        ):
            lines[i : i + 2] = "", f"{lines[i].rstrip()} {lines[i + 1]}"
    return lines


def _decimal_mark(rows: list[list[str]], separator: str) -> str:
    """Three digits after the mark prove nothing: they may be thousands."""
    text = "\n".join(cell for row in rows for cell in row)
    commas, points = (
        len(re.findall(rf"^-?(?:\d*{m}(?:\d\d?|\d{{4,}})|0{m}\d+)$", text, re.M))
        for m in (",", r"\.")
    )
    return "," if commas > points else "." if points or separator == "," else ""


def _whole_lines(
    blocks: Iterator[bytes], skip: int, label: str
) -> Iterator[tuple[bytes, int, int]]:
    """Chunks that end with a row, each with its first line's number and its count of lines."""
    rest, line = b"", 1
    while True:
        block = next(blocks, None)
        if block is None:
            text, rest = rest + b"\n" * bool(rest), b""
        elif end := _end_of_row(block, rest.count(b'"')):
            text, rest = b"".join((rest, memoryview(block)[:end])), block[end:]
        else:
            text, rest = b"", rest + block
        if line <= skip and text:
            *skipped, text = text.split(b"\n", skip + 1 - line)
            line += len(skipped)
        count = parse.count_lines(np.frombuffer(text, np.uint8))
        step = limits.LINE_BYTES
        if len(rest) > step or any(
            text.find(b"\n", i, i + step) < 0 for i in range(0, len(text), step)
        ):
            raise InputError(
                f"{label}: a line is longer than {step >> 20} MB. The file is damaged."
            )
        if text:
            yield text, line, count
        line += count
        if block is None:
            return


def _end_of_row(block: bytes, quotes_before: int) -> int:
    """After the last line feed that is not inside quotes."""
    last = end = block.rfind(b"\n") + 1
    if quotes_before or b'"' in block:
        quotes = quotes_before + block.count(b'"', 0, end)
        for _ in range(20):
            if quotes % 2 == 0 or not end:
                return end
            earlier = block.rfind(b"\n", 0, end - 1) + 1
            quotes, end = quotes - block.count(b'"', earlier, end), earlier
    return last


def _cells(
    text: bytes, first_line: int, count: int, found: Layout, mark: str, slots: np.ndarray
) -> Cells:
    if found.separator != SPACES:
        return TextCells(text, first_line, count, found.separator, mark, slots)
    lines = text.decode(errors="as_latin").split("\n")
    rows = ("" if line.lstrip()[:1] in "!#" else CELLS.join(found.split(line)) for line in lines)
    return TextCells("\n".join(rows).encode(), first_line, count, CELLS, mark, slots)

"""Text files as tables."""

import codecs
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NoReturn

from agrosolar.errors import InputError
from agrosolar.options import Reading
from agrosolar.readers.files import encoding, limits
from agrosolar.readers.files.inputs import InputFile
from agrosolar.readers.tables.json_text import is_json, json_tables
from agrosolar.readers.tables.layout import SEPARATORS
from agrosolar.readers.tables.lines import Lines, as_lines, tables_in
from agrosolar.readers.tables.table import NoTable, Table

CHUNK_BYTES = 1 << 23
_HEAD_BYTES = 1 << 18
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x19]")


class _Decoded:
    """A file's text in UTF-8 with line feeds. What was read to open it is not read again."""

    def __init__(self, file: InputFile, stated_encoding: str | None) -> None:
        self.file = file
        self._unread: Iterable[bytes] | None = None
        self.encoding = encoding.checked(stated_encoding) if stated_encoding else ""
        self._ends_with_return = False

    def open(self) -> tuple[str, bytes]:
        """Its head as text, and its first block."""
        blocks = self.file.blocks(CHUNK_BYTES)
        start = next(blocks, b"")
        while len(start) < min(_HEAD_BYTES, self.file.size) and (more := next(blocks, b"")):
            start += more
        head = start[:_HEAD_BYTES]
        self.encoding = self.encoding or encoding.detect(head)
        try:
            text = codecs.getincrementaldecoder(self.encoding)("as_latin").decode(head)
        except UnicodeError as error:
            raise InputError(
                f"{self.file.label}: is not {self.encoding} ({error}). Change --encoding."
            ) from None
        text = text.lstrip("\ufeff")
        if "\r" in text and text.count("\r") >= 3 * text.count("\n"):
            self._ends_with_return = True
            text = text.replace("\r", "\n")
        if len(head) == _HEAD_BYTES and not is_json(text):
            text = text[: max(text.rfind("\n"), 0)] or _too_long(self.file)
        converted = self._converted(chain([start], blocks))
        first = next(converted, b"")
        self._unread = chain([first], converted)
        return text, first

    def blocks(self) -> Iterable[bytes]:
        unread = self._unread
        self._unread = None
        return unread or self._converted(self.file.blocks(CHUNK_BYTES))

    def _converted(self, blocks: Iterable[bytes]) -> Iterator[bytes]:
        if self.encoding != "utf-8":
            texts = codecs.iterdecode(blocks, self.encoding, "as_latin")
            blocks = (text.encode(errors="replace") for text in texts)
        for number, block in enumerate(blocks):
            if number == 0:
                block = block.removeprefix(codecs.BOM_UTF8)
            yield block.replace(b"\r", b"\n") if self._ends_with_return else block


def text_tables(file: InputFile, options: Reading, sought: str) -> list[Table]:
    decoded = _Decoded(file, options.encoding)
    head, first_block = decoded.open()
    if not head.strip("\0 \t\r\n"):
        raise NoTable(f"{file.label}: the file is empty. Export or download it again.")
    if len(_CONTROL.findall(head, 0, 2000)) > 20:
        raise NoTable(f"{file.label}: is not text, a spreadsheet or Parquet. Save it as CSV.")
    if is_json(head):
        tables = json_tables(file, decoded.blocks(), options, sought)
    else:
        lines = as_lines(head, limits.HEAD_LINES)[: limits.HEAD_LINES]
        if max(map(len, lines)) > limits.COLUMNS and any(map(_is_too_wide, lines)):
            _too_long(file)
        text = Lines(file.label, file, lines, first_block, decoded.blocks, SEPARATORS)
        tables = tables_in(text, options, sought)
    size = 4 * file.size if file.packed == file.size else file.size  # gzip does not state it
    for table in tables:
        table.description = f"{decoded.encoding} text, {table.description}"
        table.piece_count = max(size / CHUNK_BYTES, len(tables))
    if not options.encoding and not decoded.encoding.startswith(("utf", "cp1252")):
        note = f"Text was read as {decoded.encoding}. If names look wrong, pass --encoding."
        tables[0].notes.append(note)
    return tables


def _is_too_wide(line: str) -> bool:
    return max(map(line.rstrip(",;\t").count, ",;\t|")) >= limits.COLUMNS


def _too_long(file: InputFile) -> NoReturn:
    raise NoTable(
        f"{file.label}: a line near the start is too long: "
        f"the limits are {limits.COLUMNS:,} columns and {_HEAD_BYTES >> 10} kB. "
        "Check that this is a table of weather."
    )

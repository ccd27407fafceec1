"""Text files as tables."""

import codecs
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from agrosolar.errors import InputError
from agrosolar.options import Reading
from agrosolar.readers.files import encoding, limits
from agrosolar.readers.files.inputs import InputFile
from agrosolar.readers.tables.json_text import is_json, json_tables
from agrosolar.readers.tables.layout import SEPARATORS
from agrosolar.readers.tables.lines import Lines, tables_in
from agrosolar.readers.tables.table import NoTable, Table

CHUNK_BYTES = 1 << 21
_SHOWS_LINE_ENDING = 1 << 15  # bytes
_FILLED = re.compile(rb"[^\0\s]")
_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19]")


class _Decoded:
    """A file's text in UTF-8 with line feeds. What was read to open it is not read again."""

    def __init__(self, file: InputFile, stated_encoding: str | None) -> None:
        self.file = file
        self.encoding = encoding.checked(stated_encoding) if stated_encoding else ""
        self._unread: Iterable[bytes] | None = None
        self._ends_with_return = False

    def open(self) -> bytes:
        """Learn its encoding and its line ending, and give its first block."""
        blocks = self.file.blocks(CHUNK_BYTES)
        start = next(blocks, b"")
        while len(start) < limits.HEAD_BYTES and (more := next(blocks, b"")):
            start += more
        self.encoding = self.encoding or encoding.detect(start[: limits.HEAD_BYTES])
        texts = self._in_utf8(chain([start], blocks))
        first = next(texts, b"")
        head = first[:_SHOWS_LINE_ENDING]
        self._ends_with_return = b"\r" in head and head.count(b"\r") >= 3 * head.count(b"\n")
        first = self._with_line_feeds(first)
        self._unread = chain([first], map(self._with_line_feeds, texts))
        return first

    def blocks(self) -> Iterable[bytes]:
        unread = self._unread
        self._unread = None
        return unread or map(self._with_line_feeds, self._in_utf8(self.file.blocks(CHUNK_BYTES)))

    def _in_utf8(self, blocks: Iterator[bytes]) -> Iterator[bytes]:
        if self.encoding != "utf-8":
            texts = codecs.iterdecode(blocks, self.encoding, "as_latin")
            blocks = (text.encode(errors="replace") for text in texts)
        try:
            yield next(blocks, b"").removeprefix(codecs.BOM_UTF8)
            yield from blocks
        except UnicodeError as error:
            raise InputError(
                f"{self.file.label}: is not {self.encoding} ({error}). Change --encoding."
            ) from None

    def _with_line_feeds(self, block: bytes) -> bytes:
        return block.replace(b"\r", b"\n") if self._ends_with_return else block


def text_tables(file: InputFile, options: Reading, sought: str) -> list[Table]:
    decoded = _Decoded(file, options.encoding)
    first_block = decoded.open()
    if not _FILLED.search(first_block):
        raise NoTable(f"{file.label}: the file is empty. Export or download it again.")
    if len(_CONTROL.findall(first_block, 0, 2000)) > 20:
        raise NoTable(f"{file.label}: is not text, a spreadsheet or Parquet. Save it as CSV.")
    if is_json(first_block):
        tables = json_tables(file, decoded.blocks(), options, sought)
    else:
        text = Lines(file.label, file, first_block, decoded.blocks, SEPARATORS)
        tables = tables_in(text, options, sought)
    size = 4 * file.size if file.packed == file.size else file.size  # gzip does not state it
    for table in tables:
        table.description = f"{decoded.encoding} text, {table.description}"
        table.piece_count = max(size / CHUNK_BYTES, len(tables))
    if not options.encoding and not decoded.encoding.startswith(("utf", "cp1252")):
        note = f"Text was read as {decoded.encoding}. If names look wrong, pass --encoding."
        tables[0].notes.append(note)
    return tables

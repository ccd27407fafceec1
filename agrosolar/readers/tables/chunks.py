"""From blocks of bytes to chunks of whole rows, which threads can split apart from each other."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from agrosolar.errors import InputError
from agrosolar.kernels import split
from agrosolar.readers.files import limits
from agrosolar.readers.tables.layout import Layout

_QUOTED_LINES = 20
_COMPARED_ROWS = 60  # that show what a whole last row would look like
_FEWEST_COMPARED = 10


class Chunk(NamedTuple):
    text: bytes  # ends with a line feed
    first_line: int  # counted from 1
    line_count: int
    is_last: bool = True


def _count(text: bytes, byte: int) -> int:
    return split.count(np.frombuffer(text, np.uint8), byte)


def line_count(text: bytes) -> int:
    return _count(text, split.LF)


def chunks(
    blocks: Iterable[bytes], layout: Layout, first_line: int, label: str, notes: list[str]
) -> Iterator[Chunk]:
    """The rows below the headings. ``notes`` is told of a last row that was cut off."""
    line = first_line
    first_row = first_line + layout.first_row
    for text, is_last in _whole_rows(blocks, label):
        start = 0
        while line < first_row and (end := text.find(b"\n", start) + 1):
            start = end
            line += 1
        text = text[start:]
        count = line_count(text)
        if text and not text.endswith(b"\n"):
            if _is_cut_off(text, layout):
                text = text[: text.rfind(b"\n") + 1]
                notes.append(
                    f"{label}, line {line + count}: the file ends in the middle of this row, "
                    "which was left out. Fetch the file again, "
                    "or end it with a line break if the row is whole."
                )
            else:
                text += b"\n"
                count += 1
        if text:
            yield Chunk(text, line, count, is_last)
        line += count


def _whole_rows(blocks: Iterable[bytes], label: str) -> Iterator[tuple[bytes, bool]]:
    """Texts that end with a row or the file, and which of the two. Such a block is not copied."""
    rest = b""
    for block, following in pairwise(chain(blocks, [None])):
        text = rest + (block or b"")
        if text.endswith(b"\0"):  # padding may be longer than any line
            text = text.rstrip(b"\0") + b"\0"
        _refuse_long_lines(text, label)
        if following is None:
            yield text.rstrip(b"\0\x1a"), True
        else:
            end = _end_of_row(text)
            rest = text[end:]
            yield text[:end], False


def _lines_back(text: bytes, end: int, count: int) -> int:
    """The start of the line that lies so many before ``end``."""
    for _ in range(count):
        end = text.rfind(b"\n", 0, max(end - 1, 0)) + 1
    return end


def _refuse_long_lines(text: bytes, label: str) -> None:
    step = limits.LINE_BYTES
    for start in range(0, len(text) - step, step):
        if text.find(b"\n", start, start + step) < 0:
            raise InputError(
                f"{label}: a line is longer than {step >> 20} MB. The file is damaged."
            )


def _end_of_row(text: bytes) -> int:
    """After the last line feed that is not inside quotes."""
    last = end = text.rfind(b"\n") + 1
    if b'"' not in text:
        return last
    quotes = _count(text, split.QUOTE) - text.count(b'"', end)
    for _ in range(_QUOTED_LINES):
        if quotes % 2 == 0:
            return end
        earlier = _lines_back(text, end, 1)
        quotes -= text.count(b'"', earlier, end)
        end = earlier
    return last


def _is_cut_off(text: bytes, layout: Layout) -> bool:
    """The last line begins like the rows before it, but lacks fields or decimals that all have."""
    tail = text[_lines_back(text, len(text), _COMPARED_ROWS) :].decode(errors="as_latin")
    *lines, last_line = tail.split("\n")
    rows = [cells for cells in map(layout.row, lines) if any(cells)]
    last = layout.row(last_line)
    if not rows or not any(last) or last_line.endswith("\r"):
        return False
    if re.sub(r"\d", "0", last[0][:1]) != re.sub(r"\d", "0", rows[-1][0][:1]):
        return False  # a footer
    if layout.is_aligned and len({len(line) for line in lines}) == 1:
        return len(rows) >= _FEWEST_COMPARED and len(last_line) < len(lines[-1].rstrip())
    if len(last) < min(map(len, rows)):
        return len(rows) > 1
    ends = [row[-1] for row in rows]
    return len(rows) >= _FEWEST_COMPARED and _decimals(last[-1]) < min(map(_decimals, ends))


def _decimals(cell: str) -> int:
    number = re.fullmatch(r"-?\d*[.,](\d+)", cell)
    return len(number[1]) if number else 0

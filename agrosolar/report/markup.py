"""The parts that a page is made of. All text passes through ``escape``."""

from base64 import b64encode
from collections.abc import Collection, Iterable, Sequence
from html import escape


class Html(str):
    """HTML that we made, which is not escaped again."""


def table(
    heading: Sequence[str], rows: Iterable[Sequence[str]], numbers: Collection[int] = ()
) -> str:
    """``numbers`` are the positions of the columns that are set to the right."""
    body = "".join(_row("td", row, numbers) for row in rows)
    return f"<div><table>{_row('th', heading, numbers)}{body}</table></div>"


def _row(tag: str, cells: Sequence[str], numbers: Collection[int]) -> str:
    parts = []
    for column, cell in enumerate(cells):
        text = cell if isinstance(cell, Html) else escape(cell)
        style = " class=number" if column in numbers else ""
        parts.append(f"<{tag}{style}>{text}</{tag}>")
    return f"<tr>{''.join(parts)}</tr>\n"


def image(png: bytes, description: str) -> str:
    return f'<img alt="{description}" src="data:image/png;base64,{b64encode(png).decode()}">'


def notes(texts: Iterable[str]) -> str:
    return "".join(f"<p class=note>{escape(text)}</p>" for text in dict.fromkeys(texts))

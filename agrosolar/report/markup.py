"""The parts that a page is made of. It has no script and loads nothing.

Every string that is not ``Html`` is escaped on its way in, so a user's text stays text.
"""

import re
from base64 import b64encode
from collections.abc import Collection, Iterable, Mapping, Sequence
from html import escape
from importlib.resources import files

from agrosolar.errors import counted
from agrosolar.version import VERSION

_LONGEST_TEXT = 3000  # letters; a damaged file can have a heading of megabytes
_SHOWN_NOTES = 20


class Html(str):
    """HTML that we made, which is not escaped again."""


def join(*parts: str) -> Html:
    return Html("".join(_as_html(part) for part in parts))


def _as_html(part: str) -> str:
    if isinstance(part, Html):
        return part
    return escape(shortened(part, _LONGEST_TEXT))


def shortened(text: str, letters: int) -> str:
    return text if len(text) <= letters else text[:letters] + "…"


def tag(name: str, *parts: str, kind: str = "", **attributes: str) -> Html:
    """An element around these parts. ``kind`` is its class in style.css."""
    if kind:
        attributes["class"] = kind
    written = "".join(f' {key}="{escape(value)}"' for key, value in attributes.items())
    return Html(f"<{name}{written}>{join(*parts)}</{name}>")


def page(title: str, *parts: str) -> bytes:
    style = files(__package__).joinpath("style.css").read_text("utf-8")
    head = tag(
        "head",
        Html('<meta charset="utf-8">'),
        Html('<meta name="viewport" content="width=device-width, initial-scale=1">'),
        tag("title", title),
        tag("style", Html(style)),
    )
    body = tag("body", tag("h1", title), *parts, tag("footer", f"Made by agrosolar {VERSION}."))
    text = f"<!DOCTYPE html>\n{tag('html', head, body, lang='en')}\n"
    return text.encode("utf-8", "backslashreplace")  # a file's name need not be Unicode


def section(title: str, *parts: str) -> Html:
    return tag("section", tag("h2", title), *parts, Html("\n"))


def folded(title: str, *parts: str) -> Html:
    """Parts that a click on the title shows."""
    return tag("details", tag("summary", title), *parts)


def station_section(number: int, title: str, *parts: str, is_open: bool = False) -> Html:
    """One station among several. A link to something inside a fold opens the fold."""
    attributes = {"open": ""} if is_open else {}
    inside = tag("div", *parts, id=f"s{number}")
    return tag("details", tag("summary", title), inside, kind="station", **attributes)


def station_link(number: int, name: str) -> Html:
    return tag("a", name, href=f"#s{number}")


def banner(kind: str, headline: str, *parts: str) -> Html:
    """The answer with which a page opens."""
    return tag("div", tag("p", prose(headline), kind="headline"), *parts, kind=f"banner {kind}")


def prose(text: str) -> Html:
    """Sentences, in which no line breaks inside the name of an option."""
    return Html(re.sub(r"(?<= )--[a-z][a-z-]*", r"<code>\g<0></code>", join(text)))


def hint(text: str) -> Html:
    """How to read what follows."""
    return tag("p", prose(text), kind="hint")


def notes(texts: Iterable[str]) -> Html:
    """A list of the first few texts, each once."""
    distinct = list(dict.fromkeys(texts))
    shown = distinct[:_SHOWN_NOTES]
    if len(distinct) > len(shown):
        shown.append(f"… and {counted(len(distinct) - len(shown), 'more note')}.")
    if not shown:
        return Html()
    return tag("ul", *(tag("li", prose(text)) for text in shown), kind="notes")


def facts(values: Mapping[str, str]) -> Html:
    """A row of short labelled values."""
    pairs = [tag("div", tag("dt", label), tag("dd", value)) for label, value in values.items()]
    return tag("dl", *pairs, kind="facts")


def table(
    heading: Sequence[str],
    rows: Iterable[Sequence[str]],
    *,
    numbers: Collection[str] = (),
    kind: str = "",
) -> Html:
    """The columns named in ``numbers`` are set to the right.

    On a narrow screen a table of the kind "cards" puts each row's cells under each other.
    """
    kinds = {label: "number" if label in numbers else "" for label in heading}
    lines = [tag("tr", *(tag("th", label, kind=kinds[label]) for label in heading))]
    for row in rows:
        pairs = zip(heading, row, strict=True)
        cells = [tag("td", cell, kind=kinds[label], title=label) for label, cell in pairs]
        lines.append(tag("tr", *cells, Html("\n")))
    return tag("div", tag("table", *lines, kind=kind), kind="table")


def bar(share: float) -> Html:
    """For a table's cell. A narrow screen has no room for it."""
    return tag("div", tag("div", style=f"width:{share:.1%}"), kind="bar")


def key(colour: str, meaning: str, shape: str = "area") -> Html:
    """One entry of a legend. The shapes are area, dot, cross and line."""
    return tag("li", tag("i", kind=shape, style=f"color:{colour}"), meaning)


def legend(keys: Iterable[Html]) -> Html:
    """Legends are HTML and no part of a plot, so that they wrap on a narrow screen."""
    return tag("ul", *keys, kind="legend")


def picture(description: str, wide: bytes, narrow: bytes) -> Html:
    """Two PNG images, of which the browser shows the one that suits its width."""
    return Html(
        f'<picture><source media="(max-width: 640px)" srcset="{_address(narrow)}">'
        f'<img alt="{escape(description)}" src="{_address(wide)}"></picture>\n'
    )


def _address(png: bytes) -> str:
    return f"data:image/png;base64,{b64encode(png).decode()}"

"""A page as a browser would take it apart."""

from html.parser import HTMLParser
from pathlib import Path

_NEVER_CLOSED = ("meta", "img", "source")


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.elements = []  # each one's tag, class and pieces of text
        self.addresses = []
        self.rows = []  # of all tables
        self._open = []
        self.feed(Path(path).read_text("utf-8"))
        assert not self._open
        self.text = " ".join(" ".join(self._pieces("body")[0]).split())
        self.headlines = [_text(pieces) for _, kind, pieces in self.elements if kind == "headline"]
        self.rows = [row for row in self.rows if row]

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.addresses += [attributes[name] for name in ("src", "srcset") if name in attributes]
        self.elements.append((tag, attributes.get("class"), []))
        if tag not in _NEVER_CLOSED:
            self._open.append(self.elements[-1])
        if tag == "tr":
            self.rows.append([])

    def handle_endtag(self, tag):
        opened, _, pieces = self._open.pop()
        assert opened == tag
        if tag == "td":
            self.rows[-1].append(_text(pieces))

    def handle_data(self, data):
        for _, _, pieces in self._open:
            pieces.append(data)

    def _pieces(self, wanted):
        return [pieces for tag, _, pieces in self.elements if tag == wanted]

    def texts(self, tag):
        return [_text(pieces) for pieces in self._pieces(tag)]


def _text(pieces):
    return " ".join("".join(pieces).split())

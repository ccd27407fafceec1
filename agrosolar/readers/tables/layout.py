"""Where the table is in a text: its separator, its headings and its first row."""

import csv
import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from agrosolar.readers.columns.dates import looks_like_date
from agrosolar.readers.columns.headings import MONTH_NUMBERS, key, meaning
from agrosolar.readers.columns.numbers import is_number
from agrosolar.weather.variables import VARIABLES

SPACES, CELLS = " ", "\x1f"  # CELLS joins cells that are already apart
SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", SPACES: "spaces"}
_SUBHEADINGS = 5  # lines that may stand between headings aligned by spaces and their first row
_TIME = {"date", "year", "month"}
_WEATHER = {*VARIABLES, "value", "across"}
Test = Callable[[set[str]], bool]
SERIES: Sequence[Test] = (
    lambda roles: bool(roles & _TIME and roles & _WEATHER),
    lambda roles: bool(roles & _TIME),
)
STATION_LIST: Sequence[Test] = (
    lambda roles: "latitude" in roles and bool(roles & {"station", "name"}),
)


@dataclass
class Layout:
    separator: str
    headings: list[str]
    heading_line: int  # counted from 0; the first row's if there are no headings
    first_row: int
    spans: list[tuple[int, int]]  # of the headings, in a table aligned by spaces

    def split(self, line: str) -> list[str]:
        return (
            aligned(line, self.spans) if self.separator == SPACES else split(line, self.separator)
        )


def split(line: str, separator: str) -> list[str]:
    if separator == SPACES:
        return line.split()
    if '"' not in line or separator == CELLS:
        return [cell.strip() for cell in line.split(separator)]
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        cells = line.split(separator)
    return [cell.strip() for cell in cells]


def aligned(line: str, spans: list[tuple[int, int]]) -> list[str]:
    """One cell for each heading. A line that does not fit comes back too long."""
    line = line.partition(" !")[0]
    if len(cells := line.split()) == len(spans) and '"' not in line:
        return cells
    found = list(re.finditer(r'"[^"]*"|\S+(?: \d\d:\d\d\S*)?', line))
    cells = [word[0].strip('"') for word in found]
    if len(cells) == len(spans) or not cells:
        return cells
    wordy = [cell[:1].isalpha() for cell in cells]
    if True in wordy and wordy.index(True) == len(spans):  # a remark after a full row of figures
        return cells[: len(spans)]
    if len(wide := re.split(r"\s{2,}", line.strip())) == len(spans):
        return wide
    if len(names := re.findall(r"(?:[^\W\d]\S*(?: [^\s\d+.-]\S*)+|\S+)", line)) == len(spans):
        return names  # words a single space apart are one name
    placed = [""] * len(spans)
    for word in found:  # a blank cell or a name with a space: go by position
        overlaps = [min(b, word.end()) - max(a, word.start()) for a, b in spans]
        column = overlaps.index(max(overlaps))
        if overlaps[column] <= 0 and word.start() >= spans[-1][1] and word[0][0].isalpha():
            break  # a remark after the row
        if overlaps[column] <= 0 and not (word[0].isalpha() and placed[column]):
            remark = len(cells) > len(spans) and cells[len(spans)][0:1].isalpha()
            return cells[: len(spans)] if remark else cells + ["?"] * len(spans)
        placed[column] = f"{placed[column]} {word[0]}".strip()
    return placed


def _candidates(line: str, number: int, separators: Collection[str]) -> list[Layout]:
    """The line as headings, split in each way that it can be."""
    line = re.sub(r"^\s*[#@%]+", lambda mark: " " * len(mark[0]), line)
    found = [
        Layout(s, split(line, s), number, 0, []) for s in separators if s in line and s != SPACES
    ]
    if SPACES in separators:
        for pattern in (r'"[^"]*"|\S+(?: [(\[][^)\]]*[)\]])?', r"\S+(?: \S+)*"):
            words = list(re.finditer(pattern, line))
            names = [word[0].strip('"') for word in words]
            found.append(Layout(SPACES, names, number, 0, [word.span() for word in words]))
    return [layout for layout in found if len(layout.headings) > 1]


def _roles(headings: list[str], named: dict[str, str]) -> dict[int, str]:
    roles = {
        i: role for i, h in enumerate(headings) if (role := named.get(key(h)) or meaning(h)[0])
    }
    return roles | dict.fromkeys(across(headings)[1].values(), "across")


def across(headings: Sequence[str]) -> tuple[str, dict[int, int]]:
    """If days or months run across the columns: which of the two, and the column of each."""
    if len(headings) < 12:
        return "", {}
    keys = [key(heading) for heading in headings]
    days = {
        int(m[1]): i for i, k in enumerate(keys) if (m := re.fullmatch(r"(?:d|day|x)?(\d\d?)", k))
    }
    if days.keys() >= set(range(1, 29)) and max(days) <= 31:
        return "day", days
    months = {MONTH_NUMBERS[k]: i for i, k in enumerate(keys) if k in MONTH_NUMBERS}
    return ("month", months) if len(months) == 12 else ("", {})


def by_headings(
    lines: Sequence[str], separators: Collection[str], named: dict[str, str], test: Test
) -> Layout | None:
    """The line with the most known headings that has numbers or dates under them."""
    best, roles, patience = None, dict[int, str](), 0
    for number, line in enumerate(lines):
        if best and line.strip() and line.lstrip()[0] not in "#!":
            if _is_row(line, best, roles):
                best.first_row = number
                return best
            if (patience := patience - 1) < 0 and best.separator == SPACES:
                best, roles = None, {}
        if line.startswith("!") or not re.search(r"[^\W\d]{2}|[^\0-\x7f]", line):
            continue
        for layout in _candidates(line, number, separators):
            found = _roles(layout.headings, named)
            gain = len(set(found.values())) - len(set(roles.values()))
            better = gain > 0 or (gain == 0 and best and best.heading_line < number)
            prose = layout.separator == SPACES and (
                len(found) < 2 or {":", "=", "-", "/"} & set(layout.headings)
            )
            if better and not prose and test(set(found.values())):
                best, roles, patience = layout, found, _SUBHEADINGS
    return None


def _is_row(line: str, layout: Layout, roles: Collection[int]) -> bool:
    cells = layout.split(line)
    if layout.separator == SPACES:  # a sentence can have a number in the right place too
        words = line.split()
        figures = [word for word in words if re.fullmatch(r"[-+.\d][^,;]*(,\d+)?|NA", word)]
        if 2 * len(figures) < len(words):
            return False
    under = [cells[column] for column in roles if column < len(cells)]
    wide = 2 * len(cells) >= len(layout.headings) and len(cells) > 1
    return wide and any(is_number(cell) or looks_like_date(cell) for cell in under)


def _is_dated(cells: list[str], numbered: dict[str, int]) -> bool:
    """It has a date, or a number in the column that the user gave for the date or the year."""
    place = numbered.get("date") or numbered.get("year") or 0
    return any(map(looks_like_date, cells)) or (
        0 < place <= len(cells) and is_number(cells[place - 1])
    )


def by_content(
    lines: Sequence[str], separators: Collection[str], numbered: dict[str, int]
) -> Layout | None:
    """With no known heading: the first line with a date and a number, under the line before."""
    for number, line in enumerate(lines):
        counts = {}
        for separator in separators:
            cells = split(line, separator)
            if len(cells) > 1 and _is_dated(cells, numbered):
                counts[separator] = sum(is_number(c) or looks_like_date(c) for c in cells)
        if max(counts.values(), default=0) < 2:
            continue
        separator = max(counts, key=counts.__getitem__)
        width = len(split(line, separator))
        for above in range(number - 1, max(number - 4, -1), -1):
            for layout in _candidates(lines[above], above, [separator]):
                if len(layout.headings) == width and not is_number(layout.headings[-1]):
                    layout.first_row = number
                    return layout
        rows = {row: split(row, separator) for row in lines[number : number + 20]}
        widths = {row: len(cells) for row, cells in rows.items() if _is_dated(cells, numbered)}
        full = max(widths, key=widths.__getitem__)  # the first row may have blank cells
        spans = [word.span() for word in re.finditer(r"\S+", full)]
        return Layout(separator, [str(i + 1) for i in range(widths[full])], number, number, spans)
    return None

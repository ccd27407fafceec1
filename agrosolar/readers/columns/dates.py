"""Dates that are not plain ISO. Their order and century are decided from the whole column."""

import re
from collections.abc import Collection, Iterable
from datetime import date, datetime, timedelta

from agrosolar.errors import InputError
from agrosolar.kernels.calendar import FIRST_YEAR, LAST_YEAR
from agrosolar.readers.columns.headings import MONTH_NUMBERS, fold

Parts = tuple[int, int, int]  # year, month, day; month 0 makes the day a day of the year
Readings = dict[str, Parts]  # by order, such as "dmy"; "" if the text leaves no doubt
_EPOCH = date(1970, 1, 1).toordinal()
_TIME = re.compile(r"[t\s,]+\d{1,2}:\d\d.*$")
_SKIPPED = re.compile(r"(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?|st|nd|rd|th|of|de|z")
_ORDERS = {"dmy": "%d/%m/%Y", "mdy": "%m/%d/%Y", "ymd": "%Y/%m/%d"}


def _readings(text: str) -> Readings:
    text = _TIME.sub("", fold(text).strip().lstrip("'"))
    bare = re.fullmatch(r"(\d+)(\.\d*)?", text)
    if bare and not (len(bare[1]) == 4 and bare[2]):
        return _bare(bare[1])
    words = [w for w in re.findall(r"\d+|[a-z]+", text) if not _SKIPPED.fullmatch(w)]
    named = [w for w in words if not w.isdigit()]
    if len(words) not in (2, 3) or len(named) > 1 or any(len(w) > 10 for w in words):
        return {}
    if named and named[0] not in MONTH_NUMBERS:
        return {}
    numbers = [MONTH_NUMBERS.get(w) or int(w) for w in words]
    long = [i for i, w in enumerate(words) if w.isdigit() and len(w) == 4]
    if len(words) == 2:
        if long == [0] and len(words[1]) == 3 and not named:
            return {"": (numbers[0], 0, numbers[1])}
        month = numbers[1 - long[0]] if len(long) == 1 else 0
        return {"": (numbers[long[0]], month, 1)} if month else {}
    fitting = [
        order
        for order in _ORDERS
        if long in ([], [order.index("y")]) and (not named or words[order.index("m")] == named[0])
    ]
    if re.fullmatch(r"\d+\. ?\d+\. ?\d+\.?", text) and long != [0]:
        fitting = [order for order in fitting if order != "mdy" or numbers[1] > 12]
    found = {
        o: (numbers[o.index("y")], numbers[o.index("m")], numbers[o.index("d")]) for o in fitting
    }
    found = {order: parts for order, parts in found.items() if parts[1]}
    return (
        {"": found[fitting[0]]} if len(fitting) == 1 and found and (named or long == [0]) else found
    )


def _bare(digits: str) -> Readings:
    number = int(digits[:14])
    if len(digits) in (8, 10, 12, 14):
        month = int(digits[4:6])
        return {"": (int(digits[:4]), month, int(digits[6:8]))} if month else {}
    if len(digits) == 7:
        return {"": (number // 1000, 0, number % 1000)}
    if len(digits) == 6 and number % 100 and number // 100 % 100:
        return {
            "%Y%m": (number // 100, number % 100, 1),
            "%y%m%d": (number // 10000, number // 100 % 100, number % 100),
        }
    if len(digits) == 6 and number % 100:
        return {"%Y%m": (number // 100, number % 100, 1)}
    if len(digits) == 5:
        day = date(1899, 12, 30) + timedelta(number)
        return {
            "serial": (day.year, day.month, day.day),
            "%y%j": (number // 1000, 0, number % 1000),
        }
    return {}


def looks_like_date(text: str) -> bool:
    """A full date, and not merely a number that might be one."""
    found = _readings(text) if len(text) >= 6 else {}
    return any(
        _day((y + 2000 * (y < 100), m, d)) is not None
        for o, (y, m, d) in found.items()
        if "%" not in o and o != "serial"
    )


def _day(parts: Parts) -> int | None:
    year, month, day = parts
    try:
        found = date(year, month, day) if month else date(year, 1, 1) + timedelta(day - 1)
    except (ValueError, OverflowError):
        return None
    return (
        found.toordinal() - _EPOCH
        if found.year == year and FIRST_YEAR <= year <= LAST_YEAR
        else None
    )


def centuries(years: Iterable[int]) -> dict[int, int]:
    """Four digits for two. The record ends before its widest break, and not in the future."""
    short = sorted({year for year in years if 0 <= year < 100})
    if not short:
        return {}
    now = date.today().year
    breaks = {a: (b - a - 1) % 100 for a, b in zip(short, short[1:] + short[:1], strict=True)}
    last = max(short, key=lambda year: (breaks[year], -((now - year) % 100)))
    end = now - (now - last) % 100
    return {year: end - (last - year) % 100 for year in short}


def century_note(years: dict[int, int]) -> list[str]:
    ends = dict.fromkeys(map(str, sorted(years.values())[:: max(len(years) - 1, 1)]))
    return [f"Two-digit years were read as {' to '.join(ends)}."] if years else []


def _stated(text: str, pattern: str) -> Readings:
    if pattern == "serial":
        return {o: parts for o, parts in _readings(text.zfill(5)).items() if o in ("", pattern)}
    for candidate in (text.strip(), _TIME.sub("", text.strip().lower())):
        try:
            padded = candidate.zfill(5) if pattern == "%y%j" else candidate
            found = datetime.strptime(padded, pattern)
        except (ValueError, re.error):
            continue
        year = found.year % 100 if "%y" in pattern else found.year
        if "%j" in pattern and found.timetuple().tm_yday == 1 and "366" in candidate:
            return {}
        return {"": (year, found.month, found.day)}
    order = "".join(re.findall("%([dmy])", pattern.lower()))
    readings = _readings(text)
    return {"": parts} if (parts := readings.get(order) or readings.get("")) else {}


def read_dates(
    texts: Collection[str], pattern: str | None, label: str
) -> tuple[dict[str, int], list[str]]:
    """Day numbers for those texts that are dates, and notes on what was decided."""
    readings = {text: _stated(text, pattern) if pattern else _readings(text) for text in texts}
    outcomes = {}
    for order in sorted({order for found in readings.values() for order in found} - {""}) or [""]:
        parts = {t: p for t, found in readings.items() if (p := found.get(order) or found.get(""))}
        years = centuries(year for year, _, _ in parts.values())
        tried = {t: _day((years.get(y, y), m, d)) for t, (y, m, d) in parts.items()}
        outcomes[order] = {text: day for text, day in tried.items() if day is not None}, years
    order = _decide({order: days for order, (days, _) in outcomes.items()}, label)
    days, years = outcomes[order]
    notes = century_note(years)
    if order == "serial" and days and not pattern:
        first = date.fromordinal(min(days.values()) + _EPOCH)
        notes.append(f"The dates were read as a spreadsheet's day numbers, from {first}.")
    return days, notes


def _decide(outcomes: dict[str, dict[str, int]], label: str) -> str:
    """The order that reads the most dates; among equals, the one with a far shorter span."""
    most = max(map(len, outcomes.values()))
    spans = {
        order: max(days.values(), default=0) - min(days.values(), default=0) + 1
        for order, days in outcomes.items()
        if len(days) == most
    }
    if "serial" in spans and "%y%j" in spans:
        return "%y%j" if any(text.endswith("001") for text in outcomes["serial"]) else "serial"
    if {"dmy", "mdy"} <= spans.keys():  # twelve days of one month, or the first of twelve months?
        spans["dmy"] = spans["mdy"] = min(spans["dmy"], spans["mdy"])
    first, *rivals = [order for order in spans if spans[order] < 5 * min(spans.values())]
    for rival in rivals:
        if doubtful := [t for t, day in outcomes[first].items() if outcomes[rival].get(t) != day]:
            mark = (re.findall(r"[-/. ]", doubtful[0]) or ["/"])[0]
            year = "%Y" if re.search(r"\d{4}", doubtful[0]) else "%y"
            a, b = (
                _ORDERS.get(o, o)
                if o not in _ORDERS
                else _ORDERS[o].replace("/", mark).replace("%Y", year)
                for o in (first, rival)
            )
            raise InputError(
                f'{label}: the date "{doubtful[0]}" is ambiguous, and no other date in the column '
                f'shows whether the day or the month comes first. Pass --date-format "{a}" or '
                f'--date-format "{b}".'
            )
    return first

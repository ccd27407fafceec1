"""The reading options, checked before any file is opened."""

import re
from dataclasses import replace
from math import inf
from typing import Any

import numpy as np

from agrosolar.errors import UsageError, unknown
from agrosolar.options import Reading
from agrosolar.readers.columns.headings import ROLES
from agrosolar.readers.columns.numbers import read_number
from agrosolar.readers.files import encoding
from agrosolar.weather.variables import NUMERIC, find_unit

_ALIASES = {variable.column: role for role, variable in NUMERIC.items()}
_ALIASES |= {"lat": "latitude", "lon": "longitude"}


def checked(options: Reading) -> Reading:
    """A column such as ``sunshine_h`` may stand for its variable, and text for an angle."""
    columns, units = (
        {_ALIASES.get(name.lower(), name.lower()): str(value) for name, value in given.items()}
        for given in (options.columns, options.units)
    )
    for role in columns.keys() - ROLES:
        raise unknown("variable", role, ROLES)
    for role, unit in units.items():
        if role not in NUMERIC:
            raise unknown("variable", role, NUMERIC)
        if not find_unit(role, unit):
            raise unknown(f"unit of {role}", unit, NUMERIC[role].units)
    if options.decimal not in (None, ".", ","):
        raise unknown("decimal mark", options.decimal, ".,")
    if options.threads is not None and options.threads < 1:
        raise UsageError("--threads must be 1 or more.")
    if options.encoding:
        encoding.checked(options.encoding)
    first, last = period(options)
    if first > last:
        raise UsageError("--start is after --end.")
    changes: dict[str, Any] = {"columns": columns, "units": units}
    changes["station"] = None if options.station is None else str(options.station)
    for role in ("latitude", "longitude"):
        if (value := getattr(options, role)) is not None:
            try:
                changes[role] = read_number(str(value), role, ".")
            except ValueError:
                example = "-33.9 or 33:54" + ("S" if role == "latitude" else "W")
                raise UsageError(f'Cannot read "{value}" as a {role}, such as {example}.') from None
    return replace(options, **changes)


def period(options: Reading) -> tuple[float, float]:
    """The first and the last day asked for. A year or a month counts whole."""
    first = -inf if options.start is None else _day(options.start, "--start", 0)
    return first, inf if options.end is None else _day(options.end, "--end", 1) - 1


def _day(given: object, option: str, later: int) -> float:
    text = re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", str(given)[:10])
    try:
        start = np.datetime64(text if re.fullmatch(r"\d{4}(-\d\d){0,2}", text) else "?")
    except ValueError:
        raise UsageError(
            f'Cannot read {option} "{given}". Write it like 1990, 1990-04 or 1990-04-15.'
        ) from None
    return float((start + later).astype("M8[D]").astype(int))

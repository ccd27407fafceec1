"""What was read as what, for the terminal and for the page."""

from collections.abc import Iterable
from typing import NamedTuple

from agrosolar.errors import some
from agrosolar.weather.record import Origin
from agrosolar.weather.variables import VARIABLES


class Way(NamedTuple):
    """How a file was read."""

    description: str
    columns: tuple[tuple[str, str, str], ...]  # the role, heading and unit of each
    unread: str  # the other headings


def files_by_way(origins: Iterable[Origin]) -> dict[Way, list[str]]:
    """Files that are read alike are shown together."""
    files: dict[Way, list[str]] = {}
    for origin in origins:
        columns = tuple(
            (role, f'"{heading}"', _unit(origin, role)) for role, heading in origin.headings.items()
        )
        way = Way(origin.description, columns, some(origin.unread, 20))
        files.setdefault(way, []).append(origin.label)
    return files


def _unit(origin: Origin, role: str) -> str:
    if role in origin.units:
        return origin.units[role]
    if role in VARIABLES:
        return f"{next(iter(VARIABLES[role].units))}, assumed"
    return ""

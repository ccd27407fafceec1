"""Where stations are: from a list of stations, the user's or a provider's."""

from collections.abc import Iterable
from math import nan

from agrosolar.errors import InputError, some
from agrosolar.options import Reading
from agrosolar.readers.columns.headings import meaning
from agrosolar.readers.columns.numbers import MISSING_CODES, read_number
from agrosolar.readers.files import inputs, packed
from agrosolar.readers.tables import layout, opening
from agrosolar.readers.tables.table import Table
from agrosolar.weather.record import Site
from agrosolar.weather.variables import SITE_VARIABLES, find_unit


def loose(station: str) -> str:
    """``00433`` in one file is ``433`` in another."""
    return station.casefold().lstrip("0")


def _listed(table: Table, strict: bool) -> Iterable[Site]:
    roles = {meaning(h)[0]: i for i, h in reversed(list(enumerate(table.headings)))}
    roles.setdefault("station", roles.get("name", -1))
    if "latitude" not in roles or roles["station"] < 0:
        raise InputError(
            f"{table.label}: needs station and latitude; it has {some(table.headings)}."
        )
    wanted = {role: roles[role] for role in ("station", "name", *SITE_VARIABLES) if role in roles}
    feet = (
        "elevation" in roles
        and find_unit("elevation", meaning(table.headings[roles["elevation"]])[1]) == "ft"
    )
    for piece in table.pieces(sorted(set(wanted.values()))):
        cells = piece()
        texts = {role: cells.texts(column) for role, column in wanted.items()}
        for row, line in enumerate(cells.lines):
            words = {role: text.words[text.codes[row]] for role, text in texts.items()}
            numbers = {}
            for role in words.keys() & SITE_VARIABLES:
                try:
                    number = read_number(words[role], role, table.mark)
                except ValueError:
                    if not strict:
                        continue
                    raise InputError(
                        f'{table.label}, {table.row_word} {line}: cannot read "{words[role]}" as '
                        f"the {role}. Correct it, or leave the cell empty."
                    ) from None
                number = nan if number in MISSING_CODES and number <= -999 else number
                numbers[role] = number * (0.3048 if feet and role == "elevation" else 1)
            yield Site(words["station"], words.get("name", ""), **numbers)


def station_list(source: object) -> list[Site]:
    """The user's own list, a file or a DataFrame."""
    if hasattr(source, "columns"):
        from agrosolar.readers.tables.frames import frame_tables

        return list(_listed(frame_tables(source, Reading(), layout.STATION_LIST)[0], strict=True))
    found = [inner for file in inputs.find([source]) for inner in packed.unpacked(file)]  # type: ignore[list-item]
    return [site for file in found for site in _in_file(file, strict=True)]


def _in_file(file: inputs.InputFile, strict: bool) -> list[Site]:
    tables = opening.tables(file, Reading(), layout.STATION_LIST)
    return [site for table in tables for site in _listed(table, strict)]


def in_companion(file: inputs.InputFile) -> list[Site]:
    """A list that a provider ships beside its data. One that cannot be read is passed over."""
    try:
        return _in_file(file, strict=False)
    except InputError:
        return []

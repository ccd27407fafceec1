"""Which column has which role: as the user says, as a source declares, or by its heading."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from agrosolar.errors import InputError
from agrosolar.options import Reading
from agrosolar.readers.columns.headings import Meaning, key, meaning
from agrosolar.readers.columns.roles import COORDINATES, OPTIONAL
from agrosolar.readers.sources.source import Source
from agrosolar.readers.tables.table import Table
from agrosolar.weather import flags
from agrosolar.weather.variables import NUMERIC, VARIABLES, find_unit


@dataclass
class Match:
    """The columns of a table by role, and what is said of their units."""

    columns: dict[str, int] = field(default_factory=dict)
    written: dict[str, str] = field(default_factory=dict)  # units as the file spells them
    declared: dict[str, str] = field(default_factory=dict)  # units that the source declares
    notes: list[str] = field(default_factory=list)

    def is_free(self, role: str, column: int) -> bool:
        return role not in self.columns and column not in self.columns.values()

    def leave_out(self, role: str, doubt: str, table: Table) -> None:
        """Do without an unclear column if we can, and else refuse the table."""
        if role not in OPTIONAL:
            raise InputError(f"{table.label}: {doubt}")
        self.notes.append(f"Left out: {doubt}")
        self.columns.pop(role, None)


def match_columns(table: Table, source: Source, options: Reading, own: list[int]) -> Match:
    """The roles of the columns ``own``. What the user names comes first."""
    match = Match()
    for role, heading in options.columns.items():
        column = find_column(table, heading, own)
        if column is not None:
            match.columns[role] = column
            match.written[role] = column_meaning(table, column).unit
    if source.columns:
        _add_declared(match, table, source, own)
    else:
        _add_recognised(match, table)
    return match


def find_column(table: Table, wanted: str, own: Sequence[int] = ()) -> int | None:
    """By the heading as it stands, else loosely, else without its unit, else by its number."""
    columns = own or range(len(table.headings))
    for spelled in (str, key, _key_without_unit):
        target = wanted if spelled is str else key(wanted)
        for column in columns:
            if spelled(table.headings[column]) == target and (target or spelled is str):
                return column
    if wanted.isdecimal() and int(wanted) - 1 in columns:
        return int(wanted) - 1
    return None


def _key_without_unit(heading: str) -> str:
    return key(re.split(r"[(\[]", heading)[0])


def column_meaning(table: Table, column: int) -> Meaning:
    """A heading may go on in the row below or begin in the row above, and so may its unit."""
    heading = table.headings[column]
    under = table.under(column)
    above = table.above[column] if len(table.above) == len(table.headings) else ""
    longer = [f"{heading} {cell}" for cell in under[:1]]
    if above:
        longer.append(f"{above} {heading}")
    known = (found for found in map(meaning, (heading, *longer)) if found.role)
    role, unit = next(known, meaning(heading))
    if unit:
        return Meaning(role, unit)
    candidates = [role] if role in NUMERIC else VARIABLES
    for cell in (*under, above):
        unit = cell.strip("()[] ")
        if unit and any(find_unit(candidate, unit) for candidate in candidates):
            return Meaning(role, unit)
    return Meaning(role, "")


def _add_declared(match: Match, table: Table, source: Source, own: list[int]) -> None:
    for role, pattern, unit in source.columns:
        for column in own:
            if match.is_free(role, column) and re.fullmatch(pattern, table.headings[column], re.I):
                match.columns[role] = column
                if unit:
                    match.declared[role] = unit
    for column in own:  # a user may have added coordinates
        added = meaning(table.headings[column]).role
        if added in COORDINATES and match.is_free(added, column):
            match.columns[added] = column


def _add_recognised(match: Match, table: Table) -> None:
    found: dict[str, list[int]] = {}
    for column in range(len(table.headings)):
        role = column_meaning(table, column).role
        if role and match.is_free(role, column):
            found.setdefault(role, []).append(column)
    if "flags" in found and not all(map(flags.parse, table.sampled(found["flags"][0]))):
        del found["flags"]  # not ours
    for role, candidates in found.items():
        columns = _preferred(table, role, candidates)
        if len(columns) > 1 and role in NUMERIC:
            names = " and ".join(f'"{table.headings[column]}"' for column in columns)
            way_out = f"Choose with --column {role}=HEADING or its number."
            match.leave_out(role, f"{names} could each be {role}. {way_out}", table)
        else:
            match.columns[role] = columns[0]
            match.written[role] = column_meaning(table, columns[0]).unit
    if "station" not in match.columns and "name" in match.columns:
        match.columns["station"] = match.columns.pop("name")


def _preferred(table: Table, role: str, columns: list[int]) -> list[int]:
    """Of several columns for one role, the one that is headed as in our own tables."""
    ours = NUMERIC[role].column if role in NUMERIC else role
    exact = [column for column in columns if table.headings[column].lower() == ours]
    states_unit = role not in NUMERIC or "_" in ours
    return exact if len(exact) == 1 and states_unit else columns


def kept_columns(
    table: Table, keep: Sequence[str], own: list[int], used: set[int]
) -> dict[str, int]:
    """The columns that are passed through unread, by heading."""
    chosen = [find_column(table, wanted, own) for wanted in keep if wanted != "all"]
    if "all" in keep:
        chosen += [column for column in own if column not in used and table.headings[column]]
    return {table.headings[column]: column for column in chosen if column is not None}

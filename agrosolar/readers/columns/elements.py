"""Tables whose headings do not name their variable."""

import re

from agrosolar.errors import InputError
from agrosolar.options import Reading
from agrosolar.readers.columns.dating import Dating
from agrosolar.readers.columns.headings import meaning
from agrosolar.readers.columns.matching import Match
from agrosolar.readers.tables.table import Table
from agrosolar.weather.variables import VARIABLES


def name_values(table: Table, match: Match, dating: Dating, options: Reading) -> dict[str, str]:
    """Columns of days, or one headed "value", hold what the title or the file's name says.

    Returns what to call that variable's column in messages.
    """
    column = match.columns.pop("value", None)
    variables = [role for role in match.columns if role in VARIABLES]
    if dating.across:
        column = next(iter(dating.across.values()))
    if column is None or (variables and not dating.across):
        return {}
    for role in variables:  # beside columns of days, it is their sum or mean
        del match.columns[role]
    asked = [role for role in VARIABLES if role in options.columns or role in options.units]
    role, unit = _named_variable(table, asked + variables)
    match.columns[role] = column
    match.written[role] = unit
    return {role: f"the {dating.across_role}s" if dating.across else table.headings[column]}


def _named_variable(table: Table, asked: list[str]) -> tuple[str, str]:
    """The variable and its unit, from the first set of clues that names just one."""
    titles = re.split(r"\s+-\s+|[,;\n]", table.preamble)
    title_words = re.split(r"\W+", table.preamble)
    stem = table.file.stem if table.file else ""
    other_words = re.split(r"[\W_]+", " ".join([stem, *table.headings]))
    for clues in (titles, asked, title_words, other_words):
        named = {role: unit for role, unit in map(meaning, clues) if role in VARIABLES}
        if len(named) == 1:
            return named.popitem()
    raise InputError(
        f"{table.label}: nothing says what its values are. "
        "Name the variable by giving its unit, as in --unit sunshine=h."
    )

"""The unit of each column: as the user says, as its heading says, or as the source declares."""

from agrosolar.options import Reading
from agrosolar.readers.columns.matching import Match
from agrosolar.readers.columns.roles import ANGLES
from agrosolar.readers.tables.table import Table
from agrosolar.weather.record import DAILY, MONTHLY, Origin
from agrosolar.weather.variables import NUMERIC, find_unit


def state_units(origin: Origin, table: Table, match: Match, options: Reading) -> None:
    """Note in ``origin`` the units that are stated, and which of them are beyond doubt."""
    origin.units = dict(match.declared)
    origin.trusted = tuple(match.declared)
    for role in [role for role in match.columns if role in NUMERIC]:
        text = options.units.get(role) or match.written.get(role, "")
        unit = find_unit(role, text)
        if unit:
            origin.units[role] = unit
            if role in options.units:
                origin.trusted += (role,)
        elif _is_unknown_unit(role, text):
            way_out = f"State it with --unit {role}=UNIT, one of {', '.join(NUMERIC[role].units)}."
            match.leave_out(role, f'"{text}" is not a known unit of {role}. {way_out}', table)
    by_month = any(NUMERIC[role].units[unit].per == "month" for role, unit in origin.units.items())
    if by_month and origin.step == DAILY:
        origin.step = MONTHLY


def _is_unknown_unit(role: str, text: str) -> bool:
    in_metres = role == "elevation" and text.startswith("m")  # as in "m a.s.l."
    return bool(text) and role not in ANGLES and not in_metres

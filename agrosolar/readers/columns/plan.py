"""Which column of a table is read as what, and in which unit."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from agrosolar.errors import InputError, some
from agrosolar.options import Reading
from agrosolar.readers.columns import title
from agrosolar.readers.columns.dates import looks_like_date
from agrosolar.readers.columns.headings import key, meaning, wind_height
from agrosolar.readers.sources import recognise
from agrosolar.readers.sources.source import Derived, Source
from agrosolar.readers.tables import layout
from agrosolar.readers.tables.table import Table
from agrosolar.weather.flags import parse as parse_flags
from agrosolar.weather.record import DAILY, MONTHLY, NORMALS, Origin, Site
from agrosolar.weather.variables import NUMERIC, VARIABLES, find_unit

_OPTIONAL = ("humidity", "vapour_pressure", "wind", "diffuse")  # left out, with a note, if unclear
_TIME = ("date", "year", "month", "day", "doy")


class NoWeather(InputError):
    """A known source's table of something else, such as air pressure."""


@dataclass
class Plan:
    table: Table
    source: Source
    origin: Origin
    columns: dict[str, int]  # by role
    site: Site  # as far as the file describes it
    listed: list[Site] = field(default_factory=list)
    across: dict[int, int] = field(default_factory=dict)  # the column of each day or month
    across_role: str = ""
    quality: dict[str, int] = field(default_factory=dict)
    kept: dict[str, int] = field(default_factory=dict)
    derived: tuple[list[int], Derived] | None = None
    date_format: str | None = None
    notes: list[str] = field(default_factory=list)

    def needed(self) -> list[int]:
        groups = (self.columns, self.across, self.quality, self.kept)
        own = {0} | {column for group in groups for column in group.values()}  # 0 may say "Total"
        return sorted(own.union(self.derived[0] if self.derived else ()))


def plans(table: Table, options: Reading) -> list[Plan]:
    """One plan, or one for each station where they stand side by side."""
    source = recognise(table)
    parts = source.parts(table) if source.parts else {"": list(range(len(table.headings)))}
    return [_plan(table, source, options, station, own) for station, own in parts.items()]


def _plan(table: Table, source: Source, options: Reading, station: str, own: list[int]) -> Plan:
    listed = source.sites(table)
    site = listed[0] if len(listed) == 1 else Site(station)
    origin = Origin(table.label, rank=source.rank(table), row_word=table.row_word)
    origin.description = f"{source.name}; {table.description}" if source.name else table.description
    plan = Plan(
        table, source, origin, {}, site.completed_by(title.in_preamble(table.preamble)), listed
    )
    written: dict[str, str] = {}  # units as the file spells them
    for role, heading in options.columns.items():
        if (column := find_column(table, str(heading), own)) is not None:
            plan.columns[role], written[role] = column, _meaning(table, column)[1]
    if source.columns:
        _declared(plan, own)
    else:
        _recognised(plan, written)
    _time(plan, options)
    _unnamed_values(plan, options, written)
    origin.split_days = source.split_days
    if not source.split_days:
        _refuse_sub_daily(plan)
    _units(plan, options, written)
    if not plan.columns.keys() & VARIABLES:
        raise (NoWeather if source.name else InputError)(
            f"{table.label}: no column of sunshine or other weather was recognised among "
            f"{some(filter(None, table.headings), 12)}. Name it with --column sunshine=HEADING."
        )
    origin.headings |= {
        r: table.headings[c] for r, c in plan.columns.items() if r not in origin.headings
    }
    height = wind_height(origin.headings.get("wind", "")) if not source.name else source.wind_height
    if "wind" in plan.columns and height:
        plan.site = plan.site.completed_by(Site(wind_height=height))
    flags = {
        role: source.quality(table, plan.columns[role]) for role in plan.columns.keys() & VARIABLES
    }
    plan.quality = {role: column for role, column in flags.items() if column is not None}
    if source.derived and "radiation" in plan.columns:
        plan.derived = source.derived(table, plan.columns)
    used = {*plan.columns.values(), *plan.across.values(), *plan.quality.values()}
    origin.unread = [table.headings[c] for c in own if c not in used and table.headings[c]]
    plan.kept = _kept(plan, options.keep, own)
    return plan


def find_column(table: Table, wanted: str, own: Sequence[int] = ()) -> int | None:
    """By the heading as it stands, else loosely, else without its unit, else by its number."""
    headings = {column: table.headings[column] for column in own or range(len(table.headings))}
    found = [column for column, heading in headings.items() if heading == wanted]
    for part in (str, lambda heading: re.split(r"[(\[]", heading)[0]):
        found += [c for c, heading in headings.items() if key(part(heading)) == key(wanted) != ""]
    if wanted.isdecimal() and int(wanted) - 1 in headings:
        found.append(int(wanted) - 1)
    return found[0] if found else None


def _meaning(table: Table, column: int) -> tuple[str | None, str]:
    """A heading may go on in the row below or begin in the row above, and so may its unit."""
    heading, under = table.headings[column], table.under(column)
    above = table.above[column] if len(table.above) == len(table.headings) else ""
    role, unit = meaning(heading)
    for longer in [f"{heading} {cell}" for cell in under[:1]] + [f"{above} {heading}"] * bool(
        above
    ):
        if not role:
            role, unit = meaning(longer) if meaning(longer)[0] else (role, unit)
    if not unit:
        cells = [cell.strip("()[] ") for cell in (*under, above)]
        roles = [role] if role in NUMERIC else VARIABLES
        unit = next((cell for cell in cells if cell and any(find_unit(r, cell) for r in roles)), "")
    return role, unit


def _declared(plan: Plan, own: list[int]) -> None:
    for role, pattern, unit in plan.source.columns:
        for column in own:
            free = role not in plan.columns and column not in plan.columns.values()
            if free and re.fullmatch(pattern, plan.table.headings[column], re.I):
                plan.columns[role] = column
                if unit:
                    plan.origin.units[role] = unit
    for column in own:  # a user may have added coordinates
        role = meaning(plan.table.headings[column])[0] or ""
        if role in ("latitude", "longitude", "elevation") and column not in plan.columns.values():
            plan.columns.setdefault(role, column)
    plan.origin.trusted = tuple(plan.origin.units)


def _recognised(plan: Plan, written: dict[str, str]) -> None:
    table, found = plan.table, dict[str, list[int]]()
    for column in range(len(table.headings)):
        role = _meaning(table, column)[0]
        if role and role not in plan.columns and column not in plan.columns.values():
            found.setdefault(role, []).append(column)
    if "flags" in found and not all(map(parse_flags, table.sampled(found["flags"][0]))):
        del found["flags"]  # not ours
    for role, columns in found.items():
        own = NUMERIC[role].column if role in NUMERIC else role
        exact = [column for column in columns if table.headings[column].lower() == own]
        columns = exact if len(exact) == 1 and (role not in NUMERIC or "_" in own) else columns
        if len(columns) > 1 and role in NUMERIC:
            names = " and ".join(f'"{table.headings[column]}"' for column in columns)
            doubt = (
                f"{names} could each be {role}. Choose with --column {role}=HEADING or its number."
            )
            if role not in _OPTIONAL:
                raise InputError(f"{table.label}: {doubt}")
            plan.notes.append(f"Left out: {doubt}")
        else:
            plan.columns[role], written[role] = columns[0], _meaning(table, columns[0])[1]
    if "station" not in plan.columns and "name" in plan.columns:
        plan.columns["station"] = plan.columns.pop("name")


def _time(plan: Plan, options: Reading) -> None:
    """Keep one way of dating the rows, and note whether they are days or months."""
    table, columns = plan.table, plan.columns
    plan.across_role, plan.across = layout.across(table.headings)
    if plan.across_role in columns or table.headings[0] == "1":
        plan.across_role, plan.across = "", {}
    have = {*columns, plan.across_role}

    if "year" in have and "day" in columns and not have & {"month", "doy"}:
        columns["doy"] = columns.pop("day")
        have = have - {"day"} | {"doy"}
    if {"year", "month", "date"} <= have and all(
        len(c) <= 2 for c in table.sampled(columns["date"])
    ):
        columns.setdefault("day", columns.pop("date"))
        have = have - {"date"} | {"day"}
    ways = [("date",), ("year", "month", "day"), ("year", "doy")]
    ways.sort(key=lambda way: not set(way) & options.columns.keys())
    if "date" not in have and not any(have.issuperset(way) for way in ways):
        others = (
            c
            for c in range(len(table.headings))
            if c not in columns.values() or c == columns.get("day") or c == columns.get("month")
        )
        dated = [
            c
            for c in others
            if (cells := table.sampled(c)) and 2 * sum(map(looks_like_date, cells)) >= len(cells)
        ]
        if dated:
            columns["date"] = dated[0]
            have.add("date")
    ways += [] if have & {"day", "doy"} else [("year", "month"), ("month",)]
    way = next((way for way in ways if have.issuperset(way)), None)
    if not way:
        raise InputError(
            f"{table.label}: no column of dates among {some(filter(None, table.headings), 12)}. "
            "Name it with --column date=HEADING, or name year, month and day, or year and doy."
        )
    for role in set(_TIME) - set(way):
        columns.pop(role, None)
    monthly = plan.source.monthly or way == ("year", "month")
    plan.origin.step = NORMALS if way == ("month",) else MONTHLY if monthly else DAILY
    plan.date_format = options.date_format or plan.source.date_format
    if "date" in columns and not options.date_format:
        hint = _meaning(table, columns["date"])[1] or "".join(table.under(columns["date"]))
        if order := re.search(r"(dd|mm)\W(mm|dd)\Wyy", hint.lower()):
            plan.date_format = f"%{order[1][0]}/%{order[2][0]}/%Y"


def _unnamed_values(plan: Plan, options: Reading, written: dict[str, str]) -> None:
    """Columns of days, or one headed "value", hold what the title or the file's name says."""
    table, columns = plan.table, plan.columns
    column = next(iter(plan.across.values())) if plan.across else columns.get("value")
    columns.pop("value", None)
    asked = [role for role in VARIABLES if role in options.columns or role in options.units]
    if column is None or (not plan.across and columns.keys() & VARIABLES):
        return
    for role in columns.keys() & VARIABLES:  # beside columns of days, it is their sum or mean
        asked.append(role)
        del columns[role]
    titles = re.split(r"\s+-\s+|[,;\n]", table.preamble)
    words = re.split(r"[\W_]+", " ".join([table.file.stem if table.file else "", *table.headings]))
    for clues in (titles, asked, re.split(r"\W+", table.preamble), words):
        named = {role: unit for role, unit in map(meaning, clues) if role in VARIABLES}
        if len(named) == 1:
            ((role, written[role]),) = named.items()
            columns[role] = column
            plan.origin.headings[role] = (
                f"the {plan.across_role}s" if plan.across else table.headings[column]
            )
            return
    raise InputError(
        f"{table.label}: nothing says what its values are. Name the variable by giving its unit, "
        "as in --unit sunshine=h."
    )


def _refuse_sub_daily(plan: Plan) -> None:
    """The first rows show it if one date comes with several times."""
    table, hour = plan.table, plan.columns.pop("hour", None)
    clocks = [
        c for c, h in enumerate(table.headings) if key(h) in ("hh", "hour", "time", "horamedicao")
    ]
    keys = [plan.columns[role] for role in ("station", *_TIME) if role in plan.columns]
    times: dict[str, set[str]] = {}
    for row in table.sample:
        if len(row) > max(keys + clocks):
            cells = [
                re.fullmatch(
                    r"(\d{8}(?=\d\d)|.*?)((?<=\d{8})[\d:]+|[T ]\d\d?:\d\d.*|)", row[c], re.S
                )
                for c in keys
            ]
            day = "|".join(cell[1] for cell in cells if cell)
            time = [cell[2] for cell in cells if cell] + [
                row[c] for c in {*clocks, hour} if c is not None and c < len(row)
            ]
            times.setdefault(day, set()).add("|".join(time))
    several = sum(len(seen) > 1 for seen in times.values())
    if several and 2 * several >= len(times):
        raise InputError(
            f"{table.label}: the rows are sub-daily: one date comes with several times. Models of "
            "sunshine need whole days, so add up sunshine and rain by day, or fetch the daily "
            "series."
        )


def _units(plan: Plan, options: Reading, written: dict[str, str]) -> None:
    origin = plan.origin
    for role in [role for role in plan.columns if role in NUMERIC]:
        text = options.units.get(role) or written.get(role)
        if unit := find_unit(role, text or ""):
            origin.units[role] = unit
            origin.trusted += (role,) * (role in options.units)
        elif (
            text
            and role not in ("latitude", "longitude")
            and not (role == "elevation" and text[0] == "m")
        ):
            doubt = (
                f'"{text}" is not a known unit of {role}. State it with --unit {role}=UNIT, one of '
                f"{', '.join(NUMERIC[role].units)}."
            )
            if role not in _OPTIONAL:
                raise InputError(f"{plan.table.label}: {doubt}")
            plan.notes.append(f"Left out: {doubt}")
            del plan.columns[role]
    if origin.step == DAILY and any(
        NUMERIC[r].units[u].per == "month" for r, u in origin.units.items()
    ):
        origin.step = MONTHLY


def _kept(plan: Plan, keep: Sequence[str], own: list[int]) -> dict[str, int]:
    table = plan.table
    chosen = [find_column(table, wanted, own) for wanted in keep if wanted != "all"]
    if "all" in keep:
        used = {*plan.columns.values(), *plan.across.values()}
        chosen += [column for column in own if column not in used and table.headings[column]]
    return {table.headings[column]: column for column in chosen if column is not None}

"""Which column of a table is read as what, and in which unit."""

from dataclasses import dataclass, field

from agrosolar.errors import InputError, some
from agrosolar.options import Reading
from agrosolar.readers.columns import clock, title
from agrosolar.readers.columns.dating import Dating, choose_dating
from agrosolar.readers.columns.elements import name_values
from agrosolar.readers.columns.headings import wind_height
from agrosolar.readers.columns.matching import find_column, kept_columns, match_columns
from agrosolar.readers.columns.units import state_units
from agrosolar.readers.sources import recognise
from agrosolar.readers.sources.source import Derived, Source
from agrosolar.readers.tables.table import Table
from agrosolar.weather.record import Origin, Site
from agrosolar.weather.variables import VARIABLES

__all__ = ["NoWeather", "Plan", "find_column", "plans"]


class NoWeather(InputError):
    """A known source's table of something else, such as air pressure."""


@dataclass
class Plan:
    """All that is decided of a table before its rows are read."""

    table: Table
    source: Source
    origin: Origin
    columns: dict[str, int]  # by role
    dating: Dating
    notes: list[str]
    site: Site = field(default_factory=Site)  # as far as the file describes it
    listed: list[Site] = field(default_factory=list)  # the stations that its header lists
    quality: dict[str, int] = field(default_factory=dict)  # each variable's column of flags
    kept: dict[str, int] = field(default_factory=dict)  # by heading
    derived: tuple[list[int], Derived] | None = None

    def needed(self) -> list[int]:
        """The columns whose cells are read."""
        columns = {0}  # it may say "Total"
        for group in (self.columns, self.dating.across, self.quality, self.kept):
            columns.update(group.values())
        if self.derived:
            columns.update(self.derived[0])
        return sorted(columns)


def plans(table: Table, options: Reading) -> list[Plan]:
    """One plan, or one for each station where they stand side by side."""
    source = recognise(table)
    parts = source.parts(table) if source.parts else {"": list(range(len(table.headings)))}
    found = []
    for station, own in parts.items():
        plan = _plan_columns(table, source, options, own)
        _add_site(plan, station)
        _add_other_columns(plan, options, own)
        found.append(plan)
    return found


def _plan_columns(table: Table, source: Source, options: Reading, own: list[int]) -> Plan:
    match = match_columns(table, source, options, own)
    dating = choose_dating(table, match.columns, source, options)
    origin = Origin(
        table.label,
        description=f"{source.name}; {table.description}" if source.name else table.description,
        step=dating.step,
        headings=name_values(table, match, dating, options),
        rank=source.rank(table),
        split_days=source.split_days,
        row_word=table.row_word,
    )
    if not source.split_days:
        clock.refuse_sub_daily(table, match.columns)
    state_units(origin, table, match, options)
    if not match.columns.keys() & VARIABLES:
        error = NoWeather if source.name else InputError
        raise error(
            f"{table.label}: no column of sunshine or other weather was recognised among "
            f"{some(filter(None, table.headings), 12)}. Name it with --column sunshine=HEADING."
        )
    for role, column in match.columns.items():
        origin.headings.setdefault(role, table.headings[column])
    return Plan(table, source, origin, match.columns, dating, match.notes)


def _add_site(plan: Plan, station: str) -> None:
    """What the header and the heading of the wind say of the station."""
    source = plan.source
    plan.listed = source.sites(plan.table)
    site = plan.listed[0] if len(plan.listed) == 1 else Site(station)
    plan.site = site.completed_by(title.in_preamble(plan.table.preamble))
    if "wind" in plan.columns:
        height = source.wind_height if source.name else wind_height(plan.origin.headings["wind"])
        if height:
            plan.site = plan.site.completed_by(Site(wind_height=height))


def _add_other_columns(plan: Plan, options: Reading, own: list[int]) -> None:
    """The columns that qualify a variable, those that are kept, and those left unread."""
    table, source = plan.table, plan.source
    for role in plan.columns.keys() & VARIABLES:
        flags = source.quality(table, plan.columns[role])
        if flags is not None:
            plan.quality[role] = flags
    if source.derived and "radiation" in plan.columns:
        plan.derived = source.derived(table, plan.columns)
    used = {*plan.columns.values(), *plan.dating.across.values()}
    plan.kept = kept_columns(table, options.keep, own, used)
    used.update(plan.quality.values())
    plan.origin.unread = [table.headings[c] for c in own if c not in used and table.headings[c]]

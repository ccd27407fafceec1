"""What each station is called, and where it is."""

from collections.abc import Collection
from dataclasses import replace
from math import nan
from pathlib import Path

from agrosolar.options import Reading
from agrosolar.readers.columns.plan import Plan
from agrosolar.readers.stations import station_lists
from agrosolar.readers.stations.station_lists import loose
from agrosolar.weather.record import Site

NOWHERE = Site()


class Register:
    def __init__(self, options: Reading) -> None:
        listed = [] if options.stations is None else station_lists.station_list(options.stations)
        self._listed = {loose(s.station): s for s in listed} | {s.station: s for s in listed}
        stated = (options.latitude, options.longitude, options.elevation_m, options.wind_height_m)
        self._stated = Site("", "", *(nan if value is None else float(value) for value in stated))
        self._asked = options.station
        self._described: dict[str, Site] = {}
        self._nameless: dict[tuple[str, ...], str] = {}
        self._taken: set[str] = set()
        self._companions: dict[str, dict[str, Site]] = {}

    def given(self, station: str) -> Site:
        """What the user says: the options first, then the list of stations."""
        listed = self._listed.get(station) or self._listed.get(loose(station), NOWHERE)
        return replace(self._stated.completed_by(listed), station=station)

    def described(self, station: str) -> Site:
        """What the provider says, in headers and in the files beside them."""
        return self._described.get(station, NOWHERE)

    def known_fields(self, stations: Collection[str]) -> set[str]:
        found = [self.given(station) for station in stations] + list(self._described.values())
        return {name for s in found for name, v in vars(s).items() if v == v and v != ""}

    def name(self, plan: Plan) -> str:
        """Tables that name no station are one station, unless coordinates tell them apart."""
        table = plan.table
        stem = table.file.stem if table.file else "station"
        for name in (table.sheet, stem):
            if name and loose(name) in self._listed:
                return name
        place = [str(degrees) for degrees in (plan.site.latitude, plan.site.longitude)]
        for role in ("latitude", "longitude"):
            place += table.sampled(plan.columns[role])[:1] if role in plan.columns else []
        if tuple(place) not in self._nameless:
            in_folder = table.file and not table.file.named and place == ["nan", "nan"]
            folder = (
                Path(table.file.label).resolve().parent.stem if table.file and in_folder else ""
            )
            names = (self._asked, plan.site.name, folder, stem, table.sheet, table.label)
            free = next((name for name in names if name and name not in self._taken), table.label)
            self._nameless[tuple(place)] = free
            self._taken.add(free)
        return self._nameless[tuple(place)]

    def describe(self, plan: Plan, stations: Collection[str]) -> None:
        """Note what a table's surroundings say of the stations in it."""
        lists = [{loose(site.station): site for site in plan.listed}] if plan.listed else []
        if plan.source.station_list and plan.table.file:
            for file in sorted(
                plan.table.file.beside(plan.source.station_list), key=lambda f: -f.size
            ):
                if file.label not in self._companions:
                    self._companions[file.label] = {
                        loose(site.station): site for site in station_lists.in_companion(file)
                    }
                lists.insert(0, self._companions[file.label])
        shared = plan.site if len(stations) == 1 else Site(wind_height=plan.site.wind_height)
        for station in stations if lists or shared != NOWHERE else ():
            site = self.described(station)
            for listed in lists:
                site = site.completed_by(listed.get(loose(station), NOWHERE))
            self._described[station] = site.completed_by(shared)

"""The first pass of ``--neighbours``, and the hint for a run that could have used it."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from math import isnan

from agrosolar.calibration.network import Network, observe
from agrosolar.calibration.places import apart, places_of
from agrosolar.errors import InputError
from agrosolar.readers.archive import Archive
from agrosolar.weather.provenance import MEASURED
from agrosolar.weather.record import Record, Site

WORTH_A_HINT_KM = 150
_WORTH_A_HINT = 0.05  # the share of a station's rows that must be estimates


@contextmanager
def gathered(archive: Archive, prepare: Callable[[Record], Record]) -> Iterator[Network]:
    """The network of all stations with measured radiation, whether ``--station`` picks them or not.

    ``prepare`` checks a record. A station that fails there serves nobody.
    """
    with closing(Network()) as network:
        batches = archive.map(
            lambda record: observe(prepare(record)), "Neighbours", stations=archive.with_radiation
        )
        for batch in batches:
            for _, observed in batch:
                if observed and not isinstance(observed, InputError):
                    network.add(observed)
        network.finish()
        yield network


class Hint:
    """Watches a run without ``--neighbours`` for a station that a pyranometer nearby could help."""

    def __init__(self) -> None:
        self._measuring: list[Site] = []
        self._estimated: list[Site] = []

    def watch(self, record: Record) -> None:
        """Take note of a record whose radiation is complete."""
        if isnan(record.site.longitude):
            return
        estimates = int((record.sources["radiation"] != MEASURED).sum())
        if estimates < record.days.size:
            self._measuring.append(record.site)
        if estimates > _WORTH_A_HINT * record.days.size:
            self._estimated.append(record.site)

    def texts(self, archive: Archive) -> list[str]:
        if not self._estimated:
            return []
        estimated = sorted(self._estimated, key=lambda site: site.station)
        places = places_of(estimated)
        for measuring in self._measuring_sites(archive):
            km = apart(places_of([measuring])[0], places).km
            for position in (km <= WORTH_A_HINT_KM).nonzero()[0]:
                station = estimated[position].station
                if station != measuring.station:
                    return [
                        f"{measuring.station} measures radiation {km[position]:.0f} km "
                        f"from {station}. With --neighbours, such measurements "
                        "improve the estimates of the stations around them."
                    ]
        return []

    def _measuring_sites(self, archive: Archive) -> Iterator[Site]:
        """Those of the run, and then those that ``--station`` passed over."""
        yield from sorted(self._measuring, key=lambda site: site.station)
        picked = set(archive.stations)
        others = [station for station in archive.with_radiation if station not in picked]
        if others:
            for batch in archive.map(lambda record: record.site, "Neighbours", stations=others):
                yield from (site for _, site in batch if isinstance(site, Site))

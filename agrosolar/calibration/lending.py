"""Which calibrated station serves a site."""

from math import isnan
from typing import NamedTuple

import numpy as np

from agrosolar.calibration.station import StationFit
from agrosolar.errors import UsageError
from agrosolar.kernels import Floats
from agrosolar.weather.record import Site

EARTH_RADIUS_KM = 6371.0
_SAME_PLACE_DEGREES = 0.5


class Loan(NamedTuple):
    fit: StationFit | None  # none if no station is near enough
    label: str = ""  # "lent by ...", unless the fit is the site's own
    note: str = ""


class Places:
    """Where some stations are, and how far each is from a site. Unknown is NaN."""

    def __init__(self, sites: list[Site]) -> None:
        self._latitude = np.radians([site.latitude for site in sites])
        self._longitude = np.radians([site.longitude for site in sites])
        self._elevation = np.array([site.elevation for site in sites], float)

    def km_from(self, site: Site) -> Floats:
        """Along a great circle, by the haversine formula."""
        latitude = np.radians(site.latitude)
        north = np.sin((self._latitude - latitude) / 2) ** 2
        east = np.sin((self._longitude - np.radians(site.longitude)) / 2) ** 2
        haversine = north + np.cos(latitude) * np.cos(self._latitude) * east
        return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1)))

    def metres_from(self, site: Site) -> Floats:
        """The difference in height, without its sign."""
        return np.abs(self._elevation - site.elevation)


class Lenders:
    def __init__(self, fits: dict[str, StationFit], max_km: float, max_metres: float) -> None:
        if not (max_km >= 0 and max_metres >= 0):
            raise UsageError("--max-distance and --max-height must be 0 or more.")
        self._fits = fits
        self._max_km = max_km
        self._max_metres = max_metres
        self._stations = list(fits)
        self._places = Places([fit.site for fit in fits.values()])

    def find(self, site: Site) -> Loan:
        """The site's own fit, else the nearest one within the limits."""
        own = self._fits.get(site.station)
        if own and not _elsewhere(own.site, site):
            return Loan(own)
        km = self._places.km_from(site)
        if np.isnan(km).all():
            note = (
                "Not in the calibration file, "
                "and lending needs the longitudes of both stations (--lon): used global."
            )
            return Loan(None, note=note)
        metres = self._places.metres_from(site)
        near = (km <= self._max_km) & ~(metres > self._max_metres)
        if not near.any():
            nearest = int(np.nanargmin(km))
            note = (
                f"No calibrated station within {self._max_km:g} km "
                f"and {self._max_metres:g} m of height (--max-distance, --max-height): "
                f"used global. The nearest is {self._stations[nearest]}, "
                f"{_apart(km[nearest], metres[nearest])}."
            )
            return Loan(None, note=note)
        nearest = int(np.argmin(np.where(near, km, np.inf)))
        lender = self._stations[nearest]
        return Loan(
            self._fits[lender],
            label=f"lent by {lender} ({km[nearest]:.0f} km)",
            note=f"Borrowed the calibration of {lender}: {_apart(km[nearest], metres[nearest])}.",
        )


def _elsewhere(fitted: Site, site: Site) -> bool:
    """A name such as "station" may recur at quite another place."""
    return (
        abs(fitted.latitude - site.latitude) > _SAME_PLACE_DEGREES
        or abs(fitted.longitude - site.longitude) > _SAME_PLACE_DEGREES
    )


def _apart(km: float, metres: float) -> str:
    if isnan(metres):
        return f"{km:.0f} km away, height difference unknown"
    return f"{km:.0f} km away, {metres:.0f} m apart in height"

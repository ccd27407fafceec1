"""Which calibrated station serves a site."""

from math import isnan

import numpy as np

from agrosolar.calibration.file import StationFit
from agrosolar.errors import UsageError
from agrosolar.weather.record import Site

EARTH_RADIUS_KM = 6371.0


class Lenders:
    def __init__(self, fits: dict[str, StationFit], max_km: float, max_height: float) -> None:
        if not (max_km >= 0 and max_height >= 0):
            raise UsageError("--max-distance and --max-height must be 0 or more.")
        self._fits, self._max_km, self._max_height = fits, max_km, max_height
        self._names = list(fits)
        places = [(f.site.latitude, f.site.longitude, f.site.elevation) for f in fits.values()]
        self._latitude, self._longitude, self._elevation = np.reshape(places, (-1, 3)).T

    def find(self, site: Site) -> tuple[StationFit | None, str, str]:
        """The fit if there is one, what to add to its name, and a note."""
        own = self._fits.get(site.station)
        # A name such as "station" may recur at quite another place.
        if own and not (
            abs(own.site.latitude - site.latitude) > 0.5
            or abs(own.site.longitude - site.longitude) > 0.5
        ):
            return own, "", ""
        here, there = np.radians(site.latitude), np.radians(self._latitude)
        across = np.sin(np.radians(self._longitude - site.longitude) / 2) ** 2
        chord = np.sin((there - here) / 2) ** 2 + np.cos(here) * np.cos(there) * across
        km = 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(chord, 1)))
        if np.isnan(km).all():
            return (
                None,
                "",
                "Not in the calibration file, and lending needs the longitudes of both stations "
                "(--lon): used global.",
            )
        height = np.abs(self._elevation - site.elevation)
        near = (km <= self._max_km) & ~(height > self._max_height)
        best = int(np.nanargmin(np.where(near, km, np.nan) if near.any() else km))
        lender = self._names[best]
        apart = (
            "height difference unknown"
            if isnan(height[best])
            else f"{height[best]:.0f} m apart in height"
        )
        if near.any():
            note = f"Borrowed the calibration of {lender}: {km[best]:.0f} km away, {apart}."
            return self._fits[lender], f" lent by {lender} ({km[best]:.0f} km)", note
        return (
            None,
            "",
            (
                f"No calibrated station within {self._max_km:g} km and {self._max_height:g} m of "
                "height "
                f"(--max-distance, --max-height): used global. The nearest is {lender}, "
                f"{km[best]:.0f} km away, {apart}."
            ),
        )

"""What the weather can be, and what it usually is. The checks and their advice share these."""

from math import isnan

import numpy as np

from agrosolar.kernels import Bools, Floats, sun
from agrosolar.weather import sky
from agrosolar.weather.checks.summary import ENERGIES, ceiling
from agrosolar.weather.clear_sky import clear_sky_by_day_of_year
from agrosolar.weather.record import DAILY, Record
from agrosolar.weather.variables import VARIABLES

CLIP_HOURS = 1.0  # refraction, rounding and a day that ends at another hour explain this much
POLAR_CLIP_HOURS = 3.0  # where the sun grazes the horizon, refraction adds hours
POLAR_LATITUDE = 63
TWILIGHT = 0.5  # MJ/m2 that can arrive while the sun's centre stays below the horizon
DAYLIGHT = 2.0  # MJ/m2 of H0. Of darker days no share is judged.
USUAL_SHARE = 0.4  # of the day that is sunny


def highest(record: Record, name: str) -> float:
    if name == "rain" and record.step != DAILY:
        return 5 * VARIABLES[name].high
    return VARIABLES[name].high


def out_of_range(record: Record, name: str) -> Bools:
    return (record[name] < VARIABLES[name].low) | (record[name] > highest(record, name))


def above_the_sun(record: Record, name: str) -> Bools:
    """Sunshine far longer than the day, or radiation above H0."""
    if name in ENERGIES:
        return record[name] > np.maximum(ceiling(record, name), TWILIGHT) + 1e-4
    margin = POLAR_CLIP_HOURS if abs(record.site.latitude) > POLAR_LATITUDE else CLIP_HOURS
    return record[name] > np.minimum(ceiling(record, name) + margin, 24.05)


def impossible(record: Record, name: str) -> Bools:
    if name == "sunshine" or name in ENERGIES:
        return out_of_range(record, name) | above_the_sun(record, name)
    return out_of_range(record, name)


def warmest_usual(extraterrestrial: Floats | float) -> Floats | float:
    """No climate's Tmax stays above this under so weak a sun: 29 C in January at 45 N."""
    return 17 + 1.1 * extraterrestrial


def sunny_share(record: Record) -> Floats:
    """x = n / N, held to 0..1."""
    return np.clip(record["sunshine"] / np.maximum(record.day_length, 0.1), 0, 1)


def clear_sky(record: Record) -> Floats:
    """For the place and the season alone, as the record's own air may be what is wrong."""
    site = record.site
    table = clear_sky_by_day_of_year(site.latitude, site.elevation)
    if record.step == DAILY:
        return table.take(record.calendar.doy)
    top = np.maximum(sky.by_day_of_year(sun.EXTRATERRESTRIAL, site.latitude), 1e-9)
    return (table / top)[record.calendar.doy + 14] * record.extraterrestrial


def under_cloud(clear: Floats, share: Floats) -> Floats:
    """The usual radiation for a share of sunshine. It is a yardstick, good to some 10%."""
    return clear * (0.24 + 0.45 * share + 0.35 * np.sqrt(share))


def usual_radiation(record: Record) -> Floats:
    """For each day's sunshine, or for an ordinary day where that is missing or impossible."""
    if isnan(record.site.latitude):
        return np.full(record.days.size, 14.0)
    share = sunny_share(record)
    share[np.isnan(share) | impossible(record, "sunshine")] = USUAL_SHARE
    return under_cloud(clear_sky(record), share)

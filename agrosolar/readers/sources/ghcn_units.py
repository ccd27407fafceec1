"""Which units a wide table of GHCN is in. NOAA sends three kinds, and none says which it is.

| kind     | temperature       | rain                  | wind    |
| tenths   | whole, in 0.1 C   | whole, in 0.1 mm      | 0.1 m/s |
| metric   | C, with a decimal | mm, with one decimal  | m/s     |
| standard | whole, in F       | inches, two decimals  | mph     |

Users convert some columns and leave others, so each is judged by itself first.
"""

import numpy as np

from agrosolar.kernels import Floats
from agrosolar.readers.sources import survey
from agrosolar.readers.sources.source import UNTOLD
from agrosolar.readers.tables.table import Table

_HIGHEST_C = 60
_HIGHEST_F = 135
_LOWEST_F = -80
_WIDEST_RANGE_F = 45  # no station's usual day has more between Tmin and Tmax
_RAIN_WITH = {"0.1C": "0.1mm", "C": "mm", "F": "in", UNTOLD: UNTOLD}
_WIND_WITH = {"0.1C": "0.1m/s", "C": "m/s", "F": "mph", UNTOLD: UNTOLD}


def shown_by(table: Table, monthly: bool) -> dict[str, str]:
    """The unit of each variable that differs between the kinds."""
    tmax, tmin, rain, wind = survey.numbers(table, "TMAX", "TMIN", "PRCP", "AWND")
    rain_unit = _rain_unit(survey.known(rain))
    if np.isnan(tmax).all() and np.isnan(tmin).all():
        degrees = {"0.1mm": "0.1C", "in": "F"}.get(rain_unit, "C")
    else:
        degrees = _temperature_unit(tmax, tmin, rain_unit, monthly)
    if rain_unit == UNTOLD or (rain_unit, degrees) == ("mm", "F"):
        rain_unit = _RAIN_WITH[degrees]
    elif (rain_unit, degrees) == ("in", "C"):
        rain_unit = UNTOLD  # perhaps inches turned into millimetres
    wind = survey.known(wind)
    in_tenths = wind.size >= 10 and _multiples(wind, 1)
    return {
        "tmax": degrees,
        "tmin": degrees,
        "dew_point": "0.1C",
        "rain": rain_unit,
        "wind": "0.1m/s" if in_tenths else _WIND_WITH[degrees],
    }


def notes(table: Table, units: dict[str, str]) -> tuple[str, ...]:
    headings = {"tmax": "TMAX", "tmin": "TMIN", "rain": "PRCP", "wind": "AWND"}
    shown = [
        f"{heading} in {units[role]}"
        for role, heading in headings.items()
        if heading in table.headings and units[role] != UNTOLD
    ]
    if not shown:
        return ()
    return (f"GHCN states no units. Its values show {', '.join(shown)}; --unit overrules that.",)


def _multiples(values: Floats, step: float) -> bool:
    return bool(np.allclose(values / step, np.round(values / step), rtol=0, atol=1e-3))


def _rain_unit(rain: Floats) -> str:
    if not _multiples(rain, 0.1):
        return "in"
    if not _multiples(rain, 1):
        return "mm"
    return "0.1mm" if np.count_nonzero(rain) >= 3 else UNTOLD


def _temperature_unit(tmax: Floats, tmin: Floats, rain_unit: str, monthly: bool) -> str:
    values = survey.known(np.concatenate([tmax, tmin]))
    highest = np.percentile(values, 99)  # not the very highest, which may be a fault
    if not _multiples(values, 1):
        in_fahrenheit = highest > _HIGHEST_C or (monthly and rain_unit == "in")
        return "F" if in_fahrenheit else "C"
    ranges = survey.known(tmax - tmin)
    too_wide = ranges.size > 0 and np.median(ranges) > _WIDEST_RANGE_F
    if too_wide or highest > _HIGHEST_F or np.percentile(values, 1) < _LOWEST_F:
        return "0.1C"
    if rain_unit == "0.1mm":
        return "0.1C"
    if rain_unit == "in" or (ranges.size > 0 and highest > _HIGHEST_C):
        return "F"
    return UNTOLD

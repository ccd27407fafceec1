"""The values of each step, from the file's unit to ours, and without the impossible ones."""

from typing import NamedTuple

import numpy as np

from agrosolar.kernels import Floats
from agrosolar.kernels.steps import DAY
from agrosolar.readers.columns.numbers import MISSING_CODES
from agrosolar.readers.columns.roles import WEATHER
from agrosolar.readers.stations.merging import VARIABLE_OF, file_numbers
from agrosolar.readers.stations.sub_daily.times import Timed, spoken, usual_step
from agrosolar.weather.record import Record
from agrosolar.weather.variables import Unit

OF_THE_SUN = ("sunshine", "radiation", "derived", "diffuse")
AMOUNTS = (*OF_THE_SUN, "rain")  # these are added up, and all else is averaged
_RATES = ("W/m2", "kW/m2", "mm/h", "percent", "fraction")
_BRIGHTEST = 1600 * 0.0864  # MJ/m2 a day: a minute between white clouds can have 1,600 W/m2
# The rates a day between which a record's best steps lie.
_BEST_SUNSHINE = (22, 24.5)
_BEST_RADIATION = (250 * 0.0864, 1300 * 0.0864)
_NIGHT_OFFSET = -40 * 0.0864  # a pyranometer reads a little below zero at night
_WETTEST_STEP = 500.0  # mm
_ROUNDING = 0.051  # hours: sunshine comes in tenths


class Series(NamedTuple):
    """One variable, as far as it came in one unit."""

    name: str
    values: Floats
    step: int  # seconds, at the start of the record
    is_rate: bool  # its values are amounts a day, and not amounts in the step
    impossible: np.ndarray  # the rows that were blanked for it


def all_series(timed: Timed) -> list[Series]:
    record = timed.record
    found = []
    for name, raw in record.values.items():
        variable = VARIABLE_OF.get(name, name)
        if variable not in WEATHER or not record.has(name):
            continue
        files_by_unit: dict[str | None, list[int]] = {}
        for number, origin in record.origins.items():
            if variable in origin.headings:
                files_by_unit.setdefault(origin.units.get(variable), []).append(number)
        for unit, files in files_by_unit.items():
            own = raw
            if len(files_by_unit) > 1:
                own = np.where(np.isin(file_numbers(record.places), files), raw, np.nan)
            found.append(_series(timed, name, own, unit or WEATHER[variable].own_unit))
    return found


def _series(timed: Timed, name: str, raw: Floats, unit: str) -> Series:
    variable = VARIABLE_OF.get(name, name)
    step = usual_step(timed.times, raw)
    values = _in_our_unit(raw, WEATHER[variable].units[unit], name)
    is_rate = name in AMOUNTS and unit in _RATES
    low, high = _limits(name, step, is_rate)
    impossible = np.empty(0, np.int64)
    least = np.fmin.reduce(values)
    if least < low or np.fmax.reduce(values) > high:
        impossible = np.flatnonzero((values < low) | (values > high))
        impossible = _without_long_steps(timed, name, values, impossible, is_rate)
        codes = np.isin(raw[impossible], MISSING_CODES)
        _refuse_if_many(timed.record, variable, raw, impossible[~codes], unit, step)
        values[impossible] = np.nan
        impossible = impossible[~codes]
    if name in AMOUNTS and least < 0:
        values = np.maximum(values, 0)
    return Series(name, values, step, is_rate, impossible)


def _in_our_unit(raw: Floats, unit: Unit, name: str) -> Floats:
    """A share of the step in sunshine becomes a rate: so many hours in 24."""
    if unit.clock:
        return unit.to_own(raw)
    scale = unit.scale * 24 if name == "sunshine" and unit.per == "daylight" else unit.scale
    values = raw * scale
    if unit.offset:
        values += unit.offset
    return values


def _limits(name: str, step: int, is_rate: bool) -> tuple[float, float]:
    """What one step can hold."""
    share = 1 if is_rate else step / DAY
    if name == "sunshine":
        return 0, 24 * share + _ROUNDING
    if name in OF_THE_SUN:
        return _NIGHT_OFFSET * share, _BRIGHTEST * share
    if name == "rain":
        return 0, _WETTEST_STEP * 24 if is_rate else _WETTEST_STEP
    if name == "cloud":
        return 0, 9  # the sky was hidden
    variable = WEATHER["tmax" if name == "tmin" else name]
    return variable.low, variable.high


def _without_long_steps(
    timed: Timed, name: str, values: Floats, rows: np.ndarray, is_rate: bool
) -> np.ndarray:
    """An amount is possible after all where the logger had changed to a longer step."""
    if name not in OF_THE_SUN or is_rate:
        return rows
    times = timed.times
    before = times[rows] - times[np.maximum(rows - 1, 0)]
    after = times[np.minimum(rows + 1, times.size - 1)] - times[rows]
    most = _limits(name, DAY, is_rate)[1] * np.minimum(before, after) / DAY
    return rows[(values[rows] < 0) | (values[rows] > most)]


def _refuse_if_many(
    record: Record, variable: str, raw: Floats, rows: np.ndarray, unit: str, step: int
) -> None:
    """A few impossible steps are set aside. Many mean that the unit is wrong."""
    judged = np.count_nonzero(raw > 0 if variable in AMOUNTS else ~np.isnan(raw))
    if rows.size < max(3, judged / 20) or variable in record.trusted:
        return
    heading = record.origin_of(variable).headings[variable]
    row = int(rows[np.abs(raw[rows]).argsort()[rows.size // 2]])
    fitting = _fitting_units(variable, raw, step)
    if len(fitting) == 1:
        advice = f"It looks like {fitting[0]}: pass --unit {variable}={fitting[0]}"
    elif fitting:
        advice = "State its unit: " + " or ".join(f"--unit {variable}={u}" for u in fitting)
    else:
        advice = f"State its unit with --unit {variable}=UNIT, or a code with --missing"
    raise record.error(
        f'"{heading}" has {raw[row]:g}, which is impossible as {unit} in {spoken(step)} '
        f"(and so in {rows.size:,} rows). {advice}",
        row,
    )


def _fitting_units(variable: str, raw: Floats, step: int) -> list[str]:
    """The units in which the best steps are bright but possible. Of equal ones, the first."""
    if variable not in OF_THE_SUN:
        return []
    real = raw[(raw > 0) & ~np.isin(raw, MISSING_CODES)]
    best = np.quantile(real, [0.995]) if real.size else np.zeros(1)
    least, most = _BEST_SUNSHINE if variable == "sunshine" else _BEST_RADIATION
    fitting: dict[float, str] = {}
    for name, unit in WEATHER[variable].units.items():
        if unit.per == "month" or unit.clock:
            continue
        rate = _in_our_unit(best, unit, variable)[0] * (1 if name in _RATES else DAY / step)
        if least <= rate <= most:
            fitting.setdefault(round(rate, 6), name)
    return list(fitting.values())

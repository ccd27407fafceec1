"""Faults of a whole column, which stop a station: a wrong unit, a wrong hemisphere.

Each looks at no more than about a thousand evenly spread rows.
"""

from math import log

import numpy as np

from agrosolar.errors import InputError
from agrosolar.kernels import Bools, Floats, sun
from agrosolar.weather import sky
from agrosolar.weather.notes import NoteKind
from agrosolar.weather.record import DAILY, Record
from agrosolar.weather.variables import VARIABLES

_WORDS = {
    "0.1h": "tenths of an hour",
    "min": "minutes",
    "s": "seconds",
    "percent": "percent of the day's length",
    "h/month": "monthly totals",
    "0.1C": "tenths of a degree",
    "F": "Fahrenheit",
    "K": "kelvin",
    "0.1mm": "tenths of a millimetre",
    "in": "inches",
    "fraction": "a fraction",
}


def check_columns(record: Record) -> None:
    """Name every wrong unit at once, to spare the user a run for each."""
    faults = []
    for check in (_sunshine, _temperatures, _radiation, _rain, _air):
        try:
            check(record)
        except InputError as error:
            faults.append(str(error))
    if faults:
        raise InputError("\n".join(dict.fromkeys(faults)))
    _hemisphere(record)


def _sample(record: Record, name: str) -> tuple[np.ndarray, Floats]:
    """Rows that have the variable, and their values."""
    if name not in record.values:
        return np.empty(0, np.int64), np.empty(0)
    values = record.values[name]
    rows = np.arange(0, values.size, values.size // 1000 + 1)
    if np.isnan(values[rows]).any():
        rows = np.flatnonzero(~np.isnan(values))
        rows = rows[:: rows.size // 1000 + 1]
    return rows, values[rows]


def _middle(values: Floats) -> float:
    return float(np.partition(values, values.size // 2)[values.size // 2])


def _most(wrong: Bools, share: float) -> bool:
    """True for a column's fault, false for a day's: one odd value among a few is the day's."""
    count = int(np.count_nonzero(wrong))
    return count > share * wrong.size and (count >= 3 or count == wrong.size)


def _wrong_unit(record: Record, name: str, row: int, fault: str, units: list[str]) -> InputError:
    heading = record.origin_of(name).headings[name]
    if not units:
        way_out = f'Check the column "{heading}", and state its unit with --unit {name}=UNIT'
    else:
        looks = _WORDS.get(units[0], units[0])
        way_out = f'The column "{heading}" looks like {looks}: pass --unit {name}={units[0]}'
        if len(units) > 1:
            way_out += f" (or {name}={units[1]}, if that is what it holds)"
    return record.error(f"{fault}.\n{way_out}", row, name)


def _as_read(record: Record, name: str, values: Floats) -> Floats:
    """Undo the stated unit, so that a suggestion applies to the numbers in the file."""
    stated = record.origin_of(name).units.get(name)
    unit = VARIABLES[name].units[stated] if stated else None
    return (values - unit.offset) / unit.scale if unit else values


def _sunshine(record: Record) -> None:
    rows, hours = _sample(record, "sunshine")
    length = record.day_length[rows]
    if _most(hours[hours > 0] > 24, 0.2):
        read, over = _as_read(record, "sunshine", hours), hours > length + 1
        fits = {"0.1h": read / 10, "percent": read / 100 * length, "min": read / 60}
        fits = fits if record.step == DAILY else {"h/month": read / 30} | fits
        units = [unit for unit, n in fits.items() if np.mean(n > 1.02 * length + 0.3) <= 0.01]
        units = [unit for unit in units if unit != "min" or len(units) == 1]
        first = int(np.argmax(over))
        fault = (
            f"sunshine is {hours[first]:g} h, but the day is {length[first]:.1f} h long "
            f"(and so on {over.mean():.0%} of {record.step})"
        )
        seconds = ["s"] if read.max() <= 86400 else []
        raise _wrong_unit(record, "sunshine", rows[first], fault, units or seconds)
    trusted = "sunshine" in record.origin_of("sunshine").trusted
    if not trusted and np.count_nonzero((hours > 0) & (length > 8)) >= 12 and hours.max() <= 1:
        fault = "sunshine is never above 1 h"
        raise _wrong_unit(record, "sunshine", rows[hours.argmax()], fault, ["fraction", "h"])


def _temperatures(record: Record) -> None:
    for name, hot in (("tmax", 48), ("tmin", 36)):
        rows, values = _sample(record, name)
        wild = (values > VARIABLES[name].high) | (values < -90)
        if not (_most(wild, 0.1) or (values.size >= 3 and _middle(values) > hot)):
            continue
        read = _as_read(record, name, values)
        ranges = record["tmax"][rows] - record["tmin"][rows]
        spread = _middle(ranges[ranges > 0]) if np.any(ranges > 0) else 0.0
        narrow, both = spread < 38, name == "tmax" and 0 < spread < 230
        if read.min() > 180 and read.max() < 335 and _middle(read) > 240 and not 38 < spread < 230:
            unit = "K"
        else:
            unit = "F" if narrow and np.mean(np.abs(read) > 125) < 0.01 else "0.1C"
        row = rows[np.argmax(wild) if wild.any() else values.argmax()]
        error = _wrong_unit(record, name, row, f"{name} is {record[name][row]:g} C", [unit])
        if both:
            raise InputError(f"{error} --unit tmin={unit}")
        raise error


def _radiation(record: Record) -> None:
    for name, part in (("radiation", 1.0), ("diffuse", 0.5)):
        rows, values = _sample(record, name)
        usable = (values > 0) & (record.extraterrestrial[rows] > 2)
        rows, values = rows[usable], values[usable]
        if not rows.size:
            continue
        top = record.extraterrestrial[rows]
        share = np.clip(record["sunshine"][rows] / record.day_length[rows], 0, 1)
        usual = (0.2 + 0.55 * np.nan_to_num(share, nan=0.4)) * top * part
        ratio = _middle(values / usual)
        trusted = name in record.origin_of(name).trusted
        low = name == "radiation" and ratio < 0.36 and rows.size >= 20 and not trusted
        if low or (ratio > 2.5 and _most(values > top, 0.5)):
            read = ratio * _middle(_as_read(record, name, values) / values)
            misfit = {
                label: abs(log(read * unit.scale / (30.4 if unit.per else 1)))
                for label, unit in VARIABLES[name].units.items()
                if record.step != DAILY or not unit.per
            }
            units = sorted(
                (label for label in misfit if misfit[label] < 0.5), key=misfit.__getitem__
            )
            at = 0 if low else int(np.argmax(values > top))
            fault = (
                f"{name} is {values[at]:g} MJ/m2 where about {usual[at]:.0f} is usual, and most "
                f"{record.step} are as far off"
            )
            raise _wrong_unit(record, name, rows[at], fault, units)


def _rain(record: Record) -> None:
    rows, rain = _sample(record, "rain")
    origin = record.origin_of("rain")
    if not np.any(rain > 0) or "rain" in origin.trusted:
        return
    others = set() if "rain" in origin.units else set(origin.units.values())
    if others & {"0.1C", "0.1h"} and np.all(rain % 1 == 0):
        fault, units = "other columns are in tenths, and rain has no unit", ["0.1mm", "mm"]
    elif "F" in others and rain.max() < 20:
        fault, units = "temperatures are in Fahrenheit, and rain has no unit", ["in", "mm"]
    elif record.step == DAILY and rain.size >= 300 and np.minimum(rain, 500).mean() > 25:
        fault, units = f"rain adds up to {rain.mean() * 365:,.0f} mm a year", ["0.1mm", "mm"]
    else:
        return
    raise _wrong_unit(record, "rain", rows[rain.argmax()], fault, units)


def _air(record: Record) -> None:
    for name, low, high, unit in (
        ("humidity", 1.01, 105, "fraction"),
        ("vapour_pressure", 0, 4.2, "hPa"),
        ("wind", 0, 25, "km/d"),
    ):
        rows, values = _sample(record, name)
        values, rows = values[values > 0], rows[values > 0]
        if _most((values < low) | (values > high), 0.5):
            own = next(iter(VARIABLES[name].units))
            fault = f"{name} is mostly near {_middle(values):g} {own}"
            fits = name != "humidity" or _middle(values) < low
            raise _wrong_unit(record, name, rows[0], fault, [unit] if fits else [])


def _hemisphere(record: Record) -> None:
    """Impossible sunshine or radiation stops the station. Odd temperatures alone only warn."""
    latitude = record.site.latitude
    advice = f"If the station lies in the other hemisphere, its latitude is {-latitude:g}"
    for name, quantity, here, margin in (
        ("sunshine", sun.DAY_LENGTH, record.day_length, 1.03),
        ("radiation", sun.EXTRATERRESTRIAL, record.extraterrestrial, 0.95),
    ):
        rows, values = _sample(record, name)
        over = values > margin * here[rows] + 0.2
        if np.count_nonzero(over) >= max(0.02 * rows.size, 10 if record.step == DAILY else 3):
            days = record.calendar.doy[rows] + (0 if record.step == DAILY else 14)
            there = sky.by_day_of_year(quantity, -latitude)[days]
            if np.mean(values > margin * there + 0.2) < over.mean() / 10:
                raise record.error(
                    f"the seasons contradict latitude {latitude:g}: {name} is more than the sun "
                    f"can give there on {over.mean():.0%} of {record.step}.\n{advice}: "
                    "correct its sign, or pass it with --lat.",
                    rows[over.argmax()],
                    name,
                )
    rows, tmax = _sample(record, "tmax")
    month = (record.calendar.month[rows] + (6 if latitude < 0 else 0)) % 12
    summer, winter = tmax[(month >= 5) & (month <= 8)], tmax[(month >= 11) | (month <= 2)]
    enough = abs(latitude) >= 20 and min(summer.size, winter.size) >= 3
    if enough and _middle(summer) < _middle(winter) - 4:
        record.note(
            NoteKind.DOUBT,
            f"The seasons contradict latitude {latitude:g}: summer is colder than winter. "
            f"{advice}.",
        )

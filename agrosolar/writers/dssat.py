"""DSSAT's .WTH. A column six wide holds five characters; DSSAT misreads more without a word."""

import re
import zlib
from collections.abc import Iterator
from itertools import count
from math import isnan

import numpy as np

from agrosolar.kernels import Floats
from agrosolar.kernels.format import ZEROS
from agrosolar.models import evaporation
from agrosolar.options import Writing
from agrosolar.weather.notes import NoteKind
from agrosolar.weather.record import Record
from agrosolar.writers import crop
from agrosolar.writers.converted import Converted
from agrosolar.writers.formatter import Field, lines

VERSIONS = ("4.7", "4.8")
_TWO_DIGIT_YEARS = range(1926, 2026)  # as release 4.7 reads them
_YEARS_IN_A_FILE = 99  # an experiment's start has a two-digit year
_SITE = "@ INSI      LAT     LONG  ELEV   TAV   AMP REFHT WNDHT"
_SIGNS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"


def codes(station: str) -> Iterator[str]:
    """Four characters that depend on the station's id alone; later ones settle a clash."""
    if re.fullmatch(r"0*[0-9A-Za-z]{1,4}", station):
        yield station.upper().zfill(4)[-4:]
    letters = re.sub(r"[^A-Z]", "", crop.plain(re.sub(r"[^\0-\u024f]", "", station)).upper())
    if len(letters) >= 4 and not re.search(r"\d", station):
        yield letters[:4]
    for attempt in count():
        number = zlib.crc32(f"{attempt}{station}".encode())
        signs = "".join(_SIGNS[number // 36**place % 36] for place in range(3))
        yield _SIGNS[10 + number // 36**3 % 26] + signs


def render(result: Converted, stem: str, ending: str, options: Writing) -> dict[str, bytes]:
    record, old = result.record, options.dssat_version == "4.7"
    year, _, _, doy = record.calendar
    if old and not (year[0] in _TWO_DIGIT_YEARS and year[-1] in _TWO_DIGIT_YEARS):
        raise record.error(
            f"DSSAT 4.7 reads two-digit years as 1926 to 2025, and would misread {year[0]} to "
            f"{year[-1]}. Cut the record with --start and --end, or write for 4.8."
        )
    code = stem
    if ending:
        usable = re.fullmatch(r"\w{4}(\w{4})?", stem, re.A) and ending == ".WTH"
        code = stem[:4].upper() if usable else next(codes(record.site.station))
        if not usable:
            record.note(
                NoteKind.REMARK,
                f"DSSAT finds only names like {code}.WTH or {code}{year[0] % 100:02}01.WTH, with "
                f"the ending in capitals. Rename {stem}{ending}, or give a folder as the output.",
            )
    columns = _columns(record)
    site = _site_line(record, options)
    date = Field(year % 100, 0, 2, ZEROS) if old else Field(year)
    day = Field(doy, 0, 3, ZEROS, joined=True)
    title = f"{'*' if old else '$'}WEATHER DATA : {crop.title(record)}"
    names = ("@DATE" if old else "@  DATE") + "".join(f"{name:>6}" for name in columns)
    body = lines([date, day, *(Field(values, 1, 5) for values in columns.values())], year.size)
    width, files = len(body) // year.size, {}
    for rows in crop.by_years(record, 1 if options.yearly else _YEARS_IN_A_FILE):
        first, last, own = int(year[rows.start]), int(year[rows.stop - 1]), code
        if options.yearly and (century := (year[-1] - first) // 100):
            own = next(codes(f"{code} {century}"))
            record.note(
                NoteKind.REMARK,
                f"Yearly names repeat after 100 years, so older years have the code {own}.",
            )
        comments = (f"! {line}" for line in crop.comments(result.part(rows)))
        header = "\n".join([title, *comments, "", _SITE, f"  {own}{site}", names, ""]).encode()
        files[f"{own}{first % 100:02}{last - first + 1:02}.WTH"] = (
            header + body[rows.start * width : rows.stop * width]
        )
    return files


def _columns(record: Record) -> dict[str, Floats]:
    srad, tmax, tmin, rain = (record[name] for name in ("radiation", "tmax", "tmin", "rain"))
    crop.adjusted(record, srad < 0.05, "SRAD raised from 0.0 to 0.1, as DSSAT itself would")
    zero = (np.abs(tmax) <= 0.05) & (np.abs(tmin) <= 0.05)
    crop.adjusted(record, zero, "TMAX raised to 0.1, as DSSAT ends a season at 0.0 and 0.0")
    crop.adjusted(record, rain >= 999.95, "RAIN rounded to whole mm, to fit its column")
    columns = {
        "SRAD": np.maximum(srad, 0.1),
        "TMAX": np.where(zero, 0.1, tmax),
        "TMIN": tmin,
        "RAIN": rain,
    }
    # DSSAT takes RHUM as the humidity at Tmin, so a daily mean goes in as a dew point.
    if record.has("humidity") or record.has("vapour_pressure"):
        columns["DEWP"] = np.minimum(
            evaporation.dew_point(evaporation.observed_vapour(record)), tmax
        )
    if record.has("wind"):
        columns["WIND"] = np.maximum(record["wind"] * 86.4, 0.1)  # 0 would be read as missing
    for name in columns.keys() & {"DEWP", "WIND"}:
        columns[name][np.isnan(columns[name])] = -99
    return columns


def _site_line(record: Record, options: Writing) -> str:
    site, (tav, amp) = record.site, crop.tav_and_amp(record, options)
    for name, value, instead in (("TAV", tav, 20), ("AMP", amp, 5)):
        if value < 0.1:
            record.note(
                NoteKind.ADJUSTED,
                f"Adjusted: {name} is {value:.1f} C and is written as 0.1, as DSSAT would replace "
                f"a value at or below 0 with {instead}.",
            )
    longitude, elevation = (-99 if isnan(v) else v for v in (site.longitude, site.elevation))
    height = evaporation.wind_height(record)
    return (
        f"{site.latitude:9.3f}{longitude:9.3f}{elevation:6.0f}{max(tav, 0.1):6.1f}"
        f"{max(amp, 0.1):6.1f}   2.0{height:6.1f}"
    )


FORMAT = crop.CropFormat(render, (".wth",), codes, yearly=True)

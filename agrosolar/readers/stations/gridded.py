"""A download of satellite or reanalysis data fills what the station beside it lacks."""

from collections.abc import Mapping
from dataclasses import replace
from math import inf, isnan

import numpy as np

from agrosolar.errors import listed, some
from agrosolar.kernels import Bools, Floats, Ints
from agrosolar.readers.stations.records import left_out
from agrosolar.weather import flags
from agrosolar.weather.notes import NoteKind
from agrosolar.weather.provenance import missing_source
from agrosolar.weather.record import DAILY, Record, Site, Text

NEAR_KM = 50.0  # about one cell of the coarsest grids
FARTHEST_KM = 100.0
_KM_PER_DEGREE = 111.2
_MOISTURE = ("vapour_pressure", "dew_point", "humidity")  # any one of them serves
_TAKEN = ("tmax", "tmin", "rain", *_MOISTURE, "wind", "cloud")  # modelled sunshine is not


def _distances(site: Site, latitudes: Floats, longitudes: Floats) -> Floats:
    """In km, on a flat map. By the latitude alone where a longitude is unknown."""
    east = np.nan_to_num((longitudes - site.longitude + 180) % 360 - 180)
    east *= np.cos(np.radians(site.latitude))
    return _KM_PER_DEGREE * np.hypot(latitudes - site.latitude, east)


def match(
    downloads: Mapping[str, Site], stations: Mapping[str, Site], *, however_far: bool
) -> tuple[dict[str, str], dict[str, float]]:
    """The station of each download that has one, and each download's distance from the nearest.

    A download belongs to the station of its name, or to the nearest, or to the only one.
    """
    names = list(stations)
    latitudes = np.array([site.latitude for site in stations.values()])
    longitudes = np.array([site.longitude for site in stations.values()])
    owners, apart = {}, {}
    for download, site in downloads.items():
        distances = _distances(site, latitudes, longitudes)
        nearest = int(np.nan_to_num(distances, nan=inf).argmin())
        if download in stations:
            nearest = names.index(download)
        apart[download] = float(distances[nearest])
        if isnan(apart[download]):
            belongs = len(names) == 1 or download in stations
        else:
            belongs = apart[download] <= FARTHEST_KM or however_far or download in stations
        if belongs:
            owners[download] = names[nearest]
    return owners, apart


def filled(record: Record, grid: Record, distance: float, period: tuple[float, float]) -> Record:
    """The record with its gaps filled. It grows only to a stated start or end of ``period``."""
    label = some((origin.label for origin in grid.origins.values()), 2)
    if grid.step != record.step:
        record.note(NoteKind.REMARK, left_out(label, grid.step, record.step))
        return record
    first = record.days[0] if period[0] == -inf else period[0]
    last = record.days[-1] if period[1] == inf else period[1]
    grid = grid.take((grid.days >= first) & (grid.days <= last))
    if not grid.days.size:
        record.note(
            NoteKind.DOUBT,
            f"{label} has none of the station's dates, and was not used. "
            "To lengthen the record with it, pass --start or --end.",
        )
        return record
    days = np.union1d(record.days, grid.days)
    record, grid = _on_days(record, days), _on_days(grid, days)
    record.origins = {**record.origins, **grid.origins}
    _borrow_place(record, grid.site, label)
    counts = _fill_variables(record, grid)
    _tell(record, label, counts, distance)
    return record


def _on_days(record: Record, days: Ints) -> Record:
    """The record with empty rows for the dates that it lacks."""
    rows = days.searchsorted(record.days)

    def spread(values: np.ndarray, empty: float) -> np.ndarray:
        out = np.full(days.size, empty, values.dtype)
        out[rows] = values
        return out

    return replace(
        record,
        days=days,
        values={name: spread(values, np.nan) for name, values in record.values.items()},
        flags=spread(record.flags, 0),
        places=spread(record.places, np.nan),
        sources={name: spread(s, missing_source(name)) for name, s in record.sources.items()},
        kept={name: Text(spread(text.codes, 0), text.words) for name, text in record.kept.items()},
    )


def _borrow_place(record: Record, grid: Site, label: str) -> None:
    if isnan(record.site.latitude) and not isnan(grid.latitude):
        place = Site(latitude=grid.latitude, longitude=grid.longitude, elevation=grid.elevation)
        record.site = record.site.completed_by(place)
        record.note(NoteKind.ASSUMED, f"Assumed that the station is at the place of {label}.")


def _fill_variables(record: Record, grid: Record) -> dict[str, int]:
    """Returns how many values of each variable were taken."""
    gaps = {name: _gaps(record, grid, name) for name in _TAKEN if grid.has(name)}
    if "wind" in gaps and not record.has("wind"):
        record.site = replace(record.site, wind_height=grid.site.wind_height)
    counts = {}
    if grid.has("derived"):
        rows = np.isnan(record["derived"]) & ~np.isnan(grid["derived"])
        record.values["derived"] = np.where(rows, grid["derived"], record["derived"])
        needed = rows & np.isnan(record["sunshine"]) & np.isnan(record["radiation"])
        counts["radiation"] = int(needed.sum())
    for name, rows in gaps.items():
        record.values[name] = np.where(rows, grid[name], record[name])
        record.flags[rows] |= flags.FROM_GRID.get(name, flags.OTHER_FROM_GRID)
        counts[name.replace("_", " ")] = int(rows.sum())
    return counts


def _gaps(record: Record, grid: Record, name: str) -> Bools:
    """The days on which the grid's value is needed, and fits with the station's own."""
    rows = np.isnan(record[name]) & ~np.isnan(grid[name])
    if name in _MOISTURE:
        for other in _MOISTURE:
            rows &= np.isnan(record[other])
    elif name == "tmax":
        rows &= ~(grid["tmax"] < record["tmin"])
    elif name == "tmin":
        rows &= ~(grid["tmin"] > record["tmax"])
    elif name == "wind" and record.has("wind") and _mast(record) != _mast(grid):
        rows[:] = False
    return rows


def _mast(record: Record) -> float:
    return 2.0 if isnan(record.site.wind_height) else record.site.wind_height


def _tell(record: Record, label: str, counts: dict[str, int], distance: float) -> None:
    rows = "Days" if record.step == DAILY else "Months"
    if any(counts.values()):
        note = f"{rows} filled from the gridded data in {label}: {listed(counts)}."
    else:
        note = f"The station has no gap that the gridded data in {label} could fill."
    record.note(NoteKind.REMARK, note)
    if distance > NEAR_KM:
        record.note(
            NoteKind.DOUBT,
            f"{label} is for a point {distance:,.0f} km from the station. "
            "Check the coordinates of both.",
        )

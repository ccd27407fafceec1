"""Models applied to a station's record, and the best radiation for each of its days."""

from math import isnan

import numpy as np

from agrosolar.errors import counted
from agrosolar.kernels import Floats, sun
from agrosolar.models.model import Curve, Model
from agrosolar.weather import flags, sky
from agrosolar.weather.notes import NoteKind
from agrosolar.weather.provenance import MEASURED, RadiationSource, Sources
from agrosolar.weather.record import DAILY, Record

AIR = ("tmax", "tmin", "rain", "humidity")


def geometry(record: Record, convention: str) -> tuple[Floats, Floats]:
    """Day length and H0."""
    if convention == "fao56":
        return record.day_length, record.extraterrestrial
    length, top = (record.geometry(q, convention) for q in (sun.DAY_LENGTH, sun.EXTRATERRESTRIAL))
    return length, top


def share(sunshine: Floats, day_length: Floats) -> Floats:
    """x = n / N, which is 0 in the polar night."""
    return np.minimum(sunshine / np.where(day_length > 0, day_length, np.inf), 1.0)


def radiation(model: Model, record: Record) -> Floats:
    """The model's estimate for every row; NaN where its inputs are missing."""
    site = record.site
    model.check_use(daily=record.step == DAILY)
    if fault := model.site_fault(site.latitude, has_elevation=not isnan(site.elevation)):
        raise record.error(fault)
    curves = model.curves if record.step == DAILY or not model.line else (model.line,)
    if len(curves) == 1:
        return _run(model, curves[0], record)
    out = np.empty(record.days.size)
    for month, curve in enumerate(curves, 1):
        rows = np.flatnonzero(record.calendar.month == month)
        out[rows] = _run(model, curve, record.take(rows))
    return out


def _run(model: Model, curve: Curve, record: Record) -> Floats:
    site, out = record.site, np.empty(record.days.size)
    if not out.size:
        return out
    air = [record.values.get(name, np.nan) for name in AIR]
    sunshine = np.zeros(out.size) if model.from_temperature else record["sunshine"]
    if record.step == DAILY:
        day = record.calendar.doy
        curve.run(out, sunshine, site.latitude, day, site.elevation, air, model.convention)
        return out
    # K of a month follows from its x alone, so any day with daylight serves to compute it.
    length, top = geometry(record, model.convention)
    x, midsummer = share(sunshine, length), 172 if site.latitude >= 0 else 355
    hours, h0 = (
        sky.by_day_of_year(quantity, site.latitude, model.convention)[midsummer]
        for quantity in (sun.DAY_LENGTH, sun.EXTRATERRESTRIAL)
    )
    curve.run(out, x * hours, site.latitude, midsummer, site.elevation, air, model.convention)
    low, high = model.accepted_x
    return np.where((x >= low) & (x <= high), out / h0 * top, np.nan)


def estimate(record: Record, model: Model, fallback: Model) -> None:
    """Complete the radiation: measured, else from sunshine, else by the fallback."""
    complete(record, *estimates(record, model, fallback))


def estimates(record: Record, model: Model, fallback: Model) -> tuple[Floats, Sources]:
    """The best estimate for every row, measured or not, and what each rests on."""
    estimated = radiation(model, record)
    first = RadiationSource.TEMPERATURE if model.from_temperature else RadiationSource.SUNSHINE
    source = np.full(estimated.size, first, np.int8)
    if np.isnan(estimated).any():
        _note_refused_months(record, model, estimated)
        _use_derived(record, estimated, source)
        _use_fallback(record, fallback, estimated, source)
    return estimated, source


def complete(record: Record, estimated: Floats, source: Sources) -> None:
    """Put the estimates into the record wherever it has no radiation."""
    record.values["estimated"] = estimated
    if "radiation" in record.values:
        known = ~np.isnan(record["radiation"])
        record.values["radiation"] = np.where(known, record["radiation"], estimated)
        np.copyto(source, record.sources.get("radiation", MEASURED), where=known)
    else:
        record.values["radiation"] = estimated.copy()
    record.sources["radiation"] = source


def _note_refused_months(record: Record, model: Model, estimated: Floats) -> None:
    lowest_x, highest_x = model.accepted_x
    if lowest_x == 0:
        return
    refused = np.count_nonzero(np.isnan(estimated) & ~np.isnan(record["sunshine"]))
    if refused:
        record.note(
            NoteKind.REMARK,
            f"{model.name} holds for x from {lowest_x} to {highest_x}, "
            f"so it was not used for {counted(int(refused), 'month')}.",
        )


def _use_derived(record: Record, estimated: Floats, source: Sources) -> None:
    """Fill holes with the provider's own estimates."""
    if "derived" not in record.values:
        return
    derived = record["derived"]
    rows = np.isnan(estimated) & (derived >= 0) & (derived <= record.extraterrestrial)
    estimated[rows] = derived[rows]
    source[rows] = RadiationSource.SUNSHINE if record.has("sunshine") else RadiationSource.FILLED
    record.flags[rows & np.isnan(record["radiation"])] |= flags.RADIATION_DERIVED


def _use_fallback(record: Record, fallback: Model, estimated: Floats, source: Sources) -> None:
    """Fill holes by a model that needs no sunshine. The polar night needs no data at all."""
    rows = np.flatnonzero(np.isnan(estimated))
    estimated[rows] = radiation(fallback, record.take(rows))
    source[rows] = RadiationSource.TEMPERATURE
    dark = np.isnan(estimated) & (record.extraterrestrial == 0)
    estimated[dark] = 0.0
    source[dark] = RadiationSource.SUNSHINE
    source[np.isnan(estimated)] = RadiationSource.MISSING

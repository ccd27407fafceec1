"""The rows of a record that a model can be fitted or scored on, and their folds."""

from dataclasses import replace

import numpy as np

from agrosolar.kernels import Bools, Floats, Ints
from agrosolar.weather.record import DAILY, MONTHLY, Record

FOLDS = 5
DAYS_IN_A_MEAN = 20


def measured(record: Record) -> Bools:
    """Rows whose radiation passed the checks and is a believable share of H0."""
    top = record.extraterrestrial
    return (record["radiation"] > 0.01 * top) & (record["radiation"] < 0.9 * top) & (top > 0.5)


def with_sunshine(record: Record) -> Record:
    return record.take(np.flatnonzero(measured(record) & (record["sunshine"] >= 0)))


def monthly_means(sample: Record) -> Record:
    """Of the months with enough days. N and H0 are averaged over those same days."""
    if sample.step != DAILY or not sample.days.size:
        return sample
    firsts = sample.days - sample.calendar.day + 1
    months, starts, counts = np.unique(firsts, return_index=True, return_counts=True)
    enough = counts >= DAYS_IN_A_MEAN

    def mean(values: Floats) -> Floats:
        return (np.add.reduceat(values, starts) / counts)[enough]

    values = {name: mean(values) for name, values in sample.values.items() if name != "rain"}
    flags = np.zeros(int(enough.sum()), np.int64)
    means = replace(
        sample, days=months[enough], values=values, flags=flags, step=MONTHLY, kept={}, sources={}
    )
    means.places = np.empty(0)
    # Scale to the whole month's sun, which is what a monthly record is computed with.
    values["sunshine"] = means["sunshine"] * means.day_length / mean(sample.day_length)
    for name in values.keys() & {"radiation", "diffuse"}:
        values[name] *= means.extraterrestrial / mean(sample.extraterrestrial)
    return means


def folds(sample: Record) -> tuple[Ints, str]:
    """Each row's fold, and what a fold is made of: whole years, or months if years are too few."""
    year, month = sample.calendar.year, sample.calendar.month
    counts = np.bincount(year - year[0])
    by_years = counts.max() <= 0.8 * year.size
    group = year if by_years else year * 12 + month
    return (
        np.cumsum(np.diff(group, prepend=group[0]) > 0)
    ) % FOLDS, "years" if by_years else "months"

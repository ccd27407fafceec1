"""What one pass over a column shows."""

from math import isnan
from typing import NamedTuple

import numpy as np

from agrosolar.kernels import Floats, survey
from agrosolar.weather.record import Record
from agrosolar.weather.variables import VARIABLES

ENERGIES = ("radiation", "diffuse")
LONGEST_DAY = 24.0
GREATEST_H0 = 48.5  # MJ/m2, at the South Pole in December


class Summary(NamedTuple):
    """Of the known values. The ceiling is H0 for radiation, and the day length for all else."""

    known: int
    low: float
    high: float
    mean: float
    over: int  # values above their ceiling
    mean_ceiling: float
    with_ceiling: float  # their covariance
    top_share: float  # the greatest share of the ceiling
    mean_step: float  # from one value to the next
    falls: int  # steps down
    jump: float  # the greatest step
    zero_jump: float  # the greatest step to or from 0
    longest_zeros: int  # run of 0
    longest_dim: int  # run under a ninth of the ceiling
    longest_same: int  # run of any other one value
    decimals: int  # values that are not whole
    late_decimals: int  # values that end in .6 or more


Summaries = dict[str, Summary]


def summarise(record: Record) -> Summaries:
    """For each variable that has any value."""
    summaries = {}
    for name, values in record.values.items():
        if name in VARIABLES:
            fields = survey.summarise(np.ascontiguousarray(values), ceiling(record, name))
            summary = Summary._make(fields)
            if summary.known:
                summaries[name] = summary
    return summaries


def ceiling(record: Record, name: str) -> Floats:
    """What the sun can give on each day. Without a latitude, what it can give anywhere."""
    if isnan(record.site.latitude):
        return np.full(record.days.size, GREATEST_H0 if name in ENERGIES else LONGEST_DAY)
    return record.extraterrestrial if name in ENERGIES else record.day_length


def middle(values: Floats) -> float:
    """The median of the known values, or NaN. Of two middle values it is the higher."""
    return quantile(values, 0.5)


def quantile(values: Floats, share: float) -> float:
    known = values[~np.isnan(values)]
    if not known.size:
        return np.nan
    rank = min(int(share * known.size), known.size - 1)
    return float(np.partition(known, rank)[rank])


def correlation(first: Floats, second: Floats) -> float:
    """Over the rows that have both. It is 0 if either does not vary."""
    both = ~np.isnan(first + second)
    if np.count_nonzero(both) < 2:
        return 0.0
    a = first[both] - first[both].mean()
    b = second[both] - second[both].mean()
    return float((a * b).sum() / (np.sqrt((a * a).sum() * (b * b).sum()) + 1e-12))

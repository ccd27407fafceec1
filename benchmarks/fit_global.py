"""Fit the model ``global``: python -m benchmarks.fit_global FOLDER

It prints the coefficients that stand in agrosolar/models/catalogue.py.
"""

import sys
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from pprint import pprint

import numpy as np

from agrosolar.calibration import regression, sample
from agrosolar.errors import InputError
from agrosolar.jobs import pipeline
from agrosolar.kernels.radiation import CASES
from agrosolar.models import apply
from agrosolar.models.catalogue import MODELS, global_model
from agrosolar.models.model import Model, Terms, needs
from agrosolar.options import Reading
from agrosolar.readers.archive import Archive
from agrosolar.weather.record import Record
from benchmarks.stations import NETWORKS, record_path

# Each feature is a sum of terms, and gets one coefficient. Range and rain tell how thick the
# cloud is, so they act on the cloudy part of the day, 1 - x. Vapour dims the clear part, x.
FEATURES: dict[str, Terms] = {
    **{term: {term: 1} for term in ("1", "x", "sqrt(x)", "noon", "moisture*x", "tropics*x")},
    "range": {"range": 1, "range*x": -1},
    "wet": {"wet": 1, "wet*x": -1},
}
_SHAPE = ("1", "x", "sqrt(x)")
TIERS = (
    (*_SHAPE, "noon", "range", "moisture*x", "wet"),
    (*_SHAPE, "range", "moisture*x"),
    (*_SHAPE, "tropics*x", "wet"),
    (*_SHAPE, "tropics*x"),
)
LINE = ("1", "x", "tropics*x")
# Latitude stands in for vapour only where there is no temperature. Using both would fit these
# stations better, but their low latitudes are all hazy, and it would darken the dry subtropics.
# What differs mainly between stations rests on seven networks, not on 150,000 days: shrink it.
RIDGE = {"moisture*x": 0.02, "tropics*x": 0.02}
# All ten stations lie low, so the effect of height is FAO-56's for a clear sky, and is not fitted.
HEIGHT = 0.02


def load(folder: Path) -> dict[str, Record]:
    """Each station's days with sunshine and sound radiation."""
    paths, found = [record_path(folder, station) for station in NETWORKS], {}
    with Archive(paths, Reading(stations=folder / "stations.csv")) as archive:
        for batch in archive.map(lambda record: sample.with_sunshine(pipeline.checked(record)), ""):
            for station, rows in batch:
                if isinstance(rows, InputError):
                    raise rows
                found[station] = rows
    return found


def _fit(samples: Mapping[str, Record], features: tuple[str, ...]) -> dict[str, float]:
    """Every network counts alike, and every station by its error relative to fao56's."""
    terms = (*dict.fromkeys(term for name in features for term in FEATURES[name]), "height")
    cases = [case for case in range(CASES) if needs(terms) & ~case == 0]
    mix = np.zeros((len(terms) + 1, len(features) + 1))  # from terms and K to features and target
    mix[:-1, :-1] = [[FEATURES[name].get(term, 0) for name in features] for term in terms]
    mix[-2:, -1] = -HEIGHT, 1
    sizes, total = Counter(NETWORKS[station] for station in samples), np.zeros((len(mix),) * 2)
    for station, rows in samples.items():
        groups = np.zeros(rows.days.size, np.int64)
        sums = regression.add_up(rows, terms, rows.extraterrestrial**2, groups, 1)
        textbook = np.mean((apply.radiation(MODELS["fao56"], rows) - rows["radiation"]) ** 2)
        total += (
            sums.pick(terms, cases)[0]
            / max(sums.count(cases), 1)
            / textbook
            / sizes[NETWORKS[station]]
        )
    ridge = np.array([RIDGE.get(name, 0) for name in features])
    coefficients = mix[:-2, :-1] @ regression.solve(mix.T @ total @ mix, features, ridge)
    return dict(zip(terms, [*coefficients.round(4).tolist(), HEIGHT], strict=True))


def fit_global(samples: Mapping[str, Record]) -> Model:
    months = {station: sample.monthly_means(rows) for station, rows in samples.items()}
    return global_model(tuple(_fit(samples, tier) for tier in TIERS), _fit(months, LINE))


if __name__ == "__main__":
    model = fit_global(load(Path(sys.argv[1])))
    pprint(model.curves[0].tiers, width=100, sort_dicts=False)
    pprint(model.line and model.line.tiers[0], sort_dicts=False)

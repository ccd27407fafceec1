"""Fit the model ``global-2`` and its fallbacks: python -m benchmarks.fit_global_2 FOLDER

It writes agrosolar/models/global_2.json.
"""

import json
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from itertools import product
from pathlib import Path
from unittest.mock import patch

import numpy as np

from agrosolar.kernels import Floats
from agrosolar.models import apply
from agrosolar.models.catalogue import MODELS
from agrosolar.models.global_2 import COEFFICIENTS, global_2
from agrosolar.models.model import Terms
from agrosolar.weather.record import Record
from benchmarks import stations

Feature = Terms  # a sum of terms that gets one coefficient
Features = list[Feature]


def _plain(*terms: str) -> Features:
    return [{term: 1} for term in terms]


def _on_cloudy_part(*factors: str) -> Features:
    """Each factor times 1 - x: it tells how thick the cloud is, and says nothing of a clear day."""
    return [{factor: 1, f"{factor}*x": -1} for factor in factors]


def _tiers(base: Features, *choices: list[Features]) -> list[Features]:
    """The base with one option of every choice, in all combinations, the fullest first."""
    return [sum(options, base) for options in product(*choices)]


# At x = 1 only the first feature is left, so a clear day is a constant times the clear sky.
# The last two bend the line, for the light of thin and broken cloud.
_MONTHS = [*_plain("clear*x"), {"1": 1, "x": -1}]
_DAYS = [*_MONTHS, {"sqrt(x)": 1, "x": -1}, {"noon*x": 1, "noon*x^2": -1}]
_SURROUNDINGS = ("contrast", "warming", "snow")
TIERS = {
    "sunshine, days": _tiers(
        _DAYS,
        [_on_cloudy_part(*_SURROUNDINGS), _on_cloudy_part("range"), []],
        [_on_cloudy_part("wet", "showers"), []],
        [_on_cloudy_part("damp"), []],
    ),
    "sunshine, months": [_MONTHS],
    "cloud, days": _tiers(
        _plain("1", "clear", "cloud", "overcast"),
        [_plain(*_SURROUNDINGS), []],
        [_plain("wet"), []],
        [_plain("damp"), []],
    ),
    "cloud, months": [_plain("clear", "cloud", "overcast")],
    "temperature, days": [
        *_tiers(
            _plain("1", "clear", "range", "moisture", *_SURROUNDINGS),
            [_plain("wet", "wet_month"), []],
            [_plain("damp", "dampening"), []],
        ),
        *_tiers(
            _plain("1", "clear", "range", "moisture"), [_plain("wet"), []], [_plain("damp"), []]
        ),
    ],
    "temperature, months": _tiers(_plain("clear", "range", "moisture"), [_plain("damp"), []]),
}
HALF_WEIGHT_DAYS = 300  # a record of so many days counts half as much as a very long one


def _cross_products(record: Record, tiers: list[Features], rival: str) -> list[Floats]:
    """For each tier, the mean products of its features and K, all multiplied by H0.

    They are divided by the rival model's squared error, so a noisy station counts for less.
    """
    names = sorted({term for tier in tiers for feature in tier for term in feature})
    terms = dict(zip(names, apply.terms(record, names) * record.extraterrestrial, strict=True))
    measured = record["radiation"]
    errors = (apply.radiation(MODELS[rival], record) - measured) ** 2
    scale = np.nanmean(errors) if np.isfinite(errors).any() else np.inf
    found = []
    for tier in tiers:
        features = [sum(c * terms[term] for term, c in feature.items()) for feature in tier]
        rows = np.array([*features, measured])
        rows = rows[:, np.isfinite(rows).all(axis=0)]
        found.append(rows @ rows.T / np.count_nonzero(measured > 0) / scale)
    return found


@cache
def _station_sums(folder: Path, station: str) -> dict[str, list[Floats]]:
    days = stations.record(folder, station)
    used = np.count_nonzero(days["radiation"] > 0)
    weight = used / (used + HALF_WEIGHT_DAYS)
    sums = {}
    for name, tiers in TIERS.items():
        record = days if name.endswith("days") else stations.months(days)
        rival = "fao56" if name.startswith("sunshine") else "hargreaves"
        sums[name] = [weight * products for products in _cross_products(record, tiers, rival)]
    return sums


def _solve(features: Features, products: Floats) -> Terms:
    """Least squares, and then each feature's coefficient shared out among its terms."""
    coefficients = np.linalg.solve(products[:-1, :-1], products[:-1, -1])
    terms: dict[str, float] = {}
    for feature, coefficient in zip(features, coefficients.round(4), strict=True):
        for term, sign in feature.items():
            terms[term] = round(terms.get(term, 0) + sign * float(coefficient), 4)
    return terms


def fit(folder: Path, left_out: str = "") -> dict[str, list[Terms]]:
    """The formulas, fitted on all networks but one.

    A network of n stations counts as sqrt(n), since they share instruments and a climate.
    """
    networks = stations.networks(folder)
    sizes = Counter(networks.values())
    weighted = [
        (sizes[network] ** -0.5, _station_sums(folder, station))
        for station, network in networks.items()
        if network != left_out
    ]
    formulas: dict[str, list[Terms]] = {name: [] for name in TIERS}
    for name, tiers in TIERS.items():
        for number, features in enumerate(tiers):
            products = np.sum([weight * sums[name][number] for weight, sums in weighted], axis=0)
            formulas[name].append(_solve(features, products))
    return formulas


@contextmanager
def without_network(folder: Path, network: str) -> Iterator[None]:
    """Within this, ``global-2`` is the model as fitted without the network's stations."""
    with patch.dict(MODELS, {"global-2": global_2(fit(folder, left_out=network))}):
        yield


def _as_json(formulas: dict[str, list[Terms]]) -> str:
    """With a line for each formula."""
    groups = []
    for name, tiers in formulas.items():
        lines = ",\n".join(f"    {json.dumps(terms)}" for terms in tiers)
        groups.append(f'  "{name}": [\n{lines}\n  ]')
    return "{\n" + ",\n".join(groups) + "\n}\n"


if __name__ == "__main__":
    COEFFICIENTS.write_text(_as_json(fit(Path(sys.argv[1]))), "utf-8")

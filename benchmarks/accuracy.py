"""Accuracy on data left out of the fit: python -m benchmarks.accuracy FOLDER [PLOT.png]

It prints the tables of docs/accuracy.md, and exits with 1 if a target is missed.
"""

import sys
import tempfile
import warnings
from datetime import date
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

import agrosolar
from agrosolar.models.catalogue import MODELS
from agrosolar.models.model import Model
from benchmarks import dssat, fit_global
from benchmarks.stations import NETWORKS, record_path

AUTO_TARGET, GLOBAL_TARGET, GLOBAL_WORST = 0.80, 0.89, 1.05
SEASONS = {"tokyo": (date(1990, 5, 1), 30), "icrisat": (date(1986, 6, 20), 32)}  # first sowing


def _table(folder: Path, station: str) -> pd.DataFrame:
    table = pd.read_csv(record_path(folder, station), parse_dates=["date"])
    return table.merge(pd.read_csv(folder / "stations.csv"))


def _estimates(table: pd.DataFrame, model: str) -> pd.Series:
    found = agrosolar.convert(table, model=model, add="estimate")["estimated_mj"]
    return found.set_axis(table.index)


def _even_years(table: pd.DataFrame) -> pd.DataFrame:
    """The table with the radiation of odd years hidden."""
    return table.assign(radiation_mj=table["radiation_mj"].where(table["date"].dt.year % 2 == 0))


def radiation_errors(table: pd.DataFrame, unseen: Model) -> dict[str, float]:
    """``unseen`` is global as fitted without this station's network."""
    top = agrosolar.extraterrestrial_radiation(table["latitude"], table["date"])
    x = table["sunshine_h"] / agrosolar.day_length(table["latitude"], table["date"])
    k = table["radiation_mj"] / top
    used = x.between(0, 1.05) & k.between(0.01, 0.9) & ~((x > 0.3) & (k < 0.15))
    odd = table["date"].dt.year % 2 == 1

    def rmse(estimates: pd.Series, rows: pd.Series) -> float:
        return float(np.sqrt(np.mean((estimates - table["radiation_mj"])[rows].to_numpy() ** 2)))

    b, a = np.polyfit(x[used & ~odd], k[used & ~odd], 1)
    bare = table.drop(columns="radiation_mj")
    sunshine_only = bare.drop(columns=["tmax_c", "tmin_c", "rain_mm"], errors="ignore")
    found = {
        "least squares": rmse((a + b * x) * top, used & odd),
        "auto": rmse(_estimates(_even_years(table), "auto"), used & odd),
        "fao56": rmse((0.25 + 0.5 * x) * top, used),
    }
    with patch.dict(MODELS, {"global": unseen}):
        found["global"] = rmse(_estimates(bare, "global"), used)
        found["sunshine alone"] = rmse(_estimates(sunshine_only, "global"), used)
    return found


def yield_errors(
    table: pd.DataFrame, unseen: Model, sowing: date, seasons: int
) -> dict[str, float]:
    """The mean absolute error of yield in odd years, in percent of the mean yield."""
    table = table[table["date"].dt.year >= sowing.year]

    def yields(weather: pd.DataFrame, model: str) -> np.ndarray:
        with tempfile.TemporaryDirectory() as folder, patch.dict(MODELS, {"global": unseen}):
            path = Path(folder, "TEST.WTH")
            agrosolar.write(weather, path, model=model, long_gaps="analogue")
            result = dssat.grow_maize(path, sowing, seasons)
        assert len(result.yields) == seasons and not result.weather_errors, result.weather_errors
        return np.array(result.yields)[(sowing.year + 1) % 2 :: 2]

    measured, bare = yields(table, "auto"), table.drop(columns="radiation_mj")
    runs = {"fao56": bare, "global": bare, "auto": _even_years(table)}
    return {
        model: float(100 * np.abs(yields(weather, model) - measured).mean() / measured.mean())
        for model, weather in runs.items()
    }


def _print(table: pd.DataFrame, digits: str) -> None:
    print("\n| station | " + " | ".join(table.columns) + " |\n|---" + "|--:" * table.shape[1] + "|")
    for station, row in table.iterrows():
        print(f"| {station} | " + " | ".join(format(value, digits) for value in row) + " |")


def _plot(errors: pd.DataFrame, path: Path) -> None:
    errors, figure = errors.sort_values("fao56"), Figure(figsize=(8, 3.8), layout="constrained")
    axes = figure.subplots()
    axes.hlines(errors.index, errors["auto"], errors["fao56"], color="#ccc", zorder=0)
    for column, label, colour in (
        ("fao56", "fao56, the textbook formula", "#555555"),
        ("global", "global, with no local measurements", "#0072b2"),
        ("auto", "auto, fitted on other years", "#d55e00"),
    ):
        axes.plot(errors[column], errors.index, "o", color=colour, label=label)
    axes.set(xlim=(0, None), xlabel="RMSE of daily radiation on data left out of the fit, MJ/m²")
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(frameon=False, loc="outside upper center", ncols=3, fontsize=9, handletextpad=0)
    figure.savefig(path, dpi=110)


def main(folder: Path, plot: Path | None = None) -> bool:
    warnings.simplefilter("ignore", agrosolar.InputWarning)
    samples = fit_global.load(folder)
    unseen = {
        network: fit_global.fit_global({s: r for s, r in samples.items() if NETWORKS[s] != network})
        for network in set(NETWORKS.values())
    }
    errors = pd.DataFrame(
        {s: radiation_errors(_table(folder, s), unseen[n]) for s, n in NETWORKS.items()}
    ).T
    if plot:
        _plot(errors, plot)
    errors.insert(2, "auto ratio", errors["auto"] / errors["least squares"])
    errors.insert(5, "global ratio", errors["global"] / errors["fao56"])
    errors["sunshine alone, ratio"] = errors.pop("sunshine alone") / errors["fao56"]
    errors.loc["mean"] = errors.mean()
    _print(errors, ".3f")
    if dssat.installation():
        seasons = {
            s: yield_errors(_table(folder, s), unseen[NETWORKS[s]], *when)
            for s, when in SEASONS.items()
        }
        _print(pd.DataFrame(seasons).T, ".1f")
    auto, world = errors["auto ratio"]["mean"], errors["global ratio"]
    print(
        f"\nTargets: auto {AUTO_TARGET}; global {GLOBAL_TARGET}, and no station above "
        f"{GLOBAL_WORST}."
    )
    return bool(
        auto <= AUTO_TARGET and world["mean"] <= GLOBAL_TARGET and world.max() <= GLOBAL_WORST
    )


if __name__ == "__main__":
    sys.exit(0 if main(*map(Path, sys.argv[1:])) else 1)

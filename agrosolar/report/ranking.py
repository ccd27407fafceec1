"""Which model to use and by how much it wins, for the terminal and for the page."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from math import inf, isclose, nan, sqrt
from statistics import mean, mode
from typing import Any, NamedTuple

Row = Mapping[str, Any]  # of the table of scores, by its columns
Errors = dict[str, float]  # each model's RMSE, the least first

TEXTBOOK = "fao56"
_USUAL = ("auto", "calibration", "global-2", TEXTBOOK)  # that every reader looks for
_ALWAYS_SHOWN = (*_USUAL, "auto with neighbours", "global-2 with neighbours")
_FORMATS = {
    "rank": "d",
    "n": ",",
    "rmse": ".3f",
    "mbe": "+.3f",
    "mae": ".3f",
    "mpe": "+.1f",
    "mape": ".1f",
    "mae_pct": ".1f",
    "r2": ".3f",
    "nse": ".3f",
    "t_stone": ".2f",
    "p_stone": ".3f",
    "t_pooled": "+.2f",
    "p_pooled": ".3f",
}
_NEARLY_ALL = 0.9  # of the rows: a model scored on fewer may have had the easy ones
_NO_GAIN = 0.01  # a smaller lead is no reason to leave the default


class Table(NamedTuple):
    heading: Sequence[str]
    rows: list[list[str]]
    numbers: Sequence[str]  # the headings of the columns of numbers


class Contest(NamedTuple):
    """The models' mean errors over the stations at which they can be compared."""

    errors: Errors
    stations: list[str]
    wins: Counter[str]  # at how many of them each is the best


def errors_by_station(scores: Iterable[Row]) -> dict[str, Errors]:
    """Over all periods, for the models that cover nearly all of a station's rows."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    squares: dict[tuple[str, str], float] = defaultdict(float)
    for row in scores:
        counts[row["station"]][row["model"]] += row["n"]
        squares[row["station"], row["model"]] += row["n"] * row["rmse"] ** 2
    errors = {}
    for station, rows_of in counts.items():
        # Models of temperature may cover more rows than the others, so the usual count is the mark.
        usual = mode(rows_of.values())
        errors[station] = _best_first(
            {
                model: sqrt(squares[station, model] / rows)
                for model, rows in rows_of.items()
                if rows >= _NEARLY_ALL * usual
            }
        )
    return errors


def _best_first(errors: Errors) -> Errors:
    """Of equals, auto comes first: it needs no option."""
    order = sorted(errors, key=lambda model: (round(errors[model], 9), model != "auto"))
    return {model: errors[model] for model in order}


def best(errors: Errors) -> str:
    return next(iter(errors))


def contest(errors: Mapping[str, Errors]) -> Contest:
    """Among the stations that the commonest winner applies to, the models that apply to all."""
    favourite = mode(best(own) for own in errors.values())
    stations = [station for station in errors if favourite in errors[station]]
    with_textbook = [station for station in stations if TEXTBOOK in errors[station]]
    stations = with_textbook or stations  # one without sunshine would leave nothing to compare
    means = {
        model: mean(errors[station][model] for station in stations)
        for model in errors[stations[0]]
        if all(model in errors[station] for station in stations)
    }
    wins = Counter(best(errors[station]) for station in stations)
    return Contest(_best_first(means), stations, wins)


def advice(result: Contest) -> str:
    """One sentence on the winner, and one more if the default is as good."""
    winner = best(result.errors)
    error = result.errors[winner]
    measure = "its RMSE"
    if len(result.stations) > 1:
        measure = f"its mean RMSE over {len(result.stations):,} stations"
    if len(result.errors) == 1:
        return f"Only {winner} was scored: {measure} is {error:.2f} MJ/m2/day."
    text = f"Use {_how_to_ask(winner)}: {measure} is {error:.2f} MJ/m2/day"
    leads = _leads(result.errors)
    text += f", {' and '.join(leads)}." if leads else "."
    if winner != "auto" and result.errors.get("auto", inf) < (1 + _NO_GAIN) * error:
        text += " The default, auto, is as good."
    return text


def _leads(errors: Errors) -> list[str]:
    """How far the winner is ahead of the textbook, and of the next best."""
    least = errors[best(errors)]
    behind = [model for model, error in errors.items() if not isclose(error, least)]
    names = {}
    if TEXTBOOK in behind:
        names[TEXTBOOK] = TEXTBOOK
    if behind and behind[0] != TEXTBOOK:
        names[behind[0]] = f"the next best, {behind[0]}"
    return [
        f"{_percent(1 - least / errors[model])} below {name} ({errors[model]:.2f})"
        for model, name in names.items()
    ]


def _how_to_ask(model: str) -> str:
    ways = {
        "auto": "auto, the default",
        "calibration": "the calibration file",
        "auto with neighbours": "--neighbours",
        "global-2 with neighbours": "--model global-2 --neighbours",
    }
    return ways.get(model, f"--model {model}")


def _percent(share: float) -> str:
    return f"{share:.0%}" if share >= 0.01 else "under 1%"


def shortlist(models: Iterable[str], leaders: int) -> list[str]:
    """The first few, and those that every reader looks for."""
    return [name for place, name in enumerate(models) if place < leaders or name in _ALWAYS_SHOWN]


def _twin_of_auto(errors: Errors) -> str | None:
    """The model that auto equals, as it does where it has nothing to fit."""
    for model, error in errors.items():
        if model != "auto" and isclose(error, errors.get("auto", nan)):
            return model
    return None


def distinct_models(errors: Errors) -> list[str]:
    """Where auto repeats a model, it stands for both."""
    twin = _twin_of_auto(errors)
    return [model for model in errors if model != twin]


def without_repeated_auto(rows: Sequence[Row]) -> dict[str, Row]:
    """One period's rows by model. Where auto repeats a model, the two share a row."""
    twin = _twin_of_auto({row["model"]: row["rmse"] for row in rows})
    kept = [row for row in rows if row["model"] != twin]
    distinct: dict[str, Row] = {
        row["model"]: {**row, "rank": rank} for rank, row in enumerate(kept, 1)
    }
    if twin:
        distinct["auto"] = {**distinct["auto"], "model": f"auto = {twin}"}
    return distinct


def scores_table(rows: Iterable[Row], columns: Sequence[str]) -> Table:
    cells = [[format(row[name], _FORMATS.get(name, "")) for name in columns] for row in rows]
    heading = [name.replace("scored_on", "scored on") for name in columns]
    return Table(heading, cells, [name for name in columns if name in _FORMATS])


def models_table(result: Contest, leaders: int) -> Table:
    """Each model's mean over the stations."""
    twin = _twin_of_auto(result.errors)
    rows = []
    for model in shortlist(distinct_models(result.errors), leaders):
        name = f"auto = {twin}" if twin and model == "auto" else model
        rows.append([name, f"{result.errors[model]:.3f}", f"{result.wins[model]:,}"])
    return Table(["model", "mean rmse", "best at"], rows, ["mean rmse", "best at"])


def stations_table(errors: Mapping[str, Errors]) -> Table:
    """Each station's best model, beside those that every reader looks for."""
    usual = [model for model in _USUAL if any(model in own for own in errors.values())]
    rows = []
    for station, own in errors.items():
        others = [f"{own[model]:.3f}" if model in own else "" for model in usual]
        rows.append([station, best(own), f"{own[best(own)]:.3f}", *others])
    return Table(["station", "best model", "its rmse", *usual], rows, ["its rmse", *usual])

"""The HTML page. It has no script and loads nothing; all text passes through ``escape``."""

from collections.abc import Sequence
from html import escape
from statistics import mean
from typing import Any

from agrosolar.calibration.evaluation import Evaluation
from agrosolar.models.model import GLOSSARY, formula
from agrosolar.report import evaluation_plots as plots
from agrosolar.report import markup
from agrosolar.version import VERSION

DETAILED_STATIONS = 30  # further ones appear in the overview only, to keep the page small
_SCORES = {"n": ",", "rmse": ".3f", "mbe": "+.3f", "mae": ".3f", "mpe": "+.1f", "mape": ".1f"}
_SCORES |= {"mae_pct": ".1f", "r2": ".3f", "nse": ".3f", "t_stone": ".2f", "p_stone": ".3f"}
_SCORES |= {"t_pooled": "+.2f", "p_pooled": ".3f"}
_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; max-width: 1250px; margin: 2em auto;
  padding: 0 1em; color: #222; background: #fff; overflow-wrap: anywhere }
img { max-width: 100% } div { overflow-x: auto } .note { background: #fff4d6; padding: .4em .8em }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: 14px;
  margin: .8em 0 }
th, td { padding: .2em .55em; border-bottom: 1px solid #ddd; text-align: left;
  overflow-wrap: normal }
.ranking td { white-space: nowrap }
.number { text-align: right } summary { cursor: pointer; margin: .6em 0 } h2 { display: inline }
"""
_READING = (
    "Errors are estimate minus measurement, in MJ/m²/day; mpe, mape and mae_pct are in percent. "
    "A fitted form is scored on data left out of its fit. K is radiation over H0, that above the "
    "atmosphere; x is sunshine over day length."
)


class Page:
    def __init__(self) -> None:
        self._rankings: list[list[dict[str, Any]]] = []
        self._sections: list[str] = []

    def add(self, evaluation: Evaluation) -> None:
        self._rankings.append(ranking := evaluation.scores(None))
        if len(self._sections) < DETAILED_STATIONS:
            self._sections.append(_section(evaluation, ranking))

    def html(self, failures: Sequence[str], notes: Sequence[str]) -> str:
        several = len(self._rankings) > 1
        sections = "".join(
            f"<details{' open' * (not several)}>"
            f"{section.replace('<h3', f'<h3 id=s{number}', 1)}</details>"
            for number, section in enumerate(self._sections)
        )
        return (
            '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
            '<meta name="viewport" content="width=device-width, initial-scale=1">'
            f"<title>Radiation models against measurements</title>"
            f"<style>{_STYLE}</style></head><body>"
            f"<h1>Radiation models against measurements</h1><p>{_READING}</p>"
            f"{markup.notes(f'Not scored: {reason}' for reason in failures[:50])}"
            f"{markup.notes(notes[:50]) if several else ''}"
            f"{self._overview() if several else ''}{sections}"
            f"<p>Made by agrosolar {VERSION}.</p></body></html>\n"
        )

    def _overview(self) -> str:
        errors: dict[str, list[float]] = {}
        rows = []
        for number, ranking in enumerate(self._rankings):
            own = {row["model"]: row["rmse"] for row in ranking}
            for model, rmse in own.items():
                errors.setdefault(model, []).append(rmse)
            best, name = ranking[0], ranking[0]["station"]
            link = (
                markup.Html(f'<a href="#s{number}">{escape(name)}</a>')
                if number < DETAILED_STATIONS
                else name
            )
            rivals = (f"{own[model]:.3f}" if model in own else "" for model in ("global", "fao56"))
            rows.append((link, best["model"], f"{best['n']:,}", f"{best['rmse']:.3f}", *rivals))
        order = sorted(errors, key=lambda model: mean(errors[model]))
        shown = [model for rank, model in enumerate(order) if rank < 10 or model == "fao56"]
        cut = (
            f"<p>The first {DETAILED_STATIONS} stations have plots; --station gives any "
            "other's.</p>"
        )
        return (
            f"<h2>Overview of {len(rows):,} stations</h2>"
            + markup.image(
                plots.overview({model: errors[model] for model in shown}), "RMSE by model"
            )
            + markup.table(
                ("station", "best model", "n", "its rmse", "global", "fao56"), rows, range(2, 6)
            )
            + cut * (len(rows) > DETAILED_STATIONS)
        )


def _section(evaluation: Evaluation, ranking: list[dict[str, Any]]) -> str:
    rows, names = evaluation.rows, [row["model"] for row in ranking]
    plotted = [
        names[0],
        *(name for name in ("calibration", "global", "fao56") if name in names),
        *names,
    ]
    scores = [
        (
            str(row["rank"]),
            row["model"],
            *(format(row[n], spec) for n, spec in _SCORES.items()),
            row["scored_on"],
        )
        for row in ranking
    ]
    formulas = [
        (name + f", month {month}" * (len(model.curves) > 1), formula(curve.tiers[0]), model.origin)
        for name in names
        for model in [evaluation.entries[name].model]
        for month, curve in enumerate(model.curves, 1)
    ]
    used = " ".join(text for _, text, _ in formulas).split()
    glossary = "; ".join(
        f"{term} is {meaning}" for term, meaning in GLOSSARY.items() if term in used
    )
    return (
        f"<summary><h2>{escape(f'{rows.site.station} {rows.site.name}')}</h2></summary>"
        f"<h3>{rows.days.size:,} {rows.step}, {rows.date(0)} to {rows.date(-1)}, at latitude "
        f"{rows.site.latitude:g}</h3>"
        + markup.notes(note.text for note in rows.notes)
        + markup.image(
            plots.station(evaluation, list(dict.fromkeys(plotted))[: 3 + ("calibration" in names)]),
            "Curves and errors",
        )
        + "<h3>Ranking</h3><div class=ranking>"
        + markup.table(
            ("rank", "model", *_SCORES, "scored on"), scores, (0, *range(2, 2 + len(_SCORES)))
        )
        + "</div><h3>Coefficients</h3>"
        + markup.table(("model", "formula", "origin"), formulas)
        + f"<p>{escape(glossary)}</p>"
    )

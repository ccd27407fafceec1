"""The command ``evaluate``."""

from itertools import groupby
from pathlib import Path
from typing import Annotated, Any

import typer

from agrosolar.cli import console
from agrosolar.cli.reading import CalibrationFile, Inputs, MaxDistance, MaxHeight, Method, reads
from agrosolar.options import MAX_DISTANCE_KM, MAX_HEIGHT_M, Reading, Scoring

_SHOWN = {
    "rmse": ".3f",
    "mbe": "+.3f",
    "mae": ".3f",
    "mpe": "+.1f",
    "r2": ".3f",
    "nse": ".3f",
    "t_stone": ".2f",
    "p_stone": ".3f",
    "t_pooled": "+.2f",
    "p_pooled": ".3f",
}
_LONG = 150  # rows, past which only each period's best models are printed


@reads
def evaluate(
    reading: Reading,
    inputs: Inputs,
    model: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME", help="A model or form to score; else all that apply. Repeatable."
        ),
    ] = None,
    calibration: CalibrationFile = None,
    by: Annotated[
        str | None,
        typer.Option(metavar="year|month", help="Score each year or calendar month apart."),
    ] = None,
    monthly: Annotated[
        bool, typer.Option("--monthly", help="Score monthly means, not days.")
    ] = False,
    method: Method = "energy",
    out: Annotated[
        str | None,
        typer.Option(
            "-o", "--output", metavar="SCORES.csv", help="Write every score, or print them with -."
        ),
    ] = None,
    report: Annotated[
        Path | None, typer.Option(metavar="FILE.html", help="Write a page with plots.")
    ] = None,
    max_distance: MaxDistance = MAX_DISTANCE_KM,
    max_height: MaxHeight = MAX_HEIGHT_M,
) -> None:
    """Rank models against measured radiation."""
    from agrosolar.calibration.evaluation import COLUMNS
    from agrosolar.jobs import evaluate as job
    from agrosolar.writers.csv import small_table

    scoring = Scoring(
        models=model or (),
        calibration=calibration,
        max_distance_km=max_distance,
        max_height_m=max_height,
        by=by,
        monthly=monthly,
        method=method,
    )
    output = Path(out) if out and out != "-" else None
    with console.progress() as progress:
        scores, run = job.evaluate(
            inputs, reading, scoring, output=output, report=report, progress=progress
        )
    if out == "-":
        typer.echo(small_table(COLUMNS, scores), nl=False)
    else:
        _show(scores, everything=bool(model))
    console.say_faults(run)
    if run.written:
        console.say(f"Wrote:     {', '.join(map(str, run.written))}")
    console.finish(run)


def _show(scores: list[dict[str, Any]], everything: bool) -> None:
    if len(scores) > _LONG and not everything:
        scores = [
            row for row in scores if row["rank"] <= 3 or row["model"] in ("fao56", "calibration")
        ]
        console.say("Showing the best three and fao56. -o SCORES.csv writes all.")
    for station, rows in groupby(scores, lambda row: row["station"]):
        console.show(f"{station}: errors in MJ/m2/day, mpe in percent")
        cells = [
            (
                str(row["period"]),
                str(row["rank"]),
                row["model"],
                f"{row['n']:,}",
                *(format(row[name], spec) for name, spec in _SHOWN.items()),
                row["scored_on"],
            )
            for row in rows
        ]
        heading = ("period", "rank", "model", "n", *_SHOWN, "scored on")
        console.table([heading, *cells], (1, *range(3, 4 + len(_SHOWN))), "  ")

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from agrosolar.cli import console
from agrosolar.cli.reading import Inputs, Method, reads
from agrosolar.options import Fitting, Reading

if TYPE_CHECKING:
    from agrosolar.calibration.file import StationFit

_IN_FULL = 12  # of more stations, each gets one line


@reads
def calibrate(
    reading: Reading,
    inputs: Inputs,
    out: Annotated[
        Path, typer.Option("-o", "--output", metavar="FILE.json", help="The calibration file.")
    ],
    model: Annotated[
        str | None,
        typer.Option(
            metavar="FORM",
            help="linear, quadratic, cubic, sqrt or weather; else chosen by cross-validation.",
        ),
    ] = None,
    by: Annotated[
        str | None, typer.Option(metavar="month", help="Fit each calendar month apart.")
    ] = None,
    monthly: Annotated[
        bool, typer.Option("--monthly", help="Fit monthly means, not days.")
    ] = False,
    method: Method = "energy",
) -> None:
    """Fit local coefficients to measured radiation."""
    from agrosolar.jobs import calibrate as job

    fitting = Fitting(model=model, by=by, monthly=monthly, method=method)
    with console.progress() as progress:
        fits, run = job.calibrate(inputs, reading, fitting, output=out, progress=progress)
    for fitted in fits.values() if len(fits) <= _IN_FULL else ():
        _show(fitted)
    if len(fits) > 1:
        rows = [
            (
                name,
                f.form,
                f"{f.n:,}",
                *(
                    f"{n:.3f}"
                    for n in (*f.line.values(), f.left_out["rmse"], f.left_out["fao56_rmse"])
                ),
            )
            for name, f in fits.items()
        ]
        console.table(
            [("station", "form", "n", "line a", "line b", "left-out RMSE", "fao56"), *rows],
            range(2, 7),
        )
    console.say_faults(run)
    console.say(f"Wrote:     {out}")
    console.finish(run)


def _show(fit: "StationFit") -> None:
    from agrosolar.models.model import formula

    left_out, several = fit.left_out, len(fit.curves) > 1
    console.show(
        f"{fit.site.station}: {fit.form}, fitted on {fit.n:,} {fit.fitted_on}, {fit.period[0]} to "
        f"{fit.period[1]}"
    )
    rows = [
        (
            *[str(month)] * several,
            term,
            f"{value:.4f}",
            f"{curve.formulas[0].standard_errors[term]:.4f}",
        )
        for month, curve in enumerate(fit.curves, 1)
        for term, value in curve.formulas[0].coefficients.items()
    ]
    console.table(
        [(*["month"] * several, "term of K", "coefficient", "standard error"), *rows],
        (1 + several, 2 + several),
        "  ",
    )
    if len(fit.curves[0].formulas) > 1:
        console.show("  Days with fewer variables get shorter formulas, which are in the file.")
    if fit.form != "linear":
        console.show(f"  As a straight line: {formula(fit.line)}")
    if fit.temperature:
        console.show(f"  Without sunshine: {formula(fit.temperature[0].coefficients)}")
    if fit.diffuse:
        console.show(f"  Diffuse share{formula(fit.diffuse)[1:]}")
    console.show(
        f"  RMSE on {left_out['scored_on']}: {left_out['rmse']:.3f} MJ/m2, against "
        f"{left_out['fao56_rmse']:.3f} for fao56\n"
    )

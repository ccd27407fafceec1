from collections import Counter
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

import typer

from agrosolar.cli import console
from agrosolar.cli.reading import CalibrationFile, Inputs, MaxDistance, MaxHeight, reads
from agrosolar.errors import counted, listed, some
from agrosolar.options import MAX_DISTANCE_KM, MAX_HEIGHT_M, Estimating, Reading, Writing

if TYPE_CHECKING:
    from agrosolar.jobs.outcomes import Run

_TABLES, _GAPS, _CROPS = "Columns of CSV and Parquet", "Gaps", "Crop models"


@reads
def convert(
    reading: Reading,
    inputs: Inputs,
    out: Annotated[
        str,
        typer.Option(
            "-o",
            "--output",
            metavar="OUT",
            help="A file, a folder for crop models' files, or - to print CSV.",
        ),
    ],
    to: Annotated[
        str | None,
        typer.Option(
            metavar="FORMAT",
            help="csv, parquet, dssat, apsim, wofost or aquacrop; else by OUT's ending.",
        ),
    ] = None,
    model: Annotated[
        str,
        typer.Option(
            metavar="NAME",
            help="See `agrosolar models`. auto is the station's own fit if it has measurements, "
            "else global.",
        ),
    ] = "auto",
    coefficients: Annotated[
        str | None,
        typer.Option(metavar="A,B[,C[,D]]", help="Your own, of H/H0 = A + B x + C x^2 + D x^3."),
    ] = None,
    calibration: CalibrationFile = None,
    coastal: Annotated[
        bool,
        typer.Option(
            "--coastal", help="Use Hargreaves' coastal coefficient on days without sunshine data."
        ),
    ] = False,
    add: Annotated[
        list[str] | None,
        typer.Option(
            metavar="WHAT",
            help="geometry, estimate, diffuse or et0. Repeatable.",
            rich_help_panel=_TABLES,
        ),
    ] = None,
    keep: Annotated[
        list[str] | None,
        typer.Option(
            metavar="COLUMN",
            help="Pass a column of the input through, or all. Repeatable.",
            rich_help_panel=_TABLES,
        ),
    ] = None,
    diffuse_model: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="spitters (days), page or brasov (months).",
            rich_help_panel=_TABLES,
        ),
    ] = None,
    max_gap: Annotated[
        int | None,
        typer.Option(
            metavar="DAYS",
            help="Fill gaps up to this long: 5 for crop models, none for tables.",
            rich_help_panel=_GAPS,
        ),
    ] = None,
    long_gaps: Annotated[
        str | None,
        typer.Option(
            metavar="WAY",
            help="error (the default), longest (keep the longest whole stretch), analogue (another "
            "year's dates), or for tables leave.",
            rich_help_panel=_GAPS,
        ),
    ] = None,
    yearly: Annotated[
        bool,
        typer.Option(
            "--yearly",
            help="A file for each year: DSSAT's, or CABO for WOFOST.",
            rich_help_panel=_CROPS,
        ),
    ] = False,
    dssat_version: Annotated[
        str,
        typer.Option(metavar="4.7|4.8", help="4.7 has two-digit years.", rich_help_panel=_CROPS),
    ] = "4.8",
    tav: Annotated[
        float | None,
        typer.Option(
            metavar="C",
            help="Mean annual temperature, for a record under a year.",
            rich_help_panel=_CROPS,
        ),
    ] = None,
    amp: Annotated[
        float | None,
        typer.Option(
            metavar="C", help="Warmest month minus coldest, likewise.", rich_help_panel=_CROPS
        ),
    ] = None,
    cap_extremes: Annotated[
        bool,
        typer.Option(
            "--cap-extremes",
            help="Hold values to the limits of WOFOST's reader.",
            rich_help_panel=_CROPS,
        ),
    ] = False,
    max_distance: MaxDistance = MAX_DISTANCE_KM,
    max_height: MaxHeight = MAX_HEIGHT_M,
) -> None:
    """Estimate radiation, and write CSV, Parquet or a crop model's weather files."""
    from agrosolar.jobs import convert as job
    from agrosolar.writers.target import target

    additions = [name for given in add or () for name in given.split(",")]
    estimating = Estimating(
        model,
        coefficients,
        calibration,
        max_distance,
        max_height,
        coastal,
        additions,
        diffuse_model,
    )
    writing = Writing(to, max_gap, long_gaps, yearly, dssat_version, tav, amp, cap_extremes)
    reading = replace(reading, keep=keep or ())
    with console.progress() as progress:
        run = job.to_files(inputs, out, reading, estimating, writing, progress=progress)
    if target(out, writing).crop and (add or keep):
        run.notes.append(
            "--add and --keep are for CSV and Parquet: a crop model's columns are fixed."
        )
    _summarise(run)
    console.finish(run)


def _summarise(run: "Run") -> None:
    from agrosolar.weather.flags import FILLED

    done = run.done
    sources = sum((Counter(outcome.sources) for outcome in done), Counter[str]())
    models = Counter(outcome.model for outcome in done)
    filled = listed(
        {name: sum(o.flags.get(flag, 0) for o in done) for name, flag in FILLED.items()}
    )
    first, last = min(o.period[0] for o in done), max(o.period[1] for o in done)
    console.say(f"Stations:  {len(done):,} ({some((outcome.station for outcome in done), 4)})")
    console.say(f"Period:    {first} to {last}, {sources.total():,} {done[0].step}")
    named = (f"{m} ({n:,})" if len(models) > 1 else m for m, n in models.most_common())
    console.say(f"Model:     {some(named)}")
    console.say(f"Radiation: {listed(sources)}")
    console.say_faults(run)
    if filled:
        console.say(f"Filled:    {filled}")
    if run.written:
        many = f"{counted(len(run.written), 'file')}: " * (len(run.written) > 2)
        console.say(f"Wrote:     {many}{some(run.written, 4)}")

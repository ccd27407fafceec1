"""The options that every reading command shares, declared once."""

import inspect
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from agrosolar.cli.console import guarded
from agrosolar.options import Reading

Inputs = Annotated[
    list[str],
    typer.Argument(metavar="INPUT...", help="Files, folders or globs.", show_default=False),
]


def option(
    kind: Any, flags: str, help: str, panel: str | None = None, metavar: str | None = None
) -> Any:
    return Annotated[
        kind, typer.Option(*flags.split(), help=help, rich_help_panel=panel, metavar=metavar)
    ]


def _pairs(flag: str, given: list[str] | None) -> dict[str, str]:
    for text in given or ():
        if "=" not in text:
            raise typer.BadParameter(
                f'"{text}" has no "=". Write it like sunshine=...', param_hint=flag
            )
    return {
        name.strip(): value.strip() for name, _, value in (t.partition("=") for t in given or ())
    }


_SITE, _FILE = "The site", "Reading the file"
_TEXT, _TEXTS, _NUMBER = str | None, list[str] | None, float | None
_OPTIONS = {
    "latitude": option(_TEXT, "--lat", "Degrees north; negative in the south.", _SITE, "DEGREES"),
    "longitude": option(_TEXT, "--lon", "Degrees east; negative in the west.", _SITE, "DEGREES"),
    "elevation_m": option(_NUMBER, "--elevation", "Above sea level.", _SITE, "METRES"),
    "wind_height_m": option(_NUMBER, "--wind-height", "Of the anemometer.", _SITE, "METRES"),
    "station": option(_TEXT, "--station", "Name the station, or pick one of several.", _SITE, "ID"),
    "stations": option(
        Path | None,
        "--stations",
        "A table of station, latitude, longitude and elevation.",
        _SITE,
        "FILE",
    ),
    "columns": option(
        _TEXTS, "--column", "Name a column, as in sunshine=SSD. Repeatable.", _FILE, "VAR=HEADING"
    ),
    "units": option(
        _TEXTS, "--unit", "State a unit, as in sunshine=0.1h. Repeatable.", _FILE, "VAR=UNIT"
    ),
    "missing": option(
        _TEXTS, "--missing", "A further mark of missing values. Repeatable.", _FILE, "CODE"
    ),
    "trace": option(
        _TEXTS,
        "--trace",
        "A mark of a trace of rain or sun, read as 0; 'empty' if dry days are left empty.",
        _FILE,
        "CODE",
    ),
    "date_format": option(
        _TEXT, "--date-format", "As for strptime, such as %d/%m/%Y.", _FILE, "FORMAT"
    ),
    "decimal": option(_TEXT, "--decimal", "The decimal mark, a point or a comma.", _FILE, "MARK"),
    "encoding": option(_TEXT, "--encoding", "Such as cp932, if it is not detected.", _FILE, "NAME"),
    "sheet": option(
        _TEXT, "--sheet", "A sheet's name or number; else all with weather.", _FILE, "SHEET"
    ),
    "start": option(_TEXT, "--start", "The first year, month or date to use.", _FILE, "DATE"),
    "end": option(_TEXT, "--end", "The last year, month or date to use.", _FILE, "DATE"),
    "skip_bad": option(bool, "--skip-bad", "Count unreadable cells and dates as missing.", _FILE),
    "threads": option(
        int | None, "--threads", "How many to use; else one a core, up to 4.", _FILE, "N"
    ),
}
_LENDING = "Lending a calibration to a neighbour"
CalibrationFile = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A file from `agrosolar calibrate`.")
]
MaxDistance = Annotated[
    float, typer.Option(metavar="KM", help="To the lender.", rich_help_panel=_LENDING)
]
MaxHeight = Annotated[
    float,
    typer.Option(metavar="METRES", help="Above or below the lender.", rich_help_panel=_LENDING),
]
Method = Annotated[
    str,
    typer.Option(
        metavar="NAME", help="Of fitting: energy (least error in MJ) or plain (least squares of K)."
    ),
]


def reads(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the reading options. It receives them as its argument ``reading``."""

    @wraps(command)
    def with_options(**given: Any) -> None:
        own = {name: given.pop(name) for name in _OPTIONS}
        own |= {
            "columns": _pairs("--column", own["columns"]),
            "units": _pairs("--unit", own["units"]),
        }
        with guarded():
            command(reading=Reading(**{n: v for n, v in own.items() if v is not None}), **given)

    keyword = inspect.Parameter.KEYWORD_ONLY
    parameters = [p for p in inspect.signature(command).parameters.values() if p.name != "reading"]
    parameters += [
        inspect.Parameter(
            name, keyword, default=False if name == "skip_bad" else None, annotation=kind
        )
        for name, kind in _OPTIONS.items()
    ]
    with_options.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_options.__annotations__ = {p.name: p.annotation for p in parameters}
    return with_options

"""The command. This package alone prints, and it imports the rest only when a command runs."""

import gc
import os
import signal
from typing import Annotated

import typer

from agrosolar.cli import calibrate, check, convert, evaluate, models, sources
from agrosolar.version import VERSION

app = typer.Typer(
    help="Solar radiation from sunshine records, and weather files that crop models run.",
    epilog="Start with: agrosolar convert station.csv --lat 47.5 -o STAT.WTH",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    convert.convert,
    calibrate.calibrate,
    evaluate.evaluate,
    check.check,
    models.models,
    sources.sources,
):
    app.command()(command)


def _version(wanted: bool) -> None:
    if wanted:
        print(f"agrosolar {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


def main() -> None:
    # Our matrices are tiny, and idle BLAS threads spin on the cores that we need.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # clean up as after Ctrl-C
    gc.set_threshold(200_000)  # importing makes many objects and no garbage
    try:
        # We expand globs ourselves. On Windows, Click would expand a quoted "***" too.
        app(prog_name="agrosolar", windows_expand_args=False)
    finally:
        gc.freeze()  # so that the interpreter does not search them all as it exits

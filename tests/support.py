"""Helpers that several test files share."""

import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

from agrosolar.cli import app
from benchmarks import dssat, twin

ROOT = Path(__file__).parent.parent
FARM = ROOT / "examples" / "invented_farm.csv"
needs_dssat = pytest.mark.skipif(
    not dssat.installation(), reason="DSSAT's executable needs DSSATTools and Linux on x86-64"
)


def run(command, *more, status=0):
    """Run the command in this process. An exception that it lets out fails the test."""
    arguments = shlex.split(command) + [str(argument) for argument in more]
    result = CliRunner().invoke(app, arguments, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def save(content, name="in.csv", encoding="utf-8"):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    if isinstance(content, pd.DataFrame):
        content = content.to_csv(index=False)
    path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
    return path


def sky(table):
    """x and H0 of each row, by the NumPy twin."""
    length, top = twin.geometry(
        table["latitude"].to_numpy(), table["date"].dt.day_of_year.to_numpy()
    )
    return np.minimum(table["sunshine_h"].to_numpy() / length, 1), top


def dates(table):
    return table["date"].dt.strftime("%Y-%m-%d").tolist()

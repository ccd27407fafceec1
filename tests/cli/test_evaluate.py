import io
import os
import subprocess
import sys

import pandas as pd
import pytest

from tests.support import run, save


def test_advice_comes_first_and_the_table_fits_a_terminal(measured):
    save(measured)
    advice, *table = run("evaluate in.csv -o scores.csv").stdout.splitlines()
    best = pd.read_csv("scores.csv")["rmse"].min()
    assert advice.startswith("Use ") and f"its RMSE is {best:.2f} MJ/m2/day" in advice
    assert len(table) <= 12 and max(map(len, table)) <= 80
    assert sum("auto" in line for line in table) == sum("fao56" in line for line in table) == 1


def test_named_models_are_all_shown_for_each_period(measured):
    save(measured)
    names = ("bahel", "ogelman", "rietveld")
    shown = run("evaluate in.csv --by year", *(f"--model={name}" for name in names)).stdout
    rows = [line.split() for line in shown.splitlines()[4:]]
    assert {(row[0], row[2]) for row in rows} == {
        (str(year), name) for year in range(2001, 2005) for name in names
    }


def test_a_twin_next_door_makes_neighbours_the_advice(measured):
    save(pd.concat([measured, measured.assign(station="TWIN", longitude=20.05)]))
    lines = run("evaluate in.csv --station TEST --neighbours").stdout.splitlines()
    assert lines[0].startswith("Use --") and "--neighbours: its RMSE" in lines[0]
    assert sum("with neighbours" in line for line in lines[1:]) == 2


def test_printed_csv_is_nothing_but_csv(measured):
    save(measured)
    scores = pd.read_csv(io.StringIO(run("evaluate in.csv -o -").stdout))
    assert {"auto", "weather", "hargreaves"} <= set(scores["model"])


@pytest.mark.parametrize("command", ["check", "evaluate", "evaluate -o -"])
def test_a_failure_is_said_though_nobody_reads_the_output(measured, command):
    stations = [measured[:60].assign(station=f"S{number}") for number in range(40)]
    save(pd.concat([*stations, stations[0].assign(station="LOST", latitude=float("nan"))]))
    read, write = os.pipe()
    os.close(read)  # as `head` does when it has its line
    arguments = [sys.executable, "-m", "agrosolar", *command.split(), "in.csv"]
    done = subprocess.run(arguments, stdout=write, stderr=subprocess.PIPE, text=True)
    os.close(write)
    assert done.returncode == 3
    assert "LOST" in done.stderr and "no latitude" in done.stderr and "Pipe" not in done.stderr

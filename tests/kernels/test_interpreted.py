"""NUMBA_DISABLE_JIT=1 runs the kernels as plain Python, for a debugger or for coverage."""

import os
import subprocess
import sys

import pandas as pd

from examples.invent import weather
from tests.support import run, save


def test_convert_gives_the_same_without_the_compiler():
    table = weather(45, 2001, 1)
    table.loc[100:104, "sunshine_h"] = None
    table.loc[90:200, "radiation_mj"] = None
    command = f"convert {save(table)} --lat 45 --elevation 100 --add et0 -o"
    run(command, "compiled.csv")
    subprocess.run(
        [sys.executable, "-W", "error::RuntimeWarning", "-m", "agrosolar"]
        + [*command.split(), "interpreted.csv"],
        env=os.environ | {"NUMBA_DISABLE_JIT": "1"},
        check=True,
    )
    pd.testing.assert_frame_equal(pd.read_csv("interpreted.csv"), pd.read_csv("compiled.csv"))

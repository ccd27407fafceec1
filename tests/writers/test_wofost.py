import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import agrosolar
from tests.support import run, save

# PCSE keeps state between files and writes into the home folder, so it gets a process of its own.
WOFOST = """
import datetime, json, pathlib, sqlite3, sys
from pcse import base, input, models
from pcse.settings import settings
from pcse.start_wofost import namedtuple_factory
from pcse.tests import db_input

path = pathlib.Path(sys.argv[1])
if path.is_dir():
    weather = input.CABOWeatherDataProvider("TEST", fpath=str(path))
else:
    weather = input.CSVWeatherDataProvider(str(path), force_reload=True)
demo = sqlite3.connect(pathlib.Path(settings.PCSE_USER_HOME, "pcse.db"))
demo.row_factory = namedtuple_factory
parameters = base.ParameterProvider(
    db_input.fetch_sitedata(demo, 31031, 2000), None,
    db_input.fetch_soildata(demo, 31031), db_input.fetch_cropdata(demo, 31031, 2000, 2))
start = datetime.date(2002, 5, 1)
crop = {"crop_name": "maize", "variety_name": "demo", "crop_start_date": start,
        "crop_start_type": "emergence", "crop_end_date": None, "crop_end_type": "maturity",
        "max_duration": 200}
campaign = {start: {"CropCalendar": crop, "TimedEvents": None, "StateEvents": None}}
model = models.Wofost72_WLP_CWB(parameters, weather, [campaign])
model.run_till_terminate()
days = [[d[name] for name in "IRRAD TMIN TMAX RAIN VAP WIND LAT".split()] for d in weather.export()]
print(json.dumps([model.get_summary_output()[0]["TWSO"], days]))
"""


def grow(path):
    home = {"HOME": os.getcwd(), "USER": "test", "USERPROFILE": os.getcwd()}
    command = [sys.executable, "-c", WOFOST, path]
    done = subprocess.run(command, env=os.environ | home, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout.splitlines()[-1])


@pytest.mark.parametrize(("path", "yearly"), [("test.csv", False), ("cabo", True)])
def test_wofost_grows_maize_on_what_we_meant(sunny, path, yearly):
    sunny["name"] = 'St. John\'s; a = "b" \\ 北京'
    agrosolar.write(sunny, path, to="wofost", yearly=yearly, coefficients=(0.08, 0.75))
    harvest, days = grow(path)
    meant = agrosolar.convert(sunny, coefficients=(0.08, 0.75))
    tmin = meant["tmin_c"]
    vapour = 6.108 * np.exp(17.27 * tmin / (tmin + 237.3))  # PCSE holds J, cm and hPa
    expected = [meant["radiation_mj"], tmin, meant["tmax_c"], meant["rain_mm"] / 10, vapour]
    found = np.array(days) / [1e6, 1, 1, 1, 1, 1, 1]
    assert harvest > 100
    assert_allclose(found[:, :5], np.transpose(expected), atol=0.00501)
    assert (found[:, 5:] == [2, 45]).all()


def test_the_summary_and_the_file_say_what_was_assumed(sunny):
    save(sunny)
    for text in (run("convert in.csv -o w.csv --to wofost").stderr, Path("w.csv").read_text()):
        assert "vapour pressure from Tmin" in text and "wind of 2 m/s" in text


def test_a_value_that_pcse_refuses_is_reported_by_date(sunny):
    sunny.loc[200, "rain_mm"] = 310
    save(sunny)
    message = run("convert in.csv -o w.csv --to wofost", status=1).stderr
    assert "RAIN" in message and "2001-07-20" in message
    run("convert in.csv -o w.csv --to wofost --cap-extremes")
    assert grow("w.csv")[1][200][3] == 25

"""The scripts behind the published figures. Nothing here is timed."""

import json

from pytest import approx

from agrosolar.models.global_2 import COEFFICIENTS
from benchmarks import accuracy, fit_global_2


def test_global_2_is_what_its_script_fits(data):
    shipped = json.loads(COEFFICIENTS.read_text("utf-8"))
    fitted = fit_global_2.fit(data)
    assert fitted.keys() == shipped.keys()
    for name, formulas in shipped.items():
        assert fitted[name] == [approx(terms, abs=2.5e-4) for terms in formulas]


def test_the_accuracy_targets_on_real_stations(data):
    assert accuracy.main(data)

"""What ``help`` shows of each public function."""

import doctest
import inspect
import re
import shutil

import pytest

import agrosolar
from tests.support import ROOT

FUNCTIONS = [getattr(agrosolar, name) for name in agrosolar.__all__ if name.islower()]


def name_of(thing):
    return thing.__name__


@pytest.mark.parametrize("function", FUNCTIONS, ids=name_of)
def test_every_parameter_has_a_type_and_a_description(function):
    text = inspect.getdoc(function)
    described = re.search(r"Parameters\n-+\n(.*)\nReturns\n-+\n", text, re.S)[1]
    names = re.findall(r"\w+", " ".join(re.findall(r"^\w[^:\n]*", described, re.M)))
    for parameter in inspect.signature(function).parameters.values():
        assert parameter.kind != parameter.VAR_KEYWORD
        assert parameter.annotation is not parameter.empty
        assert parameter.name in names


@pytest.mark.parametrize("public", [*FUNCTIONS, agrosolar.Calibration], ids=name_of)
def test_the_examples_give_what_they_show(public):
    shutil.copytree(ROOT / "examples", "examples")
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE)
    for example in doctest.DocTestFinder().find(public, globs={"agrosolar": agrosolar}):
        runner.run(example)
    assert runner.tries > 0 and runner.failures == 0

"""The scripts behind the published figures. Nothing here is timed."""

from agrosolar.models.catalogue import MODELS
from benchmarks import fit_global


def test_global_is_what_its_script_fits(data):
    assert fit_global.fit_global(fit_global.load(data)) == MODELS["global"]

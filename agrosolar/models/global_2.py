"""The model ``global-2``, and its two fallbacks for days without sunshine.

The sunny part of a day, x, lets through what a physical clear sky does. The cloudy part, 1 - x,
lets through a share that depends on the signs of the cloud's thickness that the day has. There is
a formula for each set of signs. ``python -m benchmarks.fit_global_2 FOLDER`` fits them, and writes
the file of coefficients beside this one.
"""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path

from agrosolar.models.model import FITTED_K, FITTED_RISE, Curve, Model, Terms

COEFFICIENTS = Path(__file__).with_suffix(".json")
_ORIGIN = "agrosolar: 48 stations from 37 S to 60 N, up to 3,845 m"
_K_WITHOUT_SUNSHINE = (0.03, 0.77)  # nothing but sunshine can show that a day was wholly clear


def global_2(formulas: Mapping[str, Sequence[Terms]]) -> Model:
    """The model with these formulas, which are listed by what they rest on and what they serve."""

    def curve(name: str, k_range: tuple[float, float]) -> Curve:
        return Curve(tuple(formulas[name]), k_range=k_range, rise=FITTED_RISE)

    from_cloud = Model(
        "global-2 from cloud",
        _ORIGIN,
        (curve("cloud, days", _K_WITHOUT_SUNSHINE),),
        line=curve("cloud, months", _K_WITHOUT_SUNSHINE),
        from_cloud=True,
    )
    from_temperature = Model(
        "global-2 from temperature",
        _ORIGIN,
        (curve("temperature, days", _K_WITHOUT_SUNSHINE),),
        line=curve("temperature, months", _K_WITHOUT_SUNSHINE),
        from_temperature=True,
    )
    return Model(
        "global-2",
        _ORIGIN,
        (curve("sunshine, days", FITTED_K),),
        line=curve("sunshine, months", FITTED_K),
        note="For a site with no measurements. A day gets the fullest formula that it has data "
        "for. The terms of the surrounding days apply to tables; `estimate` does without them.",
        fallbacks=(from_cloud, from_temperature),
    )


GLOBAL_2 = global_2(json.loads(COEFFICIENTS.read_text("utf-8")))

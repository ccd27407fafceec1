"""Every place and value here is invented."""

import pytest

import agrosolar
from tests.readers.sources.expect import holds
from tests.support import save


@pytest.mark.parametrize(
    "headings",
    ["dayl (s),srad (W/m^2),tmax (deg c),vp (Pa)", "dayl..s.,srad..W.m.2.,tmax..deg.c.,vp..Pa."],
)
def test_radiation_is_a_mean_over_daylight(headings):
    text = (
        f"Latitude: 36.5  Longitude: -84.5\n\nyear,yday,{headings}\n2020,153,50000,400,25.5,1200\n"
    )
    table = agrosolar.convert(save(text))
    holds(table, latitude=36.5, radiation_mj=20, radiation_source="filled")
    holds(table, tmax_c=25.5, vapour_pressure_kpa=1.2)

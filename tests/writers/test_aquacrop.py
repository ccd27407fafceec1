from pathlib import Path

import numpy as np
from aquacrop import AquaCropModel, Crop, InitialWaterContent, Soil
from aquacrop.utils import prepare_weather
from numpy.testing import assert_allclose

import agrosolar
from tests.support import dates

COLUMNS = ["tmin_c", "tmax_c", "rain_mm", "et0_mm"]


def test_aquacrop_grows_maize_on_what_we_meant(sunny):
    agrosolar.write(sunny, "test.txt", to="aquacrop")
    loaded, meant = prepare_weather("test.txt"), agrosolar.convert(sunny, add="et0")
    meant["et0_mm"] = meant["et0_mm"].clip(lower=0.1)  # as AquaCrop does
    assert dates(loaded.rename(columns={"Date": "date"})) == dates(meant)
    found = loaded[["MinTemp", "MaxTemp", "Precipitation", "ReferenceET"]]
    assert_allclose(found, meant[COLUMNS], atol=0.00501)
    field = Soil("SandyLoam"), Crop("Maize", "05/01"), InitialWaterContent(value=["FC"])
    model = AquaCropModel("2002/05/01", "2002/11/30", loaded, *field)
    model.run_model(till_termination=True)
    assert model.get_simulation_results()["Dry yield (tonne/ha)"].iloc[0] > 1


def test_faos_set_has_eight_header_lines_and_a_row_a_day(sunny):
    table = sunny[40:].assign(station="two\nlines")
    agrosolar.write(table, "Test.CLI")
    files = Path("Test.CLI").read_bytes().decode("ascii").split("\r\n")[2:5]
    assert files == ["Test.Tnx", "Test.ETo", "Test.PLU"]
    for name in files:
        head = Path(name).read_text().splitlines()[:8]
        assert [int(line.split(":")[0]) for line in head[1:5]] == [1, 10, 2, 2001]
        assert "wind of 2 m/s" in head[0] and set(head[7]) == {"="}
    found = np.column_stack([np.loadtxt(name, skiprows=8) for name in files])
    meant = agrosolar.convert(table, add="et0")[["tmin_c", "tmax_c", "et0_mm", "rain_mm"]]
    assert_allclose(found, meant, atol=0.00501)

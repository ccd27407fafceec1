import pandas as pd
import pytest
from numpy.testing import assert_allclose

import agrosolar


def test_convert_keeps_other_columns_and_leaves_its_input_alone(sunny):
    table = sunny.drop(columns="latitude").assign(plot="north").set_index("date")
    before = table.copy()
    assert set(agrosolar.convert(table, lat=45)["plot"]) == {"north"}
    pd.testing.assert_frame_equal(table, before)


def test_write_keeps_the_estimates_of_convert_unless_a_model_is_named(sunny):
    converted = agrosolar.convert(sunny, model="sendai", add="et0")
    agrosolar.write(converted, "kept.csv")
    agrosolar.write(converted, "anew.csv", model="fao56")
    kept, anew = pd.read_csv("kept.csv"), pd.read_csv("anew.csv")
    numbers = ["radiation_mj", "et0_mm"]
    assert_allclose(kept[numbers], converted[numbers], atol=1e-4)
    assert set(kept["radiation_model"]) == {"sendai"}
    fao56 = agrosolar.convert(sunny, model="fao56")
    assert_allclose(anew["radiation_mj"], fao56["radiation_mj"], atol=1e-4)
    assert "et0_mm" not in anew  # it came from the other model's radiation


def test_wrong_calls(sunny):
    with pytest.raises(TypeError, match="Did you mean model"):
        agrosolar.convert(sunny, modle="fao56")
    with pytest.raises(TypeError, match="pandas DataFrame"):
        agrosolar.convert(sunny.to_dict())

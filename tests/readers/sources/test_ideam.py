"""Every place and value here is invented."""

import pytest

import agrosolar
from tests.readers.sources.expect import NONE, holds, hours_of
from tests.support import save


def test_labelled_elements_of_two_stations():
    text = """CodigoEstacion,NombreEstacion,Latitud,Longitud,Altitud,Etiqueta,Fecha,Valor
1,UNO,4.5,-74.5,2500,TMX_CON,2020-06-01 00:00,19.5
1,UNO,4.5,-74.5,2500,BSHG_TT_D,2020-06-01 00:00,4.5
2,DOS,5.5,-73.5,1500,TMX_CON,2020-06-01 00:00,25.5
2,DOS,5.5,-73.5,1500,EVTE_CON,2020-06-01 00:00,3.5
"""
    table = agrosolar.read(save(text))
    holds(table, latitude=[4.5, 5.5], tmax_c=[19.5, 25.5], sunshine_h=[4.5, NONE])


@pytest.mark.parametrize(
    "element, value", [("Brillo solar total diario", 7), ("Brillo solar total mensual", 210)]
)
def test_elements_in_words(element, value):
    text = f"CodigoEstacion,Parametro,Fecha,Unidad,Valor\n1,{element},2020-06-01 00:00,h,{value}\n"
    holds(agrosolar.read(save(text)), sunshine_h=7)


def test_hourly_sunshine():
    rows = [
        f"1,4.5,-74.5,BSHG_CON,{end:%Y-%m-%d %H:%M},{0.5 * sunny}"
        for end, sunny in hours_of("2020-06-01")
        if 5 <= end.hour <= 18
    ]
    text = "\n".join(["CodigoEstacion,Latitud,Longitud,Etiqueta,Fecha,Valor", *rows])
    holds(agrosolar.read(save(text)), sunshine_h=3)

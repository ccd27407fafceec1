"""Every place and value here is invented."""

import json

import agrosolar
from tests.readers.sources.expect import NONE, holds
from tests.support import save


def test_traces_sums_and_keys_that_come_late():
    station = {"indicativo": "0001X", "nombre": "INVENTADA", "altitud": "70"}
    days = [
        {"fecha": "2020-06-01", "prec": "Ip", "tmax": "25,5"},
        {"fecha": "2020-06-02", "prec": "Acum", "tmax": "24,5", "sol": "8,5"},
    ]
    table = agrosolar.read(save(json.dumps([day | station for day in days], indent=2), "in.json"))
    holds(table, station="0001X", elevation_m=70, rain_mm=[0, NONE], sunshine_h=[NONE, 8.5])

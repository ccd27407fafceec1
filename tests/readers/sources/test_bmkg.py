"""Every place and value here is invented."""

import agrosolar
from tests.readers.sources.expect import NONE, holds
from tests.support import dates, save


def test_the_report_with_its_header_and_legend():
    text = """ID WMO,:  96001
Nama Stasiun,:  Rekaan
Lintang,:  -6.25
Bujur,:  106.5
Elevasi,:  30

Tanggal,Tn,Tx,RH_avg,RR,ss,ff_avg
01-02-2020,24.5,31.5,85,8888,3.5,2
02-02-2020,9999,30.5,88,12.5,8888,3

Keterangan :
8888: data tidak terukur
"""
    table = agrosolar.read(save(text))
    assert dates(table) == ["2020-02-01", "2020-02-02"]
    holds(table, station="96001", latitude=-6.25, elevation_m=30, rain_mm=[0, 12.5])
    holds(table, sunshine_h=[3.5, NONE], tmin_c=[24.5, NONE])

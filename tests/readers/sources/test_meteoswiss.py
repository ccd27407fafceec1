"""Every place and value here is invented."""

import agrosolar
from tests.readers.sources.expect import NONE, holds, hours_of
from tests.support import dates, save


def test_meteoswiss():
    text = (
        "station/location;date;gre000d0;rre150d0;sre000d0;tre200dx\nINV;20200601;250;-;510;21.5\n"
    )
    holds(
        agrosolar.read(save(text)), station="INV", radiation_mj=21.6, sunshine_h=8.5, rain_mm=NONE
    )


def test_the_homogeneous_series():
    text = "station_abbr;reference_timestamp;shs000m0;ghs000m0;ths2dymx\n"
    text += "INV;01.06.2020 00:00;12600;250;21.5\n"
    holds(agrosolar.read(save(text)), month=6, sunshine_h=7, radiation_mj=21.6, tmax_c=21.5)


def test_hourly():
    rows = [
        f"INV;{end:%d.%m.%Y %H:%M};{30 * sunny};{500 * sunny}"
        for end, sunny in hours_of("2020-06-01")
    ]
    text = "\n".join(["station_abbr;reference_timestamp;sre000h0;gre000h0", *rows])
    table = agrosolar.read(save(text))
    assert dates(table) == ["2020-06-01", "2020-06-02", "2020-06-03"]
    holds(table, sunshine_h=3, radiation_mj=10.8)

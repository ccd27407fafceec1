"""Every place and value here is invented."""

from pytest import approx

import agrosolar
from tests.readers.sources.expect import NONE, holds
from tests.support import save


def test_ecad_joins_elements_and_derived_radiation_is_no_measurement():
    head = "This is the blended series of station NOWHERE, INVENTED (STAID: 9).\n\n"
    elements = {
        "SS": [(1, 85, 0), (1, 40, 0), (1, 55, 1)],
        "QQ": [(2, 250, 0), (3, 200, 0), (2, -9999, 9)],
    }
    for name, rows in elements.items():
        body = "".join(f"{s:6},2020060{d},{v:5},{q:5}\n" for d, (s, v, q) in enumerate(rows, 1))
        save(f"{head} SOUID,    DATE,   {name}, Q_{name}\n{body}", f"e/{name}_STAID000009.txt")
    place = "INVENTED  ,XX,+46:15:00,-006:30:00, 420"
    save(f"STAID,STANAME   ,CN,      LAT,       LON,HGHT\n\n    9,{place}\n", "e/stations.txt")
    save(f"    9,     2,{place}, QQ1,1,2\n    9,     3,{place}, QQ6,1,2\n", "e/sources.txt")
    table = agrosolar.convert("e")
    holds(table, latitude=46.25, longitude=-6.5, sunshine_h=[8.5, 4, NONE])
    holds(table, radiation_source=["measured", "sunshine", "missing"])
    assert table["radiation_mj"][0] == approx(21.6) and "suspect" in table["flags"][2]

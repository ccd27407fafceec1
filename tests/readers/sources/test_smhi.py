"""Every place and value here is invented."""

import agrosolar
from tests.readers.sources.expect import holds, hours_of
from tests.support import save

HEADER = """Stationsnamn;Stationsnummer;Stationsnät;Mäthöjd (meter över marken)
Påhitt Sol;90000;SMHIs stationsnät;2.0

Tidsperiod (fr.o.m);Tidsperiod (t.o.m);Höjd (meter över havet);Latitud;Longitud
1990-01-01 00:00:00;2021-01-01 00:00:00;70.0;56.5;13.5

Datum;Tid (UTC);Solskenstid;Kvalitet;;Tidsutsnitt:
"""


def test_seconds_of_sunshine_in_each_hour():
    rows = [f"{end:%Y-%m-%d;%H:%M:%S};{1800 * sunny};G\n" for end, sunny in hours_of("2020-06-01")]
    table = agrosolar.read(save(HEADER + "".join(rows)))
    holds(table.iloc[1:2], station="90000", latitude=56.5, elevation_m=70, sunshine_h=3)

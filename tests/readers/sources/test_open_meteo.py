"""Every place and value here is invented."""

import agrosolar
from tests.readers.sources.expect import holds, hours_of
from tests.support import save

PLACE = """latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation
52.5,13.5,38.0,3600,Europe/Berlin,CET

"""


def test_daily_in_the_units_of_its_headings():
    headings = "temperature_2m_max (°F),precipitation_sum (inch),shortwave_radiation_sum (MJ/m²)"
    table = agrosolar.convert(save(f"{PLACE}time,{headings}\n2020-06-01,77,0.5,21.5\n"))
    holds(table, latitude=52.5, longitude=13.5, elevation_m=38, tmax_c=25, rain_mm=12.7)
    holds(table, radiation_mj=21.5, radiation_source="filled")


def test_hourly():
    rows = [
        f"{end:%Y-%m-%dT%H:%M},{end.hour},{500 * sunny}" for end, sunny in hours_of("2020-06-01")
    ]
    text = "\n".join([PLACE + "time,temperature_2m (°C),shortwave_radiation (W/m²)", *rows])
    holds(agrosolar.convert(save(text)).iloc[1:2], radiation_mj=10.8, tmax_c=23)

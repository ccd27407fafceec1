"""Every place and value here is invented."""

import agrosolar
from tests.readers.sources.expect import holds, hours_of
from tests.support import save


def test_daily():
    text = """지점,지점명,일시,최고기온(°C),일강수량(mm),가조시간(hr),\
합계 일조시간(hr),평균 전운량(1/10)
901,가상,2020-06-01,25.5,,14.5,8.5,2.5
901,가상,2020-06-02,24.5,3.5,14.5,1.5,10
"""
    table = agrosolar.read(save(text, encoding="cp949"))
    holds(table, station="901", name="가상", sunshine_h=[8.5, 1.5], rain_mm=[0, 3.5])
    holds(table, cloud_okta=[2, 8], tmax_c=[25.5, 24.5])


def test_monthly_takes_the_mean_maximum():
    text = "지점,일시,최고기온(°C),평균최고기온(°C),합계 일조시간(hr)\n901,2020-06,33,26.5,210\n"
    holds(agrosolar.read(save(text, encoding="cp949")), month=6, tmax_c=26.5, sunshine_h=7)


def test_hourly_with_empty_nights():
    rows = []
    for end, sunny in hours_of("2020-06-01"):
        sunshine = sunny / 2 if 5 < end.hour < 21 else ""
        rows.append(f"901,가상,{end:%Y-%m-%d %H:%M},{end.hour},,{sunshine}")
    text = "\n".join(["지점,지점명,일시,기온(°C),강수량(mm),일조(hr)", *rows])
    table = agrosolar.read(save(text, encoding="cp949"), latitude=37, longitude=127)
    holds(table.iloc[1:2], sunshine_h=3, rain_mm=0, tmax_c=23)

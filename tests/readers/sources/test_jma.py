"""Every place and value here is invented."""

import agrosolar
from tests.readers.sources.expect import NONE, holds
from tests.support import save


def test_jma():
    text = """ダウンロードした時刻：2020/07/01 10:00:00

,架空,架空,架空,架空,架空,架空,架空
年月日,日照時間(時間),日照時間(時間),日照時間(時間),日照時間(時間),最高気温(℃),最高気温(℃),最高気温(℃)
,,現象なし情報,品質情報,均質番号,,品質情報,均質番号
2020/6/1,8.5,0,8,1,25.5,5,1
2020/6/2,1.5,0,4,1,24.5,8,1
"""
    table = agrosolar.read(save(text, encoding="cp932"))
    holds(table, station="架空", sunshine_h=[8.5, NONE], tmax_c=[25.5, 24.5])

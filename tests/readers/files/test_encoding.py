"""Encodings that no mark and no heading gives away."""

import pytest

from agrosolar.readers.files.encoding import detect

NAMES = {
    "gbk": "北京 乌鲁木齐 银川 固原 上海 哈尔滨 广州 成都 南京 拉萨 太原",
    # Some are valid UTF-8 by chance, and some spell a known heading in cp1252.
    "cp949": "서울 부산 대구 수원 강릉 제주 대관령 홍천 산청 김제 임실 논산 논",
    "cp932": "東京 仙台 札幌 つくば 那覇 熊谷 津",
    "big5": "高雄氣象站 台北 台中 花蓮",
    "cp1251": "Москва Казань",
    "cp1252": "Zürich Córdoba Ålesund Conceição",
    "utf-8": "Zürich Çeşme Ås Москва 서울 北京 °С",
}


@pytest.mark.parametrize("encoding", NAMES)
def test_a_name_alone_shows_the_encoding(encoding):
    for name in NAMES[encoding].split():
        text = f"station,date,sunshine\n{name},2001-01-01,5.5\n"
        data = text.encode(encoding)
        assert data.decode(detect(data)) == text


def test_a_stray_byte_does_not_hide_utf8():
    assert detect("Zürich,Genève,Neuchâtel,Delémont\n".encode() + b"5 \xb0C\n") == "utf-8"


def test_padding_is_not_taken_for_utf16():
    assert detect(b"date,sunshine\n2001-01-01,5.5\n".ljust(512, b"\0")) == "utf-8"

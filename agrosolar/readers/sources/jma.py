"""The Japan Meteorological Agency: a heading repeats over its value and its flags."""

from dataclasses import replace

from agrosolar.readers.sources.source import Source
from agrosolar.readers.tables.table import Table


def _quality(table: Table, column: int) -> int | None:
    for other in range(column + 1, len(table.headings)):
        if table.headings[other] != table.headings[column]:
            break
        if table.under(other) == ["品質情報"]:
            return other
    return None


def _parts(table: Table) -> dict[str, list[int]]:
    """The row above the headings names each column's station."""
    names = (table.above + [""] * len(table.headings))[: len(table.headings)]
    values = [
        column for column in range(len(names)) if not table.under(column) or not names[column]
    ]
    stations = [name for name in dict.fromkeys(names) if name] or [""]
    return {name: [c for c in values if names[c] in ("", name)] for name in stations}


_DATES = (("date", "年月日?", ""), ("year", "年", ""), ("month", "月", ""), ("day", "日", ""))
_AIR = (
    ("rain", r"降水量の合計\(mm\)", "mm"),
    ("humidity", r"平均湿度\(.\)", "percent"),
    ("vapour_pressure", r"平均蒸気圧\(hPa\)", "hPa"),
    ("wind", r"平均風速\(m/s\)", "m/s"),
)
JMA = Source(
    "JMA",
    r"ダウンロードした時刻.*HEADINGS: 年(月日| 月 日)",
    (
        *_DATES,
        ("sunshine", r"日照時間\(時間\)", "h"),
        ("radiation", r"合計全天日射量\(.*\)", "MJ/m2"),
        ("tmax", r"最高気温\(.*\)", "C"),
        ("tmin", r"最低気温\(.*\)", "C"),
        *_AIR,
    ),
    words={"--": 0.0},
    usable_marks=r" ?\)",
    unusable_marks=r" ?[\]#]",
    quality=_quality,
    usable_quality=("8", "5"),
    parts=_parts,
)
JMA_MONTHLY = replace(
    JMA,
    name="JMA monthly",
    signature=r"ダウンロードした時刻.*HEADINGS: 年 ?月 ",
    columns=(
        *_DATES,
        ("sunshine", r"日照時間\(時間\)", "h/month"),
        ("radiation", r"平均全天日射量\(.*\)", "MJ/m2"),
        ("tmax", r"日最高気温の平均\(.*\)", "C"),
        ("tmin", r"日最低気温の平均\(.*\)", "C"),
        *_AIR,
    ),
    monthly=True,
)
SOURCES = (JMA, JMA_MONTHLY)

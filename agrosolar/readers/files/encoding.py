"""Which encoding a text is in."""

import codecs
import re
from functools import lru_cache
from itertools import filterfalse

from agrosolar.errors import UsageError
from agrosolar.readers.columns.headings import meaning

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_LEGACY = ("cp1252", "cp932", "gb18030", "cp949", "big5", "cp1251")
# The bytes of each script's everyday letters. Text in another encoding has few of them.
_EVERYDAY = {
    "cp949": rb"[\xb0-\xc8][\xa1-\xfe]",
    "cp932": rb"[\x81-\x83\x88-\x98].",
    "gb18030": rb"[\xa1\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp1251": rb"[\xe0-\xff]",
    "big5": rb"[\xa1-\xc6].",
}
# Korean's are all everyday letters of Chinese too. Those that are common in names tell them apart.
_IN_NAMES = {
    "cp949": (
        "가간감강개거건검경계고곡곤공과관광괴교구국군귀금기김나남내년녕노논농누늘능니다단달담"
        "당대댐덕도독동두라락람랑래량러력령례로룡류르릉리림립마만면명모목몽묘무문물미밀바발방"
        "밭배백번벌범법변병보복봄봉부북분비빈사산살삼상새서석선설섬성세소속송수순숭슬승시식신"
        "실심쌍아악안암압애야양어언엄여역연염영예오옥온옹와완왕외요용우욱운울웅원월위유육은음"
        "읍의이익인일임자잠장재저적전점접정제조종좌주죽중증지직진찰창채척천철첩청초촌추축춘충"
        "측치칠칭탄탑태택터토통파판편평포풍필하학한함합항해험현협형혜호홍화황횡효후휴흑흥희"
    ),
    "gb18030": (
        "安巴白百宝保北本滨博昌长常朝潮城成赤崇川春达大丹德登定东都敦多峨恩尔防肥丰峰凤佛福抚"
        "阜富甘冈港高格古固关光广贵桂哈海汉杭合和河贺黑衡红洪呼湖花华化淮黄辉惠鸡吉济嘉建江界"
        "金津锦晋京景靖九酒喀开凯康克口库昆拉莱兰廊乐丽连良凉辽林临陵岭灵柳六龙隆鲁罗洛马满梅"
        "门蒙民明木那南内宁农平萍浦齐旗迁黔桥青清庆曲泉仁荣萨三沙山上韶沈什石市水顺松苏绥塔台"
        "太泰潭唐特天田通同铜头图万威温文乌吴武西溪县乡襄祥新信兴徐雅烟延盐阳伊依宜义银营永榆"
        "玉元原源远岳云泽站张肇镇郑中州洲庄资遵"
    ),
}
# Western accents stand among plain letters, alone or in pairs, and seldom in the range 81 to 9f.
# Nor is every other letter of a word a sign such as ¥, which begins a letter of Big5.
_NOT_WESTERN = re.compile(
    rb"[\x80-\xff]{3}|[\x81-\x9f].[\x81-\x9f]|^[\x80-\xff]{2}$|^([\xa4-\xc6].){2,}$", re.M
)
_FOREIGN_WORD = re.compile(r"[^\0-\x7f]+")
_CELL_ENDS = re.compile(rb'[,;\t\r\n"]')


def _as_latin(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("as_latin", _as_latin)  # a stray byte in UTF-8 is most often Latin-1


def checked(name: str) -> str:
    """Python's name for an encoding that the user gave."""
    try:
        b"\0\0\0\0".decode(name, "replace")
        return codecs.lookup(name).name.replace("utf-8-sig", "utf-8")
    except (LookupError, ValueError):
        raise UsageError(f'Unknown encoding "{name}". Try utf-8, latin-1, cp932 or gbk.') from None


def detect(head: bytes) -> str:
    """By its mark, else by the headings that it makes known, else by how usual its letters are."""
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    start = re.sub(rb"\0{4,}", b"", head[:400])  # such runs are padding
    if start.count(0) > len(start) / 4:  # in UTF-16, every other byte of ASCII text is zero
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    if len(head) > 100_000:
        head = head[: head.rfind(b"\n") + 1]  # a long head may end in the middle of a letter
    if head.isascii() or _is_utf8(head):
        return "utf-8"
    lines = b"\n".join(line for line in head.splitlines() if not line.isascii())
    cells = dict.fromkeys(_CELL_ENDS.split(lines))
    return _legacy_encoding(b"\n".join(cell.strip() for cell in cells if not cell.isascii()))


def _is_utf8(head: bytes) -> bool:
    """A few stray bytes are allowed. An Asian name may be valid by chance, as accents alone."""
    text = head.decode("utf-8", "replace")
    if "\ufffd" in text:
        foreign = "".join(dict.fromkeys(filterfalse(str.isascii, text.splitlines())))
        strays = foreign.count("\ufffd")
        letters = len(foreign) - len(foreign.encode("ascii", "ignore")) - strays
        return strays <= letters / 4
    return not all(map(_is_garbled, _FOREIGN_WORD.finditer(text)))


def _is_garbled(word: re.Match[str]) -> bool:
    """Two-byte letters only, of which one is Latin, with no plain letter beside them."""
    beside = word.string[max(word.start() - 1, 0) : word.end() + 1]
    is_latin = any("À" <= letter < "Ͱ" for letter in word[0])
    is_narrow = len(word[0].encode()) == 2 * len(word[0])
    return len(word[0]) > 1 and is_narrow and is_latin and not re.search("[A-Za-z]", beside)


@lru_cache(maxsize=64)
def _legacy_encoding(text: bytes) -> str:
    """``text`` has a line for each different cell that is not ASCII."""
    candidates = _with_most_known_headings(text)
    if len(candidates) == 1:
        return candidates[0]
    if not candidates or ("cp1252" in candidates and not _NOT_WESTERN.search(text)):
        return "cp1252"
    shares = {name: _everyday_share(text[:5000], name) for name in _EVERYDAY if name in candidates}
    likely = [name for name, share in shares.items() if share > 0.7]
    if likely:
        return max(likely, key=lambda name: shares[name] + _share_in_names(text[:5000], name))
    return _by_statistics(text, candidates)


def _with_most_known_headings(text: bytes) -> list[str]:
    """Of the encodings that can decode the text, those that make the most headings known."""
    known = {}
    for name in _LEGACY:
        try:
            cells = re.split(r"[|\n]", text.decode(name)[:20_000])
        except UnicodeDecodeError:
            continue
        if name == "cp1252":  # without their accents, any bytes may spell a short heading
            cells = [cell for cell in cells if re.search("[A-Za-z]", cell)]
        roles = [meaning(cell)[0] for cell in cells if not cell.isascii()]
        known[name] = sum(role is not None for role in roles)
    return [name for name in known if known[name] == max(known.values())]


def _letters(text: bytes, name: str) -> list[str]:
    return [letter for letter in text.decode(name, "ignore") if not letter.isascii()]


def _share_in_names(text: bytes, name: str) -> float:
    letters = _letters(text, name)
    return sum(letter in _IN_NAMES.get(name, "") for letter in letters) / len(letters)


def _everyday_share(text: bytes, name: str) -> float:
    letters = _letters(text, name)
    everyday = re.compile(_EVERYDAY[name], re.S)
    common = [letter for letter in letters if everyday.fullmatch(letter.encode(name))]
    return len(common) / max(len(letters), 1)


def _by_statistics(text: bytes, candidates: list[str]) -> str:
    from charset_normalizer import from_bytes

    cells = text.split(b"\n")[:1000]
    match = from_bytes(b" ".join(cells), cp_isolation=candidates).best()
    return match.encoding if match else candidates[0]

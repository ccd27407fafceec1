"""Which encoding a text is in."""

import codecs
import re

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
_HANGUL = (
    "가간감강개거건경계고곡공과관광괴교구국군귀금기김나남내년노녕다단달담당대덕도독동두락람랑래량력령례"
    "로룡류릉리림마만면명목무문미밀바발방백번보복봉부북분비사산삼상새서석선설성세소속송수순시신아악안암"
    "압애야양어언여역연영예오옥온완왕용우운울원월위유육은음읍의이익인일임자장적전점정제조종좌주죽중지진"
    "창척천철청초촌추춘충측치탄태택토통파판평포풍하학한함합항해현호홍화황횡흑흥"
)
_EVERYDAY = {
    "cp949": b"|".join(letter.encode("cp949") for letter in _HANGUL),
    "cp932": rb"[\x81-\x83\x88-\x98].",
    "gb18030": rb"[\xa1\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp1251": rb"[\xe0-\xff]",
    "big5": rb"[\xa1-\xc6].",
}


def _as_latin(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("as_latin", _as_latin)  # a stray byte in UTF-8 is most often Latin-1


def checked(name: str) -> str:
    try:
        b"\0\0\0\0".decode(name, "replace")
        return codecs.lookup(name).name.replace("utf-8-sig", "utf-8")
    except (LookupError, ValueError):
        raise UsageError(f'Unknown encoding "{name}". Try utf-8, latin-1, cp932 or gbk.') from None


def _everyday_share(text: bytes, name: str) -> float:
    letters = [letter for letter in text.decode(name, "ignore") if not letter.isascii()]
    common = sum(bool(re.fullmatch(_EVERYDAY[name], c.encode(name), re.S)) for c in letters)
    return common / max(len(letters), 1)


def detect(head: bytes) -> str:
    """By its mark, else by the headings that it makes known, else by how usual its letters are."""
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    if head[:400].count(0) > len(head[:400]) / 4:
        return "utf-16-le" if head[1:400:2].count(0) > head[:400:2].count(0) else "utf-16-be"
    if head.isascii():
        return "utf-8"
    lines = head.splitlines()[: -1 if len(head) > 100_000 else None]  # a long head ends mid-letter
    odd = b"\n".join(dict.fromkeys(line for line in lines if not line.isascii()))
    text = odd.decode("utf-8", "replace")
    if text.count("\ufffd") <= len(re.findall(r"[^\0-\x7f\ufffd]", text)) / 4:
        return "utf-8"
    known = {}
    for name in _LEGACY:
        try:
            cells = set(re.split(r"[,;\t|\n]", odd.decode(name)[:20_000]))
        except UnicodeDecodeError:
            continue
        known[name] = sum(not c.isascii() and meaning(c.strip('" '))[0] is not None for c in cells)
    best = [name for name in known if known[name] == max(known.values())]
    if len(best) == 1:
        return best[0]
    if not best or (
        "cp1252" in best and not re.search(rb"[\x80-\xff]{3}|[\x81-\x9f].[\x81-\x9f]", odd)
    ):
        return "cp1252"
    shares = {name: _everyday_share(odd[:5000], name) for name in _EVERYDAY if name in best}
    if max(shares.values(), default=0) > 0.7:
        return max(shares, key=shares.__getitem__)
    from charset_normalizer import from_bytes

    words = b" ".join(dict.fromkeys(re.findall(rb"[^,;\t\n]*[\x80-\xff][^,;\t\n]*", odd[:20_000])))
    match = from_bytes(words, cp_isolation=best).best()
    return match.encoding if match else best[0]

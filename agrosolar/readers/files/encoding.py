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
# Western accents stand alone or in pairs, and are seldom in the range 81 to 9f.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{3}|[\x81-\x9f].[\x81-\x9f]")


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
    if head.isascii():
        return "utf-8"
    lines = head.splitlines()
    if len(head) > 100_000:
        lines.pop()  # a long head may end in the middle of a letter
    foreign = b"\n".join(dict.fromkeys(line for line in lines if not line.isascii()))
    if _is_mostly_utf8(foreign):
        return "utf-8"
    return _legacy_encoding(foreign)


def _is_mostly_utf8(text: bytes) -> bool:
    decoded = text.decode("utf-8", "replace")
    sound_letters = re.findall(r"[^\0-\x7f\ufffd]", decoded)
    return decoded.count("\ufffd") <= len(sound_letters) / 4


def _legacy_encoding(text: bytes) -> str:
    candidates = _with_most_known_headings(text)
    if len(candidates) == 1:
        return candidates[0]
    if not candidates or ("cp1252" in candidates and not _NOT_WESTERN.search(text)):
        return "cp1252"
    shares = {name: _everyday_share(text[:5000], name) for name in _EVERYDAY if name in candidates}
    if max(shares.values(), default=0) > 0.7:
        return max(shares, key=shares.__getitem__)
    return _by_statistics(text, candidates)


def _with_most_known_headings(text: bytes) -> list[str]:
    """Of the encodings that can decode the text, those that make the most headings known."""
    known = {}
    for name in _LEGACY:
        try:
            cells = set(re.split(r"[,;\t|\n]", text.decode(name)[:20_000]))
        except UnicodeDecodeError:
            continue
        roles = [meaning(cell.strip('" '))[0] for cell in cells if not cell.isascii()]
        known[name] = sum(role is not None for role in roles)
    return [name for name in known if known[name] == max(known.values())]


def _everyday_share(text: bytes, name: str) -> float:
    letters = [letter for letter in text.decode(name, "ignore") if not letter.isascii()]
    everyday = re.compile(_EVERYDAY[name], re.S)
    common = [letter for letter in letters if everyday.fullmatch(letter.encode(name))]
    return len(common) / max(len(letters), 1)


def _by_statistics(text: bytes, candidates: list[str]) -> str:
    from charset_normalizer import from_bytes

    cells = re.findall(rb"[^,;\t\n]*[\x80-\xff][^,;\t\n]*", text[:20_000])
    match = from_bytes(b" ".join(dict.fromkeys(cells)), cp_isolation=candidates).best()
    return match.encoding if match else candidates[0]

"""Which encoding a text is in."""

import codecs
import re

from agrosolar.errors import UsageError
from agrosolar.readers.headings import meaning

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_LEGACY = ("cp1252", "cp932", "gb18030", "cp949", "big5", "cp1251")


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


def detect(head: bytes) -> str:
    """By its mark, else by the headings that it makes known, else by letter statistics."""
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    if head[:400].count(0) > len(head[:400]) / 4:
        return "utf-16-le" if head[1:400:2].count(0) > head[:400:2].count(0) else "utf-16-be"
    if head.isascii():
        return "utf-8"
    odd = b"\n".join(dict.fromkeys(line for line in head[:-4].splitlines() if not line.isascii()))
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
    from charset_normalizer import from_bytes

    words = b" ".join(dict.fromkeys(re.findall(rb"[^,;\t\n]*[\x80-\xff][^,;\t\n]*", odd[:20_000])))
    match = from_bytes(words, cp_isolation=best).best()
    return match.encoding if match else best[0]

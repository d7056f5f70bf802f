"""Turns the bytes of a text file into text."""

import codecs
import re

from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import quoted

ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Western European (cp1252)",
    "cp1250": "Central European (cp1250)",
    "cp1251": "Cyrillic (cp1251)",
    "cp1253": "Greek (cp1253)",
    "cp1254": "Turkish (cp1254)",
    "mac_roman": "Macintosh",
    "gb18030": "Simplified Chinese (GBK)",
    "big5": "Traditional Chinese (Big5)",
    "cp932": "Japanese (Shift JIS)",
    "cp949": "Korean (cp949)",
}

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 200_000


def decode(content: bytes, name: str, encoding: str | None) -> tuple[str, str, bool]:
    """The text, its encoding, and whether that was a guess."""
    known = encoding or _unicode_encoding(content)
    if not known and _is_damaged_utf8(content):
        known = "utf-8"
    encoding = known or _code_page(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{name}, line {line}: a character is not {encoding}. Correct it, or choose "
            "another encoding (--encoding)."
        ) from None
    except (LookupError, UnicodeError):
        raise InputError(f"There is no text encoding {quoted(encoding)}.") from None
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if len(re.findall("[\x00-\x08\x0e-\x1f]", text[:2000])) > 10:
        raise InputError(f"{name} is neither a spreadsheet nor a text file.")
    if "\x00" in text:
        line = text.count("\n", 0, text.index("\x00")) + 1
        raise InputError(f"{name}, line {line}: it holds a NUL character, so it may be damaged.")
    return text, encoding, not known


def _unicode_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Digits and separators are half zeros in UTF-16.
    start = content[:4000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 5 > 5 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8" if content.isascii() or _fits(content, "utf-8") else None


def _is_damaged_utf8(content: bytes) -> bool:
    """Guessing a code page because of one stray byte would garble every accent."""
    sample = content[:_SAMPLE].decode(errors="replace")
    return len(re.findall("[^\x00-\x7f\ufffd]", sample)) > 2 * sample.count("\ufffd")


def _fits(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _code_page(content: bytes) -> str:
    """A table has too little prose for statistics alone, so the two common cases come first."""
    start = re.search(rb"[\x80-\xff]", content)
    sample = content[max(start.start() - 1000, 0) if start else 0 :][:_SAMPLE]
    # Western text has accents here and there inside words, and signs such as ² or a hard space.
    runs = re.findall(rb"([a-z]?)([\x80-\x9f\xa1-\xff]+)([a-z]?)", sample)
    western = sum(len(run) == 1 or (len(run) < 4 and bool(a or b)) for a, run, b in runs)
    if western >= 0.8 * len(runs) and _fits(content, "cp1252"):
        return "cp1252"
    if _fits(content, "gb2312"):
        return "gb18030"

    from charset_normalizer import from_bytes

    words = b" ".join(re.findall(rb"[^\d,;\t\r\n]*[\x80-\xff][^,;\t\r\n]*", sample[:20_000]))
    for match in from_bytes(words, cp_isolation=list(ENCODINGS)[2:]):
        if _fits(content, match.encoding):
            return match.encoding
    return next((page for page in ("gb18030", "cp1252") if _fits(content, page)), "latin-1")

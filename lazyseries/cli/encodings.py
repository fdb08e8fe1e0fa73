"""From the bytes of a file to its text."""

import codecs

from ..core.errors import ParseError
from ..core.formulas.syntax import Source

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it begins with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def decode(data: bytes) -> str:
    """Return the text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252.

    >>> {decode("x²".encode(name)) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")}
    {'x²'}
    """
    encodings = [name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)][:1]
    # In UTF-16 without a mark, most letters have a zero on the same side.
    zeros_in_front = data[::2].count(0) - data[1::2].count(0)
    if not encodings and 4 * abs(zeros_in_front) > len(data):
        encodings = ["utf-16-be" if zeros_in_front > 0 else "utf-16-le"]
    for encoding in encodings or ["utf-8", "cp1252"]:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" in text:
            reason = "this is a NUL byte. Remove it or, if the file is binary, save it as text"
            raise Source(text).error(text.index("\0"), reason)
        return text
    raise ParseError("the file is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8.")

"""Files and lists of formulas: their encodings, comments, labels and separators."""

from __future__ import annotations

import codecs
import re
from itertools import pairwise
from typing import NamedTuple

from .. import limits
from ..errors import ParseError
from .tokens import BLANK, CLOSING, NAME, OPENING, Token, error_at, tokenize

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it begins with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_LINE_END = re.compile("\r*\n|[\r\x85\u2028\u2029]")
_NOISE = re.compile(r"""\#.*|["“”]|(?<!\w)'|'(?![\w(])|\\[ \t]*\n|\x1a\s*\Z""")
_LABEL = re.compile(
    rf"""(?:\A|(?<=[\n,;(\[{{]))[ \t\xa0\ufeff]*
    (?P<label>{NAME}(?:\{{[0-9]+\}}|\[[0-9]+\])?)
    (?:[(\[][\w, \xa0]*[)\]])?(?:(?!\n){BLANK})*:?=(?!=)""",
    re.VERBOSE,
)
_OPERATORS = frozenset("+-*/^")


class Span(NamedTuple):
    """One formula: text[start:end]. The text is kept whole, so that errors can name the line."""

    text: str
    start: int
    end: int


def decode(data: bytes) -> str:
    """Return the text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252.

    >>> {decode("x²".encode(name)) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")}
    {'x²'}
    """
    encodings = [name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)][:1]
    if not encodings and 0 in data:
        encodings = ["utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le"]
    for encoding in encodings or ["utf-8", "cp1252"]:
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            continue
    raise ParseError("the file is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8.")


def split_formulas(text: str) -> list[Span]:
    """Return the formulas of a text that has one a line, or a list of them.

    >>> [text[start:end] for text, start, end in split_formulas("F = [x + y, (y)]  # a shear")]
    ['x + y', '(y)']
    """
    limits.require(len(text), limits.TEXT_LENGTH, "the length of a formula")
    text = _NOISE.sub(_blank, _LINE_END.sub("\n", text))
    _check_order_of_labels(text)
    text = _LABEL.sub(_blank, text)
    tokens = list(tokenize(text))
    groups = _split(text, tokens, at_lines=True)
    while len(groups) == 1 and _is_list(groups[0]):
        groups = _split(text, groups[0][1:-1], at_lines=False)
    return [Span(text, g[0].position, g[-1].position + len(g[-1].text)) for g in groups]


def _blank(match: re.Match[str]) -> str:
    return " " * len(match.group())


def _check_order_of_labels(text: str) -> None:
    """Refuse F2 before F1: taken in order, they would silently be another map."""
    numbered = []
    for match in _LABEL.finditer(text):
        if parts := re.fullmatch(r"(\D+)([0-9]{1,9})\W?", match["label"]):
            numbered.append((parts[1], int(parts[2]), match.start("label")))
    for (stem, number, _), (next_stem, next_number, position) in pairwise(numbered):
        if stem == next_stem and next_number <= number:
            reason = "the labels are out of order. Formulas are read in order, so sort them"
            raise error_at(text, position, reason)


def _depths(tokens: list[Token]) -> list[int]:
    """Return the depth of brackets after each token."""
    depth, depths = 0, []
    for token in tokens:
        depth += (token.kind in OPENING) - (token.kind in CLOSING)
        depths.append(depth)
    return depths


def _is_list(tokens: list[Token]) -> bool:
    """Tell whether the tokens are one pair of brackets with separators directly inside."""
    depths = _depths(tokens)
    if tokens[0].kind + tokens[-1].kind not in ("()", "[]", "{}") or min(depths[:-1]) < 1:
        return False
    return any(t.kind in ",;" and depth == 1 for t, depth in zip(tokens, depths, strict=True))


def _split(text: str, tokens: list[Token], at_lines: bool) -> list[list[Token]]:
    groups: list[list[Token]] = [[]]
    depth = 0
    for token, next_depth in zip(tokens, _depths(tokens), strict=True):
        last = groups[-1][-1] if groups[-1] else None
        if depth == 0 and token.kind in ",;":
            if _is_decimal_comma(text, token):
                reason = "this comma is ambiguous. Write 0.5 with a point, or put a space after it"
                raise error_at(text, token.position, reason)
            groups.append([])
            continue
        is_complete = at_lines and depth == 0 and last and last.kind not in _OPERATORS
        if last and is_complete and "\n" in text[last.position : token.position]:
            groups.append([])
        groups[-1].append(token)
        depth = next_depth
    return [group for group in groups if group]


def _is_decimal_comma(text: str, token: Token) -> bool:
    """Tell 0,5 and 1,000 from the comma of x^2,3y or x1,2y."""
    before = text[max(0, token.position - 40) : token.position]
    ends_in_number = re.search(r"(?<![\w^/])(?<!\*\*)[0-9]+\Z", before)
    return bool(ends_in_number and re.match(",[0-9]", text[token.position : token.position + 2]))

"""Cutting a formula into tokens, whichever system or document it was copied from."""

import re
import unicodedata
from functools import cache

from gmpy2 import mpq, mpz

from .. import limits
from .syntax import Source, Syntax

OPENING, CLOSING = "([{", ")]}"
_SPELLINGS = {
    "+": "+＋",
    "-": "-−–‒‐‑－",
    "*": "*·×⋅∙∗•",
    "/": "/÷∕⁄",
    "^": "^ˆ",
    **{mark: mark for mark in OPENING + CLOSING + ",;!="},
}
_MARKS = {spelling: mark for mark, group in _SPELLINGS.items() for spelling in group}
_MARKS |= {"**": "^", "==": "=", "..": ".."}

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_FRACTIONS = "¼-¾⅐-⅞"
_LETTER = rf"[^\W\d{_RAISED}{_FRACTIONS}₀-₉ˆⁿⁱªº]"
NAME = rf"{_LETTER}(?:{_LETTER}|[0-9₀-₉])*"
_BLANK = r"[\s\u200b-\u200f\u2060\u2061\u2062\ufeff]"
_TOKEN = rf"""(?sx){_BLANK}*(?:
    (?P<plain>[-+/^()]|\*(?!\*))  # the usual marks come first, for speed
    |(?P<name>{NAME}(?:(?<=_)\{{[0-9]+\}}|\[[0-9]+\])?|\\\[[A-Za-z]+\]|√|∞)
    |(?P<number>(?:[0-9]+(?:\.(?!\.))?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?|[{_FRACTIONS}])
    |(?P<dots>\.\.\.(?:,\ )?|[…⋯])
    |(?P<raised>[⁻⁺]?[{_RAISED}]+)
    |(?P<mark>\*\*|==|\.\.|.)|\Z)"""
#: We print O(a, ..., h)^2 for many variables. Only the degree counts, so those dots say nothing.
_ORDER_BEFORE_DOTS = re.compile(r"\bO\([^,\n]*, \Z")
_LONGEST_BASE = 200

UNKNOWN_TERMS = (
    "the unknown terms of a truncated series must not be read as zeros. Say where they start, "
    "as in + O(x^5), or remove this part if you do mean the polynomial"
)


def tokenize(source: Source, start: int = 0, end: int | None = None) -> list[Syntax]:
    """Return the tokens of a part of a text: numbers, names, raised digits, and marks.

    >>> [token.kind for token in tokenize(Source("2x² − y"))]
    ['number', 'name', 'raised', '-', 'name']
    """
    text, tokens = source.bare, []
    for match in _token_pattern().finditer(text, start, len(text) if end is None else end):
        if (kind := match.lastgroup) is None:
            break
        first, last = match.span(kind)
        piece = text[first:last]
        if kind == "plain":
            kind = piece
        elif kind == "mark":
            if piece not in _MARKS:
                raise source.error(first, f"the character {piece!r} has no meaning here")
            kind = _MARKS[piece]
        elif kind == "dots":
            if _ORDER_BEFORE_DOTS.search(text, max(0, first - _LONGEST_BASE), first):
                continue
            raise source.error(first, UNKNOWN_TERMS)
        tokens.append(Syntax(kind, piece, (), source, first, last))
    return tokens


@cache
def _token_pattern() -> re.Pattern[str]:
    return re.compile(_TOKEN)


def number_value(text: str) -> mpq:
    """Return the value of a number token as an `mpq`.

    >>> number_value("0.25"), number_value("25e-2"), number_value("¼"), number_value("⁻²")
    (mpq(1,4), mpq(1,4), mpq(1,4), mpq(-2,1))
    """
    limits.require(len(text), limits.CONSTANT_DIGITS, "the number of digits of a constant")
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("⁄", "/")
    if "/" in text:
        return mpq(text)
    mantissa, _, exponent = text.lower().replace("+", "").partition("e")
    whole, _, decimals = mantissa.partition(".")
    shift = mpz(exponent or "0", 10) - len(decimals)
    limits.require(abs(shift), limits.CONSTANT_DIGITS, "the number of digits of a constant")
    return mpz(whole + decimals, 10) * mpq(10) ** int(shift)

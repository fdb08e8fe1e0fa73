"""Cutting a formula into tokens, whichever system or document it was copied from."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from gmpy2 import mpq, mpz

from .. import limits
from ..errors import ParseError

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
_MARKS |= {"**": "^", "==": "="}

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_FRACTIONS = "¼-¾⅐-⅞"
_LETTER = rf"[^\W\d{_RAISED}{_FRACTIONS}₀-₉ˆⁿⁱªº]"
NAME = rf"{_LETTER}(?:{_LETTER}|[0-9₀-₉])*"
BLANK = r"[\s\u200b-\u200f\u2060\u2061\u2062\ufeff]"
_TOKEN = rf"""(?sx)(?P<blank>{BLANK}+)
    |(?P<dots>\.\.\.|[…⋯])
    |(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?|[{_FRACTIONS}])
    |(?P<raised>[⁻⁺]?[{_RAISED}]+)
    |(?P<name>{NAME}(?:(?<=_)\{{[0-9]+\}}|\[[0-9]+\])?|\\\[[A-Za-z]+\]|√)
    |(?P<mark>\*\*|==|.)"""

UNKNOWN_TERMS = (
    "a truncated series is not accepted, since its unknown terms must not be read as zeros. "
    "Remove this part if you do mean the polynomial"
)


class Token(NamedTuple):
    """A piece of a formula. `kind` is "number", "raised", "name", or a mark such as "+"."""

    kind: str
    text: str
    position: int


class Formula(NamedTuple):
    """Tokens, with the whole text that they are from, so that errors can name the line."""

    text: str
    tokens: Sequence[Token]


def formula_of(formula: str | Formula) -> Formula:
    """Return a text cut into tokens."""
    return Formula(formula, list(tokenize(formula))) if isinstance(formula, str) else formula


def error_at(text: str, position: int, reason: str) -> ParseError:
    """Return the error that shows a place in `text`. Its first line stands on its own."""
    start = text.rfind("\n", 0, position) + 1
    end = text.find("\n", position)
    end = len(text) if end < 0 else end
    place = f"column {position - start + 1}"
    if "\n" in text:
        place = f"line {text.count(chr(10), 0, position) + 1}, {place}"
    first = max(start, position - 30)
    shown = "".join(c if c.isprintable() else " " for c in text[first : min(end, position + 30)])
    return ParseError(
        f'cannot read "{shown.strip()}" at {place}: {reason}\n'
        f"    {shown}\n    {' ' * (position - first)}^"
    )


def tokenize(text: str, start: int = 0, end: int | None = None) -> Iterator[Token]:
    """Yield the tokens of text[start:end].

    >>> [token.kind for token in tokenize("2x² − y")]
    ['number', 'name', 'raised', '-', 'name']
    """
    limits.require(len(text), limits.TEXT_LENGTH, "the length of a formula")
    depth = 0
    for match in re.compile(_TOKEN).finditer(text, start, len(text) if end is None else end):
        kind, piece = match.lastgroup or "", match.group()
        if kind == "blank":
            continue
        if kind == "dots":
            raise error_at(text, match.start(), UNKNOWN_TERMS)
        if kind == "mark":
            if piece not in _MARKS:
                raise error_at(text, match.start(), f"the character {piece!r} has no meaning here")
            kind = _MARKS[piece]
            depth += (kind in OPENING) - (kind in CLOSING)
            limits.require(depth, limits.NESTING, "the nesting of a formula")
        yield Token(kind, piece, match.start())


def number_value(text: str) -> Any:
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

"""Cutting a formula into tokens, whichever system or document it was copied from."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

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
_MARKS |= {"**": "^", "==": "=", "..": ".."}

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_FRACTIONS = "¼-¾⅐-⅞"
_LETTER = rf"[^\W\d{_RAISED}{_FRACTIONS}₀-₉ˆⁿⁱªº]"
NAME = rf"{_LETTER}(?:{_LETTER}|[0-9₀-₉])*"
BLANK = r"[\s\u200b-\u200f\u2060\u2061\u2062\ufeff]"
_TOKEN = rf"""(?sx)(?P<name>{NAME}(?:(?<=_)\{{[0-9]+\}}|\[[0-9]+\])?|\\\[[A-Za-z]+\]|√|∞)
    |(?P<number>(?:[0-9]+(?:\.(?!\.))?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?|[{_FRACTIONS}])
    |(?P<blank>{BLANK}+)
    |(?P<dots>\.\.\.(?:,\ )?|[…⋯])
    |(?P<raised>[⁻⁺]?[{_RAISED}]+)
    |(?P<mark>\*\*|==|\.\.|.)"""
#: We print O(a, ..., h)^2 for many variables. Only the degree counts, so those dots say nothing.
_ORDER_BEFORE_DOTS = re.compile(r"\bO\([^,\n]*, \Z")
_LONGEST_BASE = 200

STRAY_PRIME = "only a name may have a prime. For a derivative, write diff"
UNKNOWN_TERMS = (
    "the unknown terms of a truncated series must not be read as zeros. Say where they start, "
    "as in + O(x^5), or remove this part if you do mean the polynomial"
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


def line_number(text: str, position: int) -> int:
    """Return the number of the line in which a place is."""
    return text.count("\n", 0, position) + 1


def error_at(text: str, position: int, reason: str) -> ParseError:
    """Return the error that shows a place in `text`. Its first line stands on its own."""
    start = text.rfind("\n", 0, position) + 1
    end = text.find("\n", position)
    end = len(text) if end < 0 else end
    place = f"column {position - start + 1}"
    if "\n" in text:
        place = f"line {line_number(text, position)}, {place}"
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
        kind, piece, position = match.lastgroup or "", match.group(), match.start()
        if kind == "mark":
            if piece not in _MARKS:
                raise error_at(text, position, f"the character {piece!r} has no meaning here")
            kind = _MARKS[piece]
            if kind in OPENING:
                depth += 1
                limits.require(depth, limits.NESTING, "the nesting of a formula")
            elif kind in CLOSING:
                depth -= 1
        elif kind == "blank":
            continue
        elif kind == "dots":
            if _ORDER_BEFORE_DOTS.search(text, max(0, position - _LONGEST_BASE), position):
                continue
            raise error_at(text, position, UNKNOWN_TERMS)
        yield Token(kind, piece, position)


def argument_brackets(tokens: Sequence[Token]) -> dict[int, int]:
    """Return the places of the pairs of brackets that hold no sum, as arguments seldom do.

    >>> argument_brackets(list(tokenize("y(-x^-2) + y(1 - y)")))
    {1: 7}
    """
    pairs: dict[int, int] = {}
    unclosed: list[int | None] = []  # None, once a sum is seen
    for k, token in enumerate(tokens):
        if token.kind in OPENING:
            unclosed.append(k)
        elif not unclosed:
            continue
        elif token.kind in CLOSING:
            if (start := unclosed.pop()) is not None:
                pairs[start] = k
        elif token.kind in "+-" and tokens[k - 1].kind not in f"+-*/^,{OPENING}":
            unclosed[-1] = None
    return pairs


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

"""The variables and the coefficients that a line such as `ring r = 7, (x, y), dp;` declares.

The declarations of a program, such as `double a, b = 1;`, say less: only which names are integers.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..core import limits
from ..core.formulas.tokens import CLOSING, NAME, OPENING, Token
from .dialects import C
from .editing import ENDS_OPERAND
from .source import Source


class Declaration(NamedTuple):
    """Names in order, and the coefficients as the command line names them, or None."""

    names: list[str]
    over: str | None = None
    parameters: tuple[str, ...] = ()
    #: Whether the names are symbols of any role, and not just the variables of a ring.
    is_loose: bool = False
    #: The point, as in "x = 1", where the line is the heading of our own output.
    at: str | None = None


#: The kinds of token that start a declaration in a program.
TYPES = {"type", "integer", "define", "locals"}
#: The first that matches is taken.
_FORMS = [
    r"^[#% ]*\w+ *:(?P<names>[^(]*)"
    r"(?:\(over (?P<over>.*?)\)(?:, around (?P<at>.*?))?(?:, from below)?$)?",
    r"^ring[^=]*= *(?P<over>\(.*?\)|[^,]*) *, *(?P<names>\((?:[^()]|\([^()]*\))*\)|[^,]*)",
    r"<(?P<names>.*?)> *:?= *(?:\w*Ring\( *)?(?P<over>[\w/]+(?:\(\d*\))?)",
    r"SeriesRing\( *[\"'](?P<names>[^\"']*)[\"'](?:, *(?:over *= *)?(?P<over>.*)\))?",
    r"[Rr]ing\( *(?P<over>[\w/]+(?:\(\d+\))?)[^\"']*(?P<names>[\"'][\w\"', ]*[\"'])?",
    r"= *(?P<over>[^[]*?) *\[(?P<names>[^]]*)",
    r"[\"'](?P<symbols>[^\"']*)|(?:syms|variables|polyvar)(?P<more>.*?)(?: real| positive)*$",
]
_RANGE = re.compile(rf"({NAME}?)\(?([0-9]{{1,9}})(?:\.\.|(:))([0-9]{{1,9}})\)?")
_RATIONALS = {"0": "QQ", "Rationals()": "QQ", "RationalField()": "QQ", "integer": "ZZ"}


def _letters(match: re.Match[str]) -> str:
    return " ".join(map(chr, range(ord(match[1]), ord(match[2]) + 1)))


def _names(text: str) -> list[str]:
    """Return the names in "x, y", in Singular's x(1..3), or in SymPy's x1:4."""

    def written_out(match: re.Match[str]) -> str:
        indices = range(int(match[2]), int(match[4]) + (not match[3]))
        limits.require(len(indices), limits.VARIABLES, "the number of variables")
        return " ".join(f"{match[1]}{k}" for k in indices)

    text = re.sub(r"\w+ *=>.*|(?<=\.\.)[^\W\d]+(?=\d)", "", text)  # Macaulay2's options, x_1..x_3
    text = re.sub(r"\b([a-z])\.\.([a-z])\b", _letters, text)
    return re.findall(NAME, re.sub(r"\(([0-9]+)\)", r"\1", _RANGE.sub(written_out, text)))


def read_declaration(text: str) -> Declaration:
    """Return what a line that `notations` calls a declaration says.

    >>> read_declaration("ring r = (7, a), (x(1..2), y), dp")[:3]
    (['x1', 'x2', 'y'], 'GF(7)', ('a',))
    """
    match = next(filter(None, (re.search(form, text) for form in _FORMS)), None)
    found = match.groupdict() if match else {}
    if "names" not in found:
        return Declaration(_names(found.get("symbols") or found.get("more") or ""), is_loose=True)
    over, parameters = found["over"], []
    if over and over.startswith("("):
        over, *parameters = (part.strip() for part in over[1:-1].split(","))
    if over:
        over = _RATIONALS.get(over) or re.sub(r"^(?:ZZ */ *)?([0-9]+)$", r"GF(\1)", over.strip())
    return Declaration(_names(found["names"] or ""), over, tuple(parameters), at=found.get("at"))


def without_types(source: Source, tokens: list[Token]) -> Iterator[Token]:
    """Yield the tokens of a program, with only the assignments left of its declarations."""
    declared: list[Token] | None = None  # the item being declared, until its = comes
    type_name, depth = "", 0
    for before, token in zip([Token("newline", "", 0), *tokens], tokens, strict=False):
        kind = token.kind
        depth += (kind in OPENING) - (kind in CLOSING)
        is_end = kind == ";" or (kind == "newline" and before.kind in ENDS_OPERAND)
        if type_name == "locals":  # they end with their bracket, as in my(a, b = 1)
            is_end = depth < 0
        if kind in TYPES:
            type_name, declared, depth = kind, [], 0
        elif before.kind == "define":
            type_name, declared = "", None
            yield from (token, Token("=", "=", token.position))
        elif type_name and depth <= 0 and (is_end or kind == ","):
            # A line end may be inside a formula, which a sign then goes on with.
            yield token if kind == "newline" else token._replace(kind=";")
            type_name, declared = ("", None) if is_end else (type_name, [])
        elif declared is None:
            yield token
        elif kind == "=":
            yield from (*declared, token)
            declared = None
        elif declared and kind in ("(", "{") and source.dialect is C:
            raise source.error(token, "a declaration gives its value with =")
        elif kind != "newline":
            if not declared:
                source.is_integer[token.text] |= type_name == "integer"
            declared.append(token)

"""The variables and the coefficients that a line such as `ring r = 7, (x, y), dp;` declares."""

from __future__ import annotations

import re
from typing import NamedTuple

from ... import limits
from ..tokens import NAME


class Declaration(NamedTuple):
    """Names in order, and the coefficients as the command line names them, or None."""

    names: list[str]
    over: str | None = None
    parameters: tuple[str, ...] = ()
    #: Whether the names are symbols of any role, and not just the variables of a ring.
    is_loose: bool = False
    #: The point, as in "x = 1", where the line is the heading of our own output.
    at: str | None = None


#: The first that matches is taken.
_FORMS = [
    r"^[#% ]*\w+ *:(?P<names>[^(]*)"
    r"(?:\(over (?P<over>.*?)\)(?:, around (?P<at>.*?))?(?:, from below)?$)?",
    r"^ring[^=]*= *(?P<over>\(.*?\)|[^,]*) *, *(?P<names>\((?:[^()]|\([^()]*\))*\)|[^,]*)",
    r"<(?P<names>.*?)> *:?= *(?:\w*Ring\( *)?(?P<over>[\w/]+(?:\(\d*\))?)",
    r"SeriesRing\( *[\"'](?P<names>[^\"']*)[\"'](?:, *(?:over *= *)?(?P<over>.*)\))?",
    r"Ring\( *(?P<over>[\w/]+(?:\(\d+\))?)[^\"']*(?P<names>[\"'][\w\"', ]*[\"'])?",
    r"= *(?P<over>[^[]*?) *\[(?P<names>[^]]*)",
    r"[\"'](?P<symbols>[^\"']*)|syms(?P<more>.*)",
]
_RANGE = re.compile(rf"({NAME}?)\(?([0-9]{{1,9}})(?:\.\.|(:))([0-9]{{1,9}})\)?")
_RATIONALS = {"0": "QQ", "Rationals()": "QQ", "RationalField()": "QQ", "integer": "ZZ"}


def _names(text: str) -> list[str]:
    """Return the names in "x, y", in Singular's x(1..3), or in SymPy's x1:4."""

    def written_out(match: re.Match[str]) -> str:
        indices = range(int(match[2]), int(match[4]) + (not match[3]))
        limits.require(len(indices), limits.VARIABLES, "the number of variables")
        return " ".join(f"{match[1]}{k}" for k in indices)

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

"""The variables and the coefficients that a line such as `ring r = 7, (x, y), dp;` declares."""

import re

from ..core import limits
from ..core.formulas.reading import Declaration
from ..core.formulas.tokens import NAME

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
    """Return what a token of the kind "declaration" says.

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

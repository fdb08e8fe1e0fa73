"""Numbers as other systems write them: 0.5d0, 0.5f, 1_000, 2.5 E-5 and 2*^3."""

import re
from collections.abc import Iterator
from itertools import pairwise

from ..core.formulas.syntax import Syntax
from ..core.formulas.tokens import tokenize
from .dialects import FORTRAN, MATLAB, MAXIMA, PYTHON, C
from .file import File
from .lexer import Lexer, Row, tokens_at

_SUFFIXED = re.compile(r"([\d.]+(?:[eE][-+]?\d+)?)(?:(_\w+|f32|f64)|([dDfFLijbq])([-+]?\d+)?)")


def _power_of_ten(lexer: Lexer, match: re.Match[str]) -> list[Syntax] | None:
    """Read PARI's 2.5 E-5, unless that E is a name."""
    is_name = lexer.file.context.shows(r"(?<![\d.] )\bE\b(?!\^)")
    if is_name or lexer.file.declared.find(f"E{match['exponent']}"):
        return None
    return [lexer.token("number", match, f"{match['digits']}E{match['exponent']}")]


def _in_one_piece(lexer: Lexer, match: re.Match[str]) -> list[Syntax]:
    """Read Mathematica's 1.5`20.*^-3, and a number that Maple has broken with a backslash."""
    digits = re.sub(r"`[\d.]*|[\\\s*]", "", match[0])
    return [lexer.token("number", match, digits.replace("^", "E"))]


ROWS: list[Row] = [
    (r"(?<![\w.])(?P<digits>\d+\.\d*) E(?P<exponent>-?\d+)(?![\w.])", _power_of_ten),
    (r"(?<![\w.])\d+(?:\.\d*)?(?:`[\d.]*)?\*\^-?\d+", _in_one_piece),
    (r"(?<![\w.])\d+(?:\\\s+\d+)*(?:(?:\\\s+)?\.\d*)?(?:\\\s+\d+)+(?:\.\d*)?", _in_one_piece),
    (r"(?<![\w.])(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
     r"(?:[dDfbq][-+]?\d+|[fFLij]|_\w+)\b(?![('])", "suffixed"),
]  # fmt: skip


def without_suffixes(file: File, tokens: list[Syntax]) -> Iterator[Syntax]:
    """Yield the tokens with the value of each 1.5d-3 or 0.5f, or else with its two factors."""
    names = {a.text for a, b in pairwise(tokens) if a.kind == "name" and b.kind not in ("(", "=")}
    names.update(token.text for token in tokens[-1:])
    for token in tokens:
        yield from _number(file, token, names) if token.kind == "suffixed" else [token]


def _number(file: File, token: Syntax, names: set[str]) -> list[Syntax]:
    suffixed = _SUFFIXED.fullmatch(token.text)
    assert suffixed
    digits, kind, letter, exponent = suffixed.groups("")
    dialect, text = file.dialect, token.text
    if kind[1:2].isdigit() and dialect is not FORTRAN:
        if not re.fullmatch(r"[\d._]+", text):
            raise token.error("this suffix of a number is not known. Remove it")
        return [token.token("number", text.replace("_", ""))]  # as in 1_000
    name = letter + exponent if exponent.isdigit() else letter  # as in 2d1 and in 2d-1
    may_be_factor = dialect not in (FORTRAN, C)
    is_name = bool(file.declared.find(name)) or (may_be_factor and name in names)
    if letter in ("i", "j") and not is_name and dialect in (PYTHON, MATLAB):
        return tokens_at(token, f"({digits}*I)")
    if letter and (is_name or not _is_suffix(file, digits, letter)):
        if exponent and not is_name and (letter in "dD" or "." in digits):
            file.note(token, f"{text} is read with a name {name}. For a power of ten, write e")
        return tokenize(file, token.start, token.end)
    number = f"{digits}e{exponent}" if exponent else digits
    if exponent and "e" in digits.lower():
        raise token.error("this number has two exponents. For a product, write *")
    if not dialect.is_code:
        file.note(token, f"{text} is read as the number {number}. For a product, write *")
    return [token.token("number", number)]


def _is_suffix(file: File, digits: str, letter: str) -> bool:
    """Tell whether a letter after a number is more likely a part of it than a factor."""
    if letter in "dDfF" and not file.dialect.is_code:
        return "." in digits or (letter in "dD" and bool(file.context.shows(r"\*\*")))
    if letter == "b":
        return file.dialect is MAXIMA
    if letter == "q":
        return file.dialect is FORTRAN
    return file.dialect.is_code and letter not in "ij"

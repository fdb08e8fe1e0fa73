"""Where a program would round: 1/2 is 0 in C and Fortran, and an integer n = 2.5 is 2."""

from __future__ import annotations

import re
from itertools import accumulate, pairwise

from ..core.formulas.tokens import CLOSING, OPENING, Token
from .dialects import FORTRAN, PLAIN
from .editing import ENDS_OPERAND, Editor
from .source import Source

_LIKE_C = r"pow\(|\b(\w+)\*\1\b.{0,200};"
#: In C and Rust: an argument that is an integer, and a name that takes its type from one.
_INTEGER_NAME = re.compile(
    r"[(,] *(?:const +)?(?:int|long|unsigned|size_t) +(\w+)"
    r"|(?:#define|\bauto|\blet(?: +mut)?) +(\w+)[ \t=(]+-?\d+\)?[ \t]*(?:;|$|/[/*])",
    re.MULTILINE,
)
_IMPLICIT = re.compile(r"(?im)^ *implicit +(\w+)(?:.*\(([a-z, -]+)\))?")
_TYPED_FUNCTION = re.compile(
    r"(?im)^[ \w]*\b(?:real|double|complex)\b.*\bfunction +(\w+)(?:.*result *\( *(\w+))?"
)


def check_integers(source: Source, tokens: list[Token]) -> None:
    """Refuse what is rounded, and say how it is read where that is not certain."""
    text, dialect = source.text, source.dialect
    if not (dialect.divides_whole or (dialect is PLAIN and "^" not in text)):
        return
    has_powers = "^" in text or ("**" in text and not dialect.divides_whole)
    if dialect is PLAIN and (has_powers or not re.search(_LIKE_C, text)):
        return
    integers = {name for name, is_integer in source.is_integer.items() if is_integer}
    integers.update(argument or name for argument, name in _INTEGER_NAME.findall(text))
    if token := _rounding(tokens, integers):
        if has_powers or dialect is PLAIN:
            source.note(token, "integers are divided exactly here. In C or Fortran, 1/2 would be 0")
            return
        if token.text == "=":
            raise source.error(token, f"{dialect.name} rounds this to an integer. Declare a real")
        reason = f"{dialect.name} drops the remainder when it divides integers, so 1/2 is 0"
        raise source.error(token, f"{reason}. For a half, write 1.0/2")
    implicit = _implicit_integers(source, tokens) if dialect is FORTRAN else set()
    if implicit and (token := _rounding(tokens, integers | implicit)):
        uses = (t for t in tokens if t.text in implicit)
        name = min(uses, key=lambda use: abs(use.position - token.position)).text
        rule = f"Fortran takes {name} for an integer by its first letter, and rounds here"
        has_all_declarations = not re.search(r"(?im)^ *use\b", text)
        if has_all_declarations and any(t.kind == "routine" for t in tokens):
            raise source.error(token, f"{rule}. Declare it as real, or write the whole number")
        source.note(token, f"{name} is read as real. If it is not declared so, {rule}")


def _implicit_integers(source: Source, tokens: list[Token]) -> set[str]:
    """Return the names without a declaration that start with i to n, or as `implicit` says."""
    initials = set("ijklmn")
    for kind, ranges in _IMPLICIT.findall(source.text.lower()):
        if kind == "none":
            return set()
        for first, last in re.findall(r"([a-z])(?: *- *([a-z]))?", ranges):
            letters = set(map(chr, range(ord(first), ord(last or first) + 1)))
            initials = initials | letters if kind == "integer" else initials - letters
    names = {a.text for a, b in pairwise(tokens) if a.kind == "name" and b.kind != "("}
    names = names.difference(["kind"], source.is_integer, *_TYPED_FUNCTION.findall(source.text))
    return {name for name in names if name[0].lower() in initials}


def _rounding(tokens: list[Token], integers: set[str]) -> Token | None:
    """Return the first operator at which a program would cut a value down to an integer."""
    at = Editor(tokens)
    are_real = (
        token.kind in ("number", "name", "cast")
        and not (token.text.isdigit() or token.text in integers)
        for token in tokens
    )
    reals_before = [0, *accumulate(are_real)]

    def is_whole(first: int, last: int) -> bool:
        return reals_before[min(last + 1, len(tokens))] == reals_before[first]

    terms = [0]  # where the current term starts, in each open bracket
    assignment = None  # the = of the current statement, if it is to an integer
    for k, token in enumerate(tokens):
        kind = token.kind
        if assignment and not is_whole(k, k):
            return assignment
        if kind in OPENING:
            terms.append(k)
        elif kind in CLOSING and len(terms) > 1:
            terms.pop()
        elif kind == "/" and is_whole(terms[-1], k) and is_whole(k, at.factor_end(k)):
            return token
        elif kind == "^" and (at[k + 1].kind == "-" or at[k + 1].kind + at[k + 2].kind == "(-"):
            if is_whole(at.opening.get(k - 1, k) - 1, at.factor_end(k)):
                return token
        elif kind in ("=", ",", ";", "newline"):
            terms[-1] = k
            assignment = token if kind == "=" and at[k - 1].text in integers else None
            if assignment and token.text == "/=":
                return token
        elif kind in "+-" and at[k - 1].kind in ENDS_OPERAND:
            terms[-1] = k
    return None

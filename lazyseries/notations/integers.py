"""Where a program's arithmetic is not that of a formula: 1/2 is 0 in C, and n = 2.5 makes n 2."""

import re
from collections.abc import Collection, Sequence

from ..core.formulas.syntax import Formula, Syntax
from .dialects import FORTRAN, MATLAB, PLAIN
from .file import File

_LIKE_C = r"pow\(|\b(\w+)\*\1\b.{0,200};"
#: In C and Rust: an argument that is an integer, and a name that takes its type from one.
_INTEGER_NAME = re.compile(
    r"[(,] *(?:const +)?(?:int|long|unsigned|size_t) +(\w+)"
    r"|(?:#define|\bauto|\blet(?: +mut)?) +(\w+)[ \t=(]+-?\d+\)?[ \t]*(?:;|$)",
    re.MULTILINE,
)
_IMPLICIT = re.compile(r"(?im)^ *implicit +(\w+)(?:.*\(([a-z, -]+)\))?")
_TYPED_FUNCTION = re.compile(
    r"(?im)^[ \w]*\b(?:real|double|complex)\b.*\bfunction +(\w+)(?:.*result *\( *(\w+))?"
)


def check_precedence(file: File, formulas: Sequence[Formula]) -> None:
    """Refuse the chains that MATLAB and Julia group in another way than we do."""
    for node in (node for formula in formulas if file.dialect.has_rows for node in formula.nodes):
        match node:
            case Syntax("/", "//", (Syntax("/", "/") as first, _)):
                raise first.error("in Julia, a/b//c is a/(b//c). Add the brackets")
            case Syntax("^", _, (_, Syntax("^") | Syntax("negate", _, (Syntax("^"),)))):
                if file.dialect is MATLAB:
                    raise node.error("in MATLAB, a^b^c is (a^b)^c. Add the brackets")


def check_integers(file: File, formulas: Sequence[Formula], types: dict[str, str]) -> None:
    """Refuse what is rounded, and say how it is read where that is not certain.

    `types` has the kind of the declaration of each name that has one.
    """
    text, dialect = file.bare, file.dialect
    has_powers = "^" in text or ("**" in text and not dialect.divides_whole)
    may_be_c = dialect is PLAIN and not has_powers and re.search(_LIKE_C, text)
    if not (dialect.divides_whole or may_be_c):
        return
    integers = {name for name, kind in types.items() if kind == "integer"}
    integers.update(argument or name for argument, name in _INTEGER_NAME.findall(text))
    if place := _rounding(formulas, integers):
        if has_powers or may_be_c:
            file.note(place, "integers are divided exactly here. In C or Fortran, 1/2 would be 0")
            return
        if place.text == "=":
            raise place.error(f"{dialect.name} rounds this to an integer. Declare a real")
        reason = f"{dialect.name} drops the remainder when it divides integers, so 1/2 is 0"
        raise place.error(f"{reason}. For a half, write 1.0/2")
    implicit = _implicit_integers(text, formulas, types) if dialect is FORTRAN else set()
    if implicit and (place := _rounding(formulas, integers | implicit)):
        uses = (name for formula in formulas for name in formula.names if name.text in implicit)
        name = min(uses, key=lambda use: abs(use.start - place.start)).text
        rule = f"Fortran takes {name} for an integer by its first letter, and rounds here"
        has_routine = any(formula.syntax.kind == "routine" for formula in formulas)
        if has_routine and not re.search(r"(?im)^ *use\b", text):  # so all declarations are here
            raise place.error(f"{rule}. Declare it as real, or write the whole number")
        file.note(place, f"{name} is read as real. If it is not declared so, {rule}")


def _implicit_integers(text: str, formulas: Sequence[Formula], typed: Collection[str]) -> set[str]:
    """Return the names without a declaration that start with i to n, or as `implicit` says."""
    initials = set("ijklmn")
    for kind, ranges in _IMPLICIT.findall(text.lower()):
        if kind == "none":
            return set()
        for first, last in re.findall(r"([a-z])(?: *- *([a-z]))?", ranges):
            letters = set(map(chr, range(ord(first), ord(last or first) + 1)))
            initials = initials | letters if kind == "integer" else initials - letters
    names = {name for formula in formulas for name in formula.alone}
    names = names.difference(["kind"], typed, *_TYPED_FUNCTION.findall(text))
    return {name for name in names if name[0].lower() in initials}


def _rounding(formulas: Sequence[Formula], integers: set[str]) -> Syntax | None:
    """Return the first operator at which a program would cut a value down to an integer."""
    whole: set[Syntax] = set()
    for node in (node for formula in formulas for node in formula.nodes):
        kind, operands = node.kind, node.operands
        if kind == "=" and operands[0].text in integers:
            if node.text == "/=" or operands[1] not in whole:
                return node
        elif not operands:
            if node.written().isdigit() or node.text in integers:
                whole.add(node)
        elif kind != "cast" and whole.issuperset(operands):
            if kind == "/" or (kind == "^" and operands[1].written().lstrip("( ")[0] == "-"):
                return node
            whole.add(node)
    return None

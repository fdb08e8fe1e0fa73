"""Texts that are one formula each, as Python reads them before it tries them as files.

No notation of another system applies: `x -- theta` is a sum here, and in a file x and a comment.
"""

import re
from collections.abc import Collection, Sequence

from ..core.errors import brief
from ..core.formulas.operators import with_operators
from ..core.formulas.signatures import Signatures
from ..core.formulas.tokens import OPENING, Formula, Token, tokenize
from ..core.formulas.vocabulary import GREEK, Vocabulary, find_variables, plain
from .equations import read_equations
from .plain import PlainSource
from .roles import Definition, Reading
from .statements import Statement

#: Two operands on two lines, with no operator between them.
_SECOND_FORMULA = re.compile(r"[\w)\]}][ \t\r]*\n\s*[\w(\[{]")
_NOTHING = Token("end", "", 0)


def may_be_whole(text: str, has_equations: bool) -> bool:
    """Tell whether a text is worth trying as one formula."""
    return (has_equations or "=" not in text) and not _SECOND_FORMULA.search(text)


def whole_reading(
    texts: Sequence[str],
    signatures: Signatures,
    given: Sequence[str],
    constants: Collection[str],
    unknowns: Sequence[str],
) -> Reading:
    """Return the texts as formulas, or as equations if there are unknowns.

    >>> whole_reading(["x -- theta"], Signatures(()), (), (), ()).variables
    ['theta', 'x']
    """
    declared = {*given, *constants, *unknowns}
    statements = [
        Statement(PlainSource(text, signatures), with_operators(list(tokenize(text)), declared))
        for text in texts
    ]
    if unknowns:
        return read_equations(statements, unknowns, given, constants, signatures)
    formulas = [Formula(s.source.text, s.tokens) for s in statements]
    variables = list(given) or find_variables(formulas, signatures, constants)
    definitions = [Definition(formula, None, k) for k, formula in enumerate(formulas)]
    return Reading(variables, definitions, is_sorted=not given)


def has_false_variables(reading: Reading, declared: Collection[str]) -> bool:
    """Tell whether a name was found only where it is a notation, as in cbrt(x) or 0.5d0."""
    found = Vocabulary(name for name in reading.variables if name not in declared)
    unproven = set(found.names)
    for _, tokens in reading.formulas:
        padded = [_NOTHING, *tokens, _NOTHING]
        for before, token, after in zip(padded, tokens, padded[2:], strict=False):
            if not unproven:
                return False
            if token.kind == "name" and not _is_notation(before, token, after):
                unproven.discard(found.find(token.text) or "")
    return bool(unproven)


def _is_notation(before: Token, name: Token, after: Token) -> bool:
    if before.kind == "number" and before.position + len(before.text) == name.position:
        is_exponent = "." in before.text and re.fullmatch(r"[dD]\d+", name.text)
        if is_exponent or name.text.startswith("_"):
            return True
    stem = plain(name.text).rstrip("0123456789_")
    is_letter = len(stem) == 1 or stem in GREEK.values()
    is_subscripted = name.text.endswith("_") and after.kind == "{"
    return is_subscripted or (after.kind in OPENING and not is_letter)


def doubts_of_whole(whole: Reading, as_file: Reading, doubts: list[str]) -> list[str]:
    """Return what to say of formulas, given their reading as a file and the doubts about that."""
    names, other_names = _operands(whole, "name"), _operands(as_file, "name")
    if names == other_names:
        numbers, other_numbers = _operands(whole, "number"), _operands(as_file, "number")
        if numbers == other_numbers or not doubts:  # exp(1)^x is exp(x), beyond doubt
            return doubts
    if not as_file.count:
        return []
    other = "; ".join(" ".join(map(_written, formula.tokens)) for formula in as_file.formulas)
    return [
        f"this is read as plain arithmetic in {brief(', '.join(whole.variables))}, and not as "
        f'"{brief(other, 60)}", which it is in the notation of another system. To confirm that, '
        "write each product with * and name the variables with --vars"
    ]


def _written(token: Token) -> str:
    return token.text if token.kind in ("name", "number", "raised") else token.kind


def _operands(reading: Reading, kind: str) -> list[list[str]]:
    return [[plain(t.text) for t in tokens if t.kind == kind] for _, tokens in reading.formulas]

"""Texts that no notation of another system can change. They are read without loading those."""

import re
from collections.abc import Collection, Sequence

from ..core.errors import ParseError
from ..core.formulas.functions.table import SIGNATURES
from ..core.formulas.parser import formula_of
from ..core.formulas.syntax import Formula
from ..core.formulas.vocabulary import GREEK

#: What may be a notation.
_SIGNS = re.compile(
    r"[^-+*/^()\w. =,!\]−·×](?<![(,]\[)(?<!, \[)"  # another character, or a [ that is no argument
    r"|\A |--|\*\^| !"
    r"|\.(?!\d)|\d ?[dDfFLijbq_E]"  # a number with a suffix, or that of an item
    r"|\((?<!\w\()(?:\d[\d.]*[a-z]?|[a-h])\)"  # the number of an equation
)
#: With unknowns: a power before a bracket as in y^2(x), and the value of a derivative.
_SIGNS_OF_CALLS = re.compile(r"(?:(?:\^|\*\*)[-+( ]*\w+\)?|\^\([^()]*\)|[²³⁴]|,[\w ]+\)) *\(")
_LETTER = re.compile(r"[^\W\d_](?:_?[0-9₀-₉]+)?")


def plain_formulas(
    texts: Sequence[str], declared: Collection[str], unknowns: Sequence[str]
) -> list[Formula] | None:
    """Return the syntax of texts that have only numbers, operators, letters and our functions.

    >>> [bool(plain_formulas([text], (), ())) for text in ("2x(1 + sin(y))", "x(2)", "x + M_PI")]
    [True, False, False]
    """
    texts = [text.removesuffix("\n") for text in texts]
    if any(_has_signs(text, unknowns) for text in texts):
        return None
    try:
        formulas = [formula_of(text, declared) for text in texts]
    except ParseError:
        return None
    return formulas if all(_has_plain_names(formula, declared) for formula in formulas) else None


def is_plain(formula: Formula, declared: Collection[str], unknowns: Sequence[str]) -> bool:
    """Tell whether a formula is from such a text, but for its comments."""
    text = formula.syntax.source.bare.strip("\n")
    return not _has_signs(text, unknowns) and _has_plain_names(formula, declared)


def _has_signs(text: str, unknowns: Sequence[str]) -> bool:
    return bool(_SIGNS.search(text) or (unknowns and _SIGNS_OF_CALLS.search(text)))


def _has_plain_names(formula: Formula, declared: Collection[str]) -> bool:
    for head, bracket in (call.operands for call in formula.calls):
        is_index = head.text == "S" or [item.kind for item in bracket.operands] == ["number"]
        if is_index and head.text not in declared and not _is_function(head.text):
            return False
    known = {*declared, *(formula.spellings if formula.syntax.kind == "=" else ())}
    for name in formula.spellings.keys() - {*declared, *GREEK.values(), *SIGNATURES.constants}:
        may_be_power = len(name) > 1 and name[0] in known  # as Singular's x2
        is_letter = _LETTER.fullmatch(name) and not may_be_power
        if not is_letter and (name in formula.alone or not _is_function(name)):
            return False
    return True


def _is_function(name: str) -> bool:
    return name != "Log" and SIGNATURES.called(name, is_call=True) is not None

"""What to say of a reading that the user may not have meant."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain

from ..core.errors import brief
from ..core.formulas.functions.table import SIGNATURES
from ..core.formulas.printing import tree_text
from ..core.formulas.reading import Caller, Reading
from ..core.formulas.syntax import Formula, Syntax, has_one_term
from ..core.formulas.tree import Tree
from ..core.formulas.vocabulary import GREEK, Vocabulary, plain


def _standing_alone(formula: Formula) -> Iterator[str]:
    """Yield the names that are, but for numbers, a whole term or the factor of a bracket."""
    sums = (node for node in reversed(formula.nodes) if node.kind in ("+", "bracket"))
    for term in chain([formula.syntax], (term for node in sums for term in node.operands)):
        while term.kind in ("subtract", "negate", "*", "/", "beside", "call"):
            factors = [part for part in term.operands if not _is_number(part)]
            if not factors or (len(factors) > 1 and factors[1].kind != "bracket"):
                break
            term = factors[0]
        if term.kind == "name":
            yield term.text


def _is_number(node: Syntax) -> bool:
    parts = node.operands if node.kind in ("/", "negate") else [node]
    return all(part.kind == "number" for part in parts)


def leading_names(reading: Reading) -> list[Iterator[str]]:
    """Return for each coordinate the variables whose image it may be: x, for x + k*y^2."""
    names = Vocabulary(reading.variables)
    coordinates = {d.place: d.formula for d in reading.definitions if d.place is not None}
    found = (_standing_alone(coordinates[place]) for place in sorted(coordinates))
    return [filter(None, map(names.find, spellings)) for spellings in found]


def doubts_of_order(reading: Reading, caller: Caller) -> list[str]:
    """Give the order of the variables, if they were sorted and the formulas suggest another."""
    if not reading.is_sorted or reading.count != len(reading.variables):
        return []
    pairs = zip(reading.variables, leading_names(reading), strict=True)
    if all(name in found for name, found in pairs) or not all(map(any, leading_names(reading))):
        return []
    return [
        f"the variables are taken in the order {brief(', '.join(reading.variables), 200)}, which "
        f"the formulas do not follow. For another order, use {caller.option('variables')}"
    ]


def doubts_of_calls(reading: Reading, names: Vocabulary, declared: Iterable[str]) -> Iterator[str]:
    """Name what is read as a factor but looks like a function.

    It stands only before brackets, and is a word or has a single term in its bracket.
    """
    alone = {run for formula in reading.formulas for run in formula.alone}
    settled = {*declared, *alone, *(name for run in alone for name in names.factors(run))}
    for head, bracket in (call.operands for formula in reading.formulas for call in formula.calls):
        name = names.find(head.text)
        if (name or head.text) in settled:
            continue
        factors = [name] if name else next(iter(names.readings(head.text, is_call=True)), [])
        # xy(1 - x) is plainly a product, and airy(1 - x) is not.
        is_word = re.match(r"[^\W\d_]{2}" if name else r"[^\W\d_]{3}", plain(head.text))
        if factors and factors[-1] in names.names and (is_word or has_one_term(bracket)):
            settled.add(name or head.text)
            word, product = brief(head.text), brief("*".join(factors))
            yield head.doubt(
                f"{word} is no function that is known, so {word}(...) is read as the product "
                f"{product}*(...). If that is meant, write the *"
            )


def doubt_of_notation(reading: Reading, other: Sequence[Tree], caller: Caller) -> str:
    """Say that texts are read as plain formulas, though as files they would be `other`."""
    return (
        f"this is read as plain arithmetic in {brief(', '.join(reading.variables))}, and not as "
        f'"{brief("; ".join(map(tree_text, other)))}", which it is in the notation of another '
        "system. To confirm that, write each product with * and name the variables with "
        f"{caller.option('variables')}"
    )


def doubts_of_runs(variables: Sequence[str], declared: Collection[str]) -> Iterator[str]:
    """Name the variables that could be products with a constant.

    >>> list(doubts_of_runs(["x", "xpi", "spin"], ()))
    ['xpi is read as one variable. For a product, write x*pi']
    """
    constants = SIGNATURES.constants
    for name in variables:
        if name not in declared and any(constant in name for constant in constants):
            others = Vocabulary(other for other in (*variables, *constants) if other != name)
            for factors in others.readings(name)[:1]:
                if len(factors) > 1:
                    product = brief("*".join(factors))
                    yield f"{brief(name)} is read as one variable. For a product, write {product}"


def has_false_variables(reading: Reading, declared: Collection[str]) -> bool:
    """Tell whether a name was found only where it is a notation, as in cbrt(x) or 0.5d0."""
    found = Vocabulary(name for name in reading.variables if name not in declared)
    unproven = set(found.names)
    for formula in reading.formulas:
        for name in formula.names:
            if not unproven:
                return False
            if not _is_notation(name, formula):
                unproven.discard(found.find(name.text) or "")
    return bool(unproven)


def _is_notation(name: Syntax, formula: Formula) -> bool:
    before = name.source.bare[max(0, name.start - 40) : name.start]
    if re.fullmatch(r"[dD]\d+", name.text) and re.search(r"\.\d*\Z", before):
        return True
    if name.text.startswith("_") and re.search(r"[\d.]\Z", before):
        return True
    stem = plain(name.text).rstrip("0123456789_")
    is_letter = len(stem) == 1 or stem in GREEK.values()
    return name.text not in formula.alone and (name.text.endswith("_") or not is_letter)

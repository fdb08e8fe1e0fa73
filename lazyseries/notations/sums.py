"""A name with the index of its sum: sum(b_k*x^k, k, 2, 3) is b2*x^2 + b3*x^3."""

import re
from collections.abc import Collection
from functools import partial

from ..core import limits
from ..core.formulas.syntax import Formula, Syntax, nodes, rewritten
from ..core.formulas.tree import REPEATED
from .helpers import with_runs_cut


def written_out(line: Formula, declared: Collection[str]) -> Formula:
    """Return a line in which each sum or product that has such names is written term by term."""
    if not line.indices:
        return line
    return Formula(rewritten(line.syntax, partial(_written_out, declared)))


def _stem(node: Syntax, index: str, declared: Collection[str]) -> str | None:
    """Return the b of b_k or of b[k]."""
    match node:
        case Syntax("call", _, (Syntax("name", stem), Syntax("bracket", "[", (k,)))):
            is_letter = len(stem) == 1 and stem not in declared
            if is_letter and k.operands and {*Formula(k).spellings, *Formula(k).indices} == {index}:
                raise node.error(f"a subscript must be the index alone, as in {stem}[{index}]")
            return stem if is_letter and k.text == index else None
        case Syntax("name", name) if name not in declared:
            stem, _, subscript = name.rpartition("_")
            if stem and subscript == index:
                return stem
            if stem and len(subscript) == 2 and index in subscript:
                raise node.error(f"a subscript must be the index alone, as in {stem}_{index}")
    return None


def _written_out(declared: Collection[str], node: Syntax) -> Syntax:
    match node:
        case Syntax("call", _, (head, Syntax(_, _, (body, Syntax("index", k), first, last)))):
            stems = {part: stem for part in nodes(body) if (stem := _stem(part, k, declared))}
        case _:
            return node
    if not stems or head.text not in REPEATED:
        return node
    starts = {part.span()[0] for part in stems}
    for name in stems:
        definitions = re.finditer(rf"{re.escape(name.written())} *:?=", name.source.bare)
        for start in {match.start() for match in definitions} - starts:
            reason = f"{name.written()} cannot be defined for each {k}. Put its formula there"
            raise name.source.error(start, reason)
    if not all(re.fullmatch(r"\d{1,9}", end.text) for end in (first, last)):
        name = next(iter(stems))
        raise name.error(
            f"{name.written()} is another name for each {k}, so the limits of its {head.text} must "
            "be whole numbers from 0 on. Write the first terms out, and add + O(x^n)"
        )
    values = range(int(first.text), int(last.text) + 1)
    limits.require(len(values) * len(nodes(body)), 10 * limits.SUM_TERMS, "the length of a sum")
    places = {(part.kind, part.start, part.text): stem for part, stem in stems.items()}
    body = with_runs_cut(Formula(body), [k], declared)

    def term(value: str, part: Syntax) -> Syntax:
        if stem := places.get((part.kind, part.start, part.text)):
            return part.token("name", f"{stem}[{value}]" if part.operands else stem + value)
        is_index = part.kind in ("index", "name") and part.text == k
        return part.token("number", value) if is_index else part

    terms = [rewritten(body, partial(term, str(value))) for value in values]
    operator, empty = ("+", "0") if head.text == "sum" else ("*", "1")
    return head.node("bracket", head.node(operator, head.token("number", empty), *terms))

"""A name with the index of its sum: sum(b_k*x^k, k, 2, 3) is b2*x^2 + b3*x^3.

If a line gives b_k a formula, it is a helper with the argument k.
"""

import re
from collections.abc import Collection
from functools import partial

from ..core import limits
from ..core.formulas.syntax import Formula, Syntax, nodes, rewritten
from ..core.formulas.tree import REPEATED
from .helpers import with_runs_cut


def written_out(lines: list[Formula], declared: Collection[str]) -> list[Formula]:
    """Return lines in which each sum or product that has such names is written term by term."""
    if not (indices := sorted({k for line in lines for k in line.indices})):
        return lines
    labels = [node.operands[0] for line in lines for node in line.nodes if node.kind == "="]
    found = {label: (b, k) for label in labels for k in indices if (b := _stem(label, k, declared))}
    parts = (n for line in lines if found and line.indices for n in line.nodes if n not in found)
    used = {_stem(part, k, declared) for part in parts for k in indices}
    helpers = {b: f"{b}_{k}" for b, k in found.values() if b in used}

    def rule(node: Syntax) -> Syntax:
        b, k = found.get(node, ("", ""))
        if b in helpers:
            return node.call(helpers[b], node.token("name", k))
        return _written_out(declared, helpers, node)

    return [Formula(rewritten(a.syntax, rule)) if a.indices or helpers else a for a in lines]


def _stem(node: Syntax, index: str, declared: Collection[str]) -> str | None:
    """Return the b of b_k or of b[k]."""
    match node:
        case Syntax("call", _, (Syntax("name", stem), Syntax("bracket", "[", (k,)))):
            is_letter = len(stem) == 1 and stem not in declared
            if is_letter and k.operands and _names_in(Formula(k)) == {index}:
                raise node.error(f"a subscript must be the index alone, as in {stem}[{index}]")
            return stem if is_letter and k.text == index else None
        case Syntax("name", name) if name not in declared:
            stem, _, subscript = name.rpartition("_")
            if stem and subscript == index:
                return stem
            if stem and len(subscript) == 2 and index in subscript:
                raise node.error(f"a subscript must be the index alone, as in {stem}_{index}")
    return None


def _names_in(formula: Formula) -> set[str]:
    return {*formula.spellings, *formula.indices}


def _written_out(declared: Collection[str], helpers: dict[str, str], node: Syntax) -> Syntax:
    match node:
        case Syntax("call", _, (head, Syntax(_, _, (body, Syntax("index", k), first, last)))):
            stems = {part: stem for part in nodes(body) if (stem := _stem(part, k, declared))}
        case _:
            return node
    if not stems or head.text not in REPEATED:
        return node
    if called := {part: helpers[stem] for part, stem in stems.items() if stem in helpers}:
        calls = {part: part.call(f, part.token("index", k)) for part, f in called.items()}
        node = rewritten(node, lambda part: calls.get(part, part))
        return _written_out({*declared, *called.values()}, {}, node)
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

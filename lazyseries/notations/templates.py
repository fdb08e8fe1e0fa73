"""Pieces of syntax that stand for a notation, in its place."""

from collections.abc import Mapping
from functools import cache

from ..core.formulas.parser import formula_of
from ..core.formulas.syntax import Syntax, rewritten

_parsed = cache(formula_of)


def substituted(syntax: Syntax, images: Mapping[str, Syntax]) -> Syntax:
    """Return a formula with others, in brackets, for some names."""

    def image(node: Syntax) -> Syntax:
        is_replaced = node.kind == "name" and node.text in images
        return node.node("bracket", images[node.text]) if is_replaced else node

    return rewritten(syntax, image)


def formula_at(place: Syntax, text: str, *arguments: Syntax) -> Syntax:
    """Return a formula of ours in the place of a node, with arguments for u, v and w."""
    ours = _parsed(text).syntax
    moved = rewritten(ours, lambda n: place.token(n.kind, n.text).with_operands(*n.operands))
    return place.node("bracket", substituted(moved, dict(zip("uvw", arguments, strict=False))))


def inside(node: Syntax, bracket: str) -> Syntax:
    """Return the one item in a bracket of some kind, or else the node itself."""
    return node.operands[0] if node.text == bracket and len(node.operands) == 1 else node

"""Unknowns that are written as functions: which their variables are, and one form for their uses.

With the variables t and u, F(t, u) becomes F, and G'(t^2) becomes diff(G, t) called at (t^2, u).
Equations in which no call and no derivative is left are plain ones.
"""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from ..core.errors import InputError, brief
from ..core.formulas.printing import tree_text
from ..core.formulas.tree import Name, Operation, Tree, fold, names_in, nodes, rewritten
from ..core.formulas.vocabulary import in_natural_order
from ..series.reversion import reverts_in
from .partial_derivatives import without_partial_derivatives

#: Where nothing names the variable, it is the first of these that is written.
_USUAL = ("x", "t", "z")
_CALCULUS = ("call", "prime", "diff", "integral", "revert")
AT_A_POLE = "Write y = x*w or y = w/x into the equation, and solve for w."


class Functions(NamedTuple):
    """Equations in which each call has an argument for each variable."""

    trees: list[Tree]
    variables: list[str]
    #: By unknown, the variables that it depends on.
    arguments: dict[str, tuple[str, ...]]


def is_functional(trees: Sequence[Tree]) -> bool:
    """Tell whether equations need more than the plain values of their unknowns."""
    return any(isinstance(node, Operation) and node.name in _CALCULUS for node in nodes(trees))


def unknown_of(function: Tree) -> tuple[str, int]:
    """Return the unknown in y or in one of its derivatives, and the order of that."""
    order = 0
    while isinstance(function, Operation) and function.name in ("prime", "diff"):
        function, order = function.operands[0], order + 1
    return function.name if isinstance(function, Name) else "", order


def order_in(trees: Sequence[Tree], unknown: str) -> int:
    """Return how often an unknown is differentiated at most, as twice in diff(x*y', x)."""

    def step(node: Tree, orders: list[int | None]) -> int | None:
        if isinstance(node, Name):
            return 0 if node.name == unknown else None
        order = max((n for n in orders if n is not None), default=None)
        if order is not None and isinstance(node, Operation) and node.name == "diff":
            return order + 1
        return order

    return max((n or 0 for n in fold(trees, step)), default=0)


def calls_in(trees: Sequence[Tree]) -> Iterator[Operation]:
    """Yield the calls of unknowns."""
    return (node for node in nodes(trees) if isinstance(node, Operation) and node.name == "call")


def uncalled(node: Tree) -> Tree:
    """Return an unknown for a call of it, which has the same value at the point."""
    return node.operands[0] if isinstance(node, Operation) and node.name == "call" else node


def as_functions(
    trees: Sequence[Tree],
    letters: Sequence[str],
    unknowns: Sequence[str],
    taken: Collection[str],
    stated: Sequence[str] | None,
) -> Functions:
    """Return the equations in the variables that are `stated`, or else that they show.

    `letters` are the names that may be variables, and `taken` all that are in use.
    """
    points = set() if stated else _points(trees, unknowns)
    letters = [x for x in letters if x not in points]
    calls = [(unknown_of(call.operands[0])[0], call.operands[1:]) for call in calls_in(trees)]
    arguments: dict[str, tuple[str, ...]] = {}
    for unknown, given in calls:
        names = tuple(a.name for a in given if isinstance(a, Name) and a.name in letters)
        if len(set(names)) == len(given):
            arguments.setdefault(unknown, names)
    found = {x for names in arguments.values() for x in names}
    for node in nodes(trees):
        if isinstance(node, Operation) and node.name in ("diff", "integral"):
            found |= names_in(node.operands[1:2]) & set(letters)
    inside = [a for _, given in calls for a in given]
    candidates = [
        *(a.name for a in inside if isinstance(a, Name) and a.name in letters),
        *(x for x in (*_USUAL, *letters) if x in letters and x in names_in(inside)),
        *(x for x in _USUAL if x in letters),
        *(letters if reverts_in(trees) else ()),
        *(x for x in (*_USUAL, "x_") if x not in taken),
    ]
    needed = max((len(given) for _, given in calls), default=1)
    found.update(stated or ())
    for x in candidates:
        if len(found) < needed:
            found.add(x)
    variables = [x for x in letters if x in found] + in_natural_order(found - set(letters))
    for unknown in unknowns:
        if unknown not in arguments:
            own = [given for name, given in calls if name == unknown]
            arguments[unknown] = _by_place(own, variables)
    plain = rewritten(trees, lambda node: _plain(node, variables, arguments))
    return Functions(without_partial_derivatives(plain, unknowns), variables, arguments)


def _points(trees: Sequence[Tree], unknowns: Sequence[str]) -> set[str]:
    """Return the letters such as a in y(a) = b, beside an equation in which y has no argument."""

    def outside(tree: Tree) -> set[str]:
        return {node.name for node in nodes([tree], ["call"]) if isinstance(node, Name)}

    conditions = [tree for tree in trees if outside(tree).isdisjoint(unknowns)]
    found = set()
    for tree in conditions if len(conditions) < len(trees) else ():
        match [call.operands[1:] for call in calls_in([tree])]:
            case [(Name(a),)] if a not in (*_USUAL, *outside(tree)):
                found.add(a)
    return found


def _by_place(calls: Sequence[Sequence[Tree]], variables: Sequence[str]) -> tuple[str, ...]:
    """Return the variables of an unknown that is only called in part, as in u(x, 0)."""
    placed = (pair for given in calls for pair in enumerate(given))
    named = {k: a.name for k, a in placed if isinstance(a, Name) and a.name in variables}
    others = (x for x in variables if x not in named.values())
    count = len(calls[0]) if calls else len(variables)
    return tuple(named.get(place) or next(others, variables[0]) for place in range(count))


def _plain(node: Tree, variables: Sequence[str], arguments: dict[str, tuple[str, ...]]) -> Tree:
    if not isinstance(node, Operation) or node.name not in ("prime", "call"):
        return node
    function, *given = node.operands
    unknown, _ = unknown_of(function)
    if unknown not in arguments and node.name == "call":
        raise InputError(
            f"{brief(tree_text(function))} takes no argument. For a product, write the *."
        )
    own = arguments.get(unknown, tuple(variables))
    if node.name == "prime":
        if unknown not in arguments and len(own) > 1:
            raise InputError("in several variables a prime is ambiguous. Write diff(f, x).")
        if len(own) > 1:
            raise InputError(
                f"{unknown} has the variables {', '.join(own)}, so {unknown}' is ambiguous. "
                f"Write diff({unknown}, {own[0]})."
            )
        return Operation("diff", (function, Name(own[0])))
    if len(given) != len(own):
        raise InputError(
            f"{unknown} is a function of {', '.join(own)}, but {brief(tree_text(node))} has "
            f"{len(given)} argument(s). Give it one for each variable."
        )
    if all(isinstance(a, Name) and a.name == x for a, x in zip(given, own, strict=True)):
        return function
    by_variable = dict(zip(own, given, strict=True))
    return Operation("call", (function, *(by_variable.get(x) or Name(x) for x in variables)))

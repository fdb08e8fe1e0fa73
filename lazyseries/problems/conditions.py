"""What the conditions among equations say: the point, and values such as y'(0) = 1."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import TypeAlias

from gmpy2 import mpq

from ..core.domains.base_ring import BaseRing
from ..core.domains.points import named_coordinates, read_point, side_of_infinity
from ..core.errors import InputError, brief
from ..core.formulas.printing import tree_text
from ..core.formulas.tree import Given, Name, Number, Operation, Tree, names_in, nodes
from .unknown_functions import calls_in, unknown_of

#: An unknown and the order of a derivative, which stand for the value of that at the point.
Jet: TypeAlias = tuple[str, int]


def given_values(
    variables: Sequence[str], unknowns: Sequence[str], at: object
) -> dict[str, object]:
    """Return what `at` says by name. Without names, it need not have the unknowns."""
    with suppress(InputError):
        return named_coordinates(variables, at)
    return named_coordinates([*variables, *unknowns], at)


def point_of(
    trees: Sequence[Tree],
    variables: Sequence[str],
    unknowns: Sequence[str],
    domain: BaseRing,
    given: dict[str, object],
) -> dict[str, object]:
    """Return the point: where `given` or the conditions put it, and else 0."""
    point = {x: given[x] for x in variables if x in given}
    for tree in trees:
        for x, a in _places(tree, variables, unknowns):
            if not _are_same(domain, point.setdefault(x, a), a):
                way_out = "Leave the point out, or give the condition there"
                if x not in given:
                    way_out = (
                        "Give all conditions at one of them, with parameters for those unknown"
                    )
                raise InputError(
                    f"a series is around one point, but there are two: a condition is at {x} = "
                    f"{brief(a)}, and {'the point' if x in given else 'another'} at {x} = "
                    f"{brief(point[x])}. {way_out}."
                )
    return {x: point.get(x, 0) for x in variables}


def _places(
    tree: Tree, variables: Sequence[str], unknowns: Sequence[str]
) -> Iterator[tuple[str, object]]:
    """Yield the coordinates at which a condition is. It has no plain unknown, and lacks those."""
    outside = {node.name for node in nodes([tree], ["call"]) if isinstance(node, Name)}
    calls = list(calls_in([tree]))
    for place, x in enumerate(variables, 1):
        values = [call.operands[place] for call in calls]
        indices = {n.name for n in nodes(values) if isinstance(n, Name)} - names_in([tree])
        if not (indices or (outside | names_in(values)) & {x, *unknowns}):
            for a in values:
                if names_in([a]).isdisjoint(variables):
                    yield x, a.value if isinstance(a, Given) else tree_text(a)


def _are_same(domain: BaseRing, a: object, b: object) -> bool:
    if side_of_infinity(a) or side_of_infinity(b):
        return side_of_infinity(a) == side_of_infinity(b)
    wider, values = read_point(domain, ("a", "b"), [a, b])
    return wider.agree(*values)


def stated_value(tree: Tree, varying: Sequence[str]) -> tuple[Jet, Tree] | None:
    """Return what an equation such as y'(0) = 1 is about, and the value that it gives."""
    terms = tree.operands if isinstance(tree, Operation) and tree.name == "+" else (tree,)
    held = [term for term in terms if not names_in([term]).isdisjoint(varying)]
    others = [term for term in terms if term not in held]
    match held:
        case [Operation("call", (function, *arguments))] if names_in(arguments).isdisjoint(varying):
            jet = unknown_of(function)
            if jet[1] == 0 or len(arguments) == 1:
                rest = Operation("+", (Number(mpq(0)), *others))
                return jet, Operation("negate", (rest,))
    return None

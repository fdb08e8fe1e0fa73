"""A formula as a tree. It is read once, kept, and evaluated over whatever algebra is wanted.

The tree of 2*x + sin(x) is

    Operation("+", (Operation("*", (Number(2), Name("x"))), Operation("sin", (Name("x"),))))

A helper such as r2 = x^2 + y^2 is one subtree that several others share. So nodes compare by
identity, and `fold` visits each once. It does not recurse, since trees may be very deep.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar, TypeAlias, TypeVar

from gmpy2 import mpq

Value = TypeVar("Value")


@dataclass(slots=True, eq=False)
class Number:
    """A rational number."""

    value: mpq
    operands: ClassVar[tuple[Tree, ...]] = ()


@dataclass(slots=True, eq=False)
class Name:
    """A variable, a parameter or the generator of an extension."""

    name: str
    operands: ClassVar[tuple[Tree, ...]] = ()


@dataclass(slots=True, eq=False)
class Given:
    """A constant that came as an object and has no text, for the coefficients to convert."""

    value: object
    operands: ClassVar[tuple[Tree, ...]] = ()


@dataclass(slots=True, eq=False)
class Operation:
    """An operator or a function, and what it applies to.

    "+" and "*" take two operands or more, "/" and "^" two, and "negate" one: a - b is the sum of
    a and the negation of b. "list" gathers any number, for `hypergeometric`. "O" stands for the
    unknown terms from the degree of its operands on. Any other name is that of a function, and
    a constant such as "pi" is a function without operands.

    "diff" and "integral" take a formula and a variable, and the latter may take a lower limit.
    "sum" and "product" take a term, its index, and two limits, of which "inf" is one. In
    equations, "call" applies an unknown to arguments, and "prime" is its derivative.
    "revert" takes a formula, and gets the variable as a second operand before it is evaluated.
    """

    name: str
    operands: tuple[Tree, ...]


Tree: TypeAlias = Number | Name | Given | Operation
#: A tree as plain data: for each node, its kind, what it holds, and the places of its operands.
Flat: TypeAlias = tuple[tuple[str, object, tuple[int, ...]], ...]

#: The operations whose first operand has a value only for each value of the index.
REPEATED = frozenset(["sum", "product"])


def _is_closed(node: Tree, closed: Container[str]) -> bool:
    return type(node) is Operation and node.name in closed


def nodes(roots: Iterable[Tree], closed: Container[str] = ()) -> Iterator[Tree]:
    """Yield each node once, after its operands. Those of `closed` operations are left out."""
    seen: set[Tree] = set()
    for root in roots:
        if root in seen:
            continue
        seen.add(root)
        path = [(root, iter(() if _is_closed(root, closed) else root.operands))]
        while path:
            for operand in path[-1][1]:
                if operand in seen:
                    continue
                seen.add(operand)
                if operand.operands and not _is_closed(operand, closed):
                    path.append((operand, iter(operand.operands)))
                    break
                yield operand
            else:
                yield path.pop()[0]


def fold(
    roots: Sequence[Tree], step: Callable[[Tree, list[Value]], Value], closed: Container[str] = ()
) -> list[Value]:
    """Return the values of trees, where step(node, values of its operands) is that of a node.

    >>> x = Name("x")
    >>> fold([Operation("*", (x, Operation("sin", (x,))))], lambda _, sizes: 1 + sum(sizes))
    [4]
    """
    values: dict[Tree, Value] = {}
    for node in nodes(roots, closed):
        operands = () if _is_closed(node, closed) else node.operands
        values[node] = step(node, [values[operand] for operand in operands])
    return [values[root] for root in roots]


def names_in(roots: Iterable[Tree]) -> set[str]:
    """Return the names in trees, apart from the indices of their sums."""
    found = set()
    for node in nodes(roots, REPEATED):
        if isinstance(node, Name):
            found.add(node.name)
        elif _is_closed(node, REPEATED):
            body, index, *ends = node.operands
            found |= (names_in([body]) - names_in([index])) | names_in(ends)
    return found


def rewritten(roots: Sequence[Tree], rule: Callable[[Tree], Tree]) -> list[Tree]:
    """Return the trees with rule(node) for each node, from the leaves up."""

    def step(node: Tree, operands: list[Tree]) -> Tree:
        if isinstance(node, Operation) and tuple(operands) != node.operands:
            node = Operation(node.name, tuple(operands))
        return rule(node)

    return fold(roots, step)


def substituted(tree: Tree, images: Mapping[str, Tree]) -> Tree:
    """Return a tree with other trees for some names."""
    return rewritten([tree], lambda n: images.get(n.name, n) if isinstance(n, Name) else n)[0]


def flattened(tree: Tree) -> Flat:
    """Return a tree as plain data, which pickles at any depth."""
    places = {node: place for place, node in enumerate(nodes([tree]))}
    return tuple(
        (
            type(node).__name__,
            node.value if isinstance(node, Number | Given) else node.name,
            tuple(places[operand] for operand in node.operands),
        )
        for node in places
    )


def unflattened(flat: Flat) -> Tree:
    """Undo `flattened`."""
    leaves: dict[str, Callable[..., Tree]] = {"Number": Number, "Name": Name, "Given": Given}
    made: list[Tree] = []
    for kind, content, places in flat:
        operands = tuple(made[place] for place in places)
        made.append(leaves[kind](content) if kind in leaves else Operation(str(content), operands))
    return made[-1]

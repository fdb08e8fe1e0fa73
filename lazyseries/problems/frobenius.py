"""Equations whose terms all have one power such as x^(1/2) or x^n, which is divided out.

Since diff(x^r*w, x) = x^r*(w' + r*w/x), the equation for w in y = x^r*w is one in power series.
"""

from collections.abc import Collection
from typing import NamedTuple

from gmpy2 import mpq

from ..core.formulas.printing import tree_text
from ..core.formulas.tree import REPEATED, Name, Number, Operation, Tree, fold, names_in

_ONE = Number(mpq(1))


class _Split(NamedTuple):
    """x^r * rest. The exponent is a sum of multiples of formulas, which are told apart as texts."""

    exponent: dict[str, mpq]
    rest: Tree


class _NoCommonPowerError(Exception):
    """The power stands where it cannot be taken out."""


def without_common_power(tree: Tree, x: str, varying: Collection[str]) -> Tree:
    """Return an equation without the power of x that its terms share, or else as it is."""
    try:
        exponent, rest = fold([tree], _Splitter(x, varying).step, REPEATED)[0]
    except _NoCommonPowerError:
        return tree
    return rest if exponent else tree


def _combined(*terms: tuple[int | mpq, dict[str, mpq]]) -> dict[str, mpq]:
    keys = dict.fromkeys(key for _, exponent in terms for key in exponent)
    total = {key: sum((c * e.get(key, 0) for c, e in terms), mpq(0)) for key in keys}
    return {key: c for key, c in total.items() if c}


def _rational(tree: Tree) -> mpq | None:
    match tree:
        case Number(value):
            return value
        case Operation("negate", (a,)) if (c := _rational(a)) is not None:
            return -c
        case Operation("/", (a, Number(divisor))) if divisor and (c := _rational(a)) is not None:
            return c / divisor
    return None


class _Splitter:
    def __init__(self, x: str, varying: Collection[str]) -> None:
        self.x, self.varying = Name(x), varying
        self.formulas: dict[str, Tree] = {"1": _ONE}

    def step(self, node: Tree, parts: list[_Split]) -> _Split:
        if exponent := self._exponent(node):
            return _Split(exponent, _ONE)
        if not any(part.exponent for part in parts):
            return _Split({}, node)
        assert isinstance(node, Operation)
        first, same = parts[0], Operation(node.name, tuple(part.rest for part in parts))
        match node.name:
            case "+":
                return self._sum([part for part in parts if _rational(part.rest) != 0])
            case "*" | "negate":
                return _Split(_combined(*((1, part.exponent) for part in parts)), same)
            case "/":
                return _Split(_combined((1, first.exponent), (-1, parts[1].exponent)), same)
            case "^" if (n := _rational(node.operands[1])) is not None and n.denominator == 1:
                return _Split(_combined((n, first.exponent)), same)
            case "diff" if tree_text(node.operands[1]) == self.x.name:
                multiples = (
                    Operation("*", (Number(c), self.formulas[key], first.rest))
                    for key, c in first.exponent.items()
                )
                quotient = Operation("/", (Operation("+", tuple(multiples)), self.x))
                return _Split(first.exponent, Operation("+", (same, quotient)))
        raise _NoCommonPowerError

    def _exponent(self, node: Tree) -> dict[str, mpq]:
        """Return the exponent of a power of x, unless that is a whole number."""
        match node:
            case Operation("sqrt", (Name(self.x.name),)):
                return {"1": mpq(1, 2)}
            case Operation("^", (Name(self.x.name), r)) if names_in([r]).isdisjoint(self.varying):
                if (c := _rational(r)) is not None:
                    return {} if c.denominator == 1 else {"1": c}
                self.formulas[tree_text(r)] = r
                return {tree_text(r): mpq(1)}
        return {}

    def _sum(self, parts: list[_Split]) -> _Split:
        """Return a sum whose exponents differ by whole numbers."""
        common = parts[0].exponent if parts else {}
        terms: list[Tree] = [Number(mpq(0))]
        for exponent, rest in parts:
            excess = _combined((1, exponent), (-1, common))
            n = excess.pop("1", mpq(0))
            if excess or n.denominator != 1:
                raise _NoCommonPowerError
            terms.append(Operation("*", (Operation("^", (self.x, Number(n))), rest)) if n else rest)
        return _Split(common, Operation("+", tuple(terms)))

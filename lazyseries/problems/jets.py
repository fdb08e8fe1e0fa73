"""Functional and differential equations at the point alone, where they are plain equations.

At x = 0, the equation y'^2 = 1 + y(x^2) says y'(0)^2 = 1 + y(0). So a value that the engine
cannot find, since it is not fixed linearly, is sought as that of any plain equation.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from math import factorial

from gmpy2 import mpq

from ..core.domains.base_ring import BaseRing, reciprocal
from ..core.domains.domain import Element
from ..core.domains.element_formulas import Elements, read_element
from ..core.errors import AmbiguousError, SeriesError
from ..core.formulas.tree import REPEATED, Name, Number, Operation, Tree, fold, names_in, nodes
from ..equations.posed import Wording
from ..series.reversion import reverts_in
from .conditions import Jet
from .posing import Problem
from .solving import Solving
from .unknown_functions import unknown_of

_ZERO = Number(mpq(0))
#: What has no value that the point alone tells.
_UNTOLD = Name("untold value")


class Jets:
    """The values that are known at the point, and the formulas there."""

    def __init__(
        self,
        wording: Wording,
        domain: BaseRing,
        point: Mapping[str, object],
        known: Mapping[Jet, Element],
    ) -> None:
        self.wording, self.domain, self.point = wording, domain, point
        self.jets: dict[str, Jet] = {}
        self.known = {**point, **{self._name(jet).name: a for jet, a in known.items()}}

    def _name(self, jet: Jet) -> Name:
        name = f"{jet[0]}_{jet[1]}_"
        self.jets[name] = jet
        return Name(name)

    def at_the_point(self, tree: Tree) -> Tree:
        """Return a formula with a name for each value of an unknown."""

        def step(node: Tree, operands: list[Tree]) -> Tree:
            unknown, order = unknown_of(node)
            if unknown in self.wording.unknowns and (order == 0 or len(self.point) == 1):
                return self._name((unknown, order))
            if not isinstance(node, Operation):
                return node
            if node.name in ("diff", *REPEATED) and (name := self._of_known_series(node)):
                return name
            if node.name == "call":
                return operands[0]
            if node.name == "revert":
                return operands[1]
            if node.name == "integral":
                return _ZERO
            if node.name == "*" and any(map(self._is_zero, operands)):
                return _UNTOLD if reverts_in([node]) else _ZERO  # (1/x)*revert(f) is not 0
            return _UNTOLD if node.name == "diff" else Operation(node.name, tuple(operands))

        return fold([tree], step)[0]

    def _of_known_series(self, tree: Tree) -> Name | None:
        """Return a name for the value of a part without unknowns, which only its series tells."""
        if names_in([tree]) <= {*self.point, *self.domain.symbols}:
            with suppress(SeriesError):
                (f,) = Problem([tree], list(self.point), self.domain, self.point).map()
                name = f"known_{len(self.known)}_value"
                self.known[name] = f.coefficient(*[0] * len(self.point))
                return Name(name)
        return None

    def value(self, tree: Tree) -> Element | None:
        """Return the value of such a formula, if it is known."""
        with suppress(SeriesError):
            used = names_in([tree]) & set(self.known)
            names = {x: read_element(self.domain, self.known[x]) for x in used}
            return Elements(self.domain).evaluate([tree], names)[0]
        return None

    def _is_zero(self, tree: Tree) -> bool:
        if names_in([tree]) & set(self.jets):
            return False
        value = self.value(tree)
        return value is not None and self.domain.vanishes(value)

    def search(
        self, trees: Sequence[Tree], jet: Jet, near: Mapping[str, object]
    ) -> JetSearch | None:
        """Return the equations that may fix a value, if any has it without a higher one."""
        equations, sought = [], set[str]()
        for tree in map(self.at_the_point, trees):
            own = (names_in([tree]) & set(self.jets)) - set(self.known)
            if own and _UNTOLD not in nodes([tree]) and all(self.jets[x][1] <= jet[1] for x in own):
                equations.append(tree)
                sought |= own
        if self._name(jet).name not in sought:
            return None
        guesses = {x: near.get(self.jets[x][0], 0) for x in sought}
        at = {**self.known, **({} if self.domain.is_exact else guesses)}
        problem = Problem(equations, [*self.known, *sorted(sought)], self.domain, at)
        return JetSearch(problem, sorted(sought), self)

    def roots(self, polynomials: Sequence[Mapping[int, Element]], jet: Jet) -> JetSearch | None:
        """Return the equations for a value, from polynomials in its coefficient of the series."""
        weight = reciprocal(self.domain, self.domain.convert(factorial(jet[1])))
        if weight is None:
            return None
        value, known = self._name(jet), {"weight_": weight}
        coefficient = Operation("*", (Name("weight_"), value))
        equations: list[Tree] = []
        for polynomial in polynomials:
            terms = []
            for n, c in polynomial.items():
                known[name := f"factor_{len(known)}_"] = c
                power = Operation("^", (coefficient, Number(mpq(n))))
                terms.append(Operation("*", (Name(name), power)) if n else Name(name))
            equations.append(Operation("+", (_ZERO, *terms)))
        problem = Problem(equations, [*known, value.name], self.domain, known)
        return JetSearch(problem, [value.name], self)


class JetSearch(Solving):
    """The plain equations for some values at the point, with messages about conditions."""

    def __init__(self, problem: Problem, sought: Sequence[str], jets: Jets) -> None:
        super().__init__(problem, sought)
        self.jets, self.wording = jets, jets.wording

    @property
    def is_curve(self) -> bool:
        return False

    def _label(self, name: str) -> str:
        unknown, order = self.jets.jets[name]
        return self.wording.value(self.wording.unknowns.index(unknown), order)

    def _place(self) -> str:
        return ", ".join(f"{x} = {a}" for x, a in self.wording.point.items())

    def _choice(self, start: Mapping[str, object]) -> str:
        conditions = ", ".join(f'"{self._label(x)} = {a}"' for x, a in start.items())
        return f"the condition {conditions}"

    def holds_at(self, value: int) -> bool:
        """Tell whether one number will do for all values."""
        return self._holds(dict.fromkeys(self.unknowns, value))

    def values(self) -> dict[Jet, Element]:
        """Return the one solution, or nothing if these equations do not tell."""
        start = None
        try:
            if self.domain.is_exact:
                start = self._start(self.unknowns)
            elif len(self.unknowns) == self.problem.count:
                start = self._by_newton()
        except AmbiguousError as error:
            error.roots = list(map(self._by_jet, error.roots))
            raise
        except SeriesError:
            pass
        return self._by_jet(start or {})

    def _by_jet(self, start: Mapping[str, Element]) -> dict[Jet, Element]:
        return {self.jets.jets[x]: a for x, a in start.items()}

"""A circuit that can be differentiated, and replayed on other inputs."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations
from typing import Any

import gmpy2
from gmpy2 import mpq

from ...core.domains.algebra import Algebra
from ...core.domains.exact_numbers import Rational
from ...core.domains.rationals import QQ
from ...core.formulas.functions.records import Function
from ...core.formulas.functions.table import FUNCTIONS
from ..circuits import ONE, ZERO, Circuit, Wire, is_constant
from ..programs import ARITHMETIC

#: The bits of a constant in a formula. They are more than any value is computed with.
CONSTANT_BITS = 1200
#: What a step costs, in additions. Any other function costs as much as `_CALL`.
_COSTS, _CALL = {"+": 1, "-": 1, "*": 1, "/": 4, "root": 8, "within": 1}, 30
#: The half-width of the difference that stands for a derivative for which there is no formula:
#: for Newton's steps in floats, and for true values.
ROUGH_NUDGE, FINE_NUDGE = mpq(1, 2**18), mpq(1, 2**48)


class Calculus(Circuit, Algebra[Wire]):
    """A circuit in which the laws of the table can be evaluated.

    The step ("error", u, owner, index, k) is the k-th derivative at u of the error of a stand-in.
    Such steps only serve to differentiate by, and are replaced by 0 before any value is taken.
    """

    def __init__(self) -> None:
        Circuit.__init__(self)
        Algebra.__init__(self, QQ)

    def step(self, name: str, *operands: Wire) -> Wire:
        """Return an operation, without constants that cancel.

        Around a, the variable x comes as (x - a) + a, which in floats would lose a small x.
        """
        if name in ("+", "-"):
            (a, c), (b, d) = map(self._without_constant, operands)
            if c and abs(ARITHMETIC[name](c, d)) <= abs(c) / 2 ** (CONSTANT_BITS - 100):
                operands = a, b
        return super().step(name, *operands)

    def _without_constant(self, wire: Wire) -> tuple[Wire, Rational]:
        """Return w and c, for a wire w + c."""
        if is_constant(wire):
            return ZERO, wire
        name, *operands = self.steps[wire]
        if name in ("+", "-") and is_constant(operands[1]):
            return operands[0], operands[1] if name == "+" else -operands[1]
        return wire, ZERO

    def number(self, value: Rational) -> Wire:
        return value

    def named_constant(self, record: Function) -> Wire:
        assert record.name == "pi"
        return mpq(gmpy2.const_pi(CONSTANT_BITS))

    def function(self, record: Function, settings: Sequence[Any], u: Wire) -> Wire:
        return self.step(record.name, u, *map(mpq, record.flattened(settings)))

    def either(self, weight: Wire, a: Wire, b: Wire) -> Wire:
        """Return a where the weight is 1, and b where it is 0. Both must be finite."""
        return self.sum([self.product(weight, a), self.product(self.step("-", ONE, weight), b)])

    def cost(self, wires: Iterable[Wire]) -> int:
        """Return about how many additions it takes as long to find some wires."""
        names = (self.steps[k][0] for k in self.needed(wires))
        return sum(_COSTS.get(name, _CALL) for name in names if name != "input")

    def is_slow(self) -> bool:
        """Tell whether a step is a function that in floats only mpmath has."""
        records = (FUNCTIONS[name] for name, *_ in self.steps if name in FUNCTIONS)
        return not all(record.name_in("numpy") or record.name_in("math") for record in records)

    def steps_named(self, name: str, wires: Iterable[Wire]) -> list[int]:
        """Return the steps of one operation among those that some wires rest on."""
        return [k for k in self.needed(wires) if self.steps[k][0] == name]

    def replayed(self, wires: Sequence[Wire], values: Mapping[int, Wire]) -> list[Wire]:
        """Return wires with other values for some inputs or steps."""
        images = dict(values)
        for k in self.needed(wires, values):
            name, *operands = self.steps[k]
            given = [wire if is_constant(wire) else images[wire] for wire in operands]
            images[k] = self.step(name, *given) if operands else k
        return [wire if is_constant(wire) else images[wire] for wire in wires]

    def slopes(
        self, wires: Sequence[Wire], variable: int, nudge: Rational = ROUGH_NUDGE
    ) -> list[Wire]:
        """Return the derivatives by an input or a step."""
        found = {variable: ONE}
        for k in self.needed(wires, found):
            slopes = [ZERO if is_constant(wire) else found[wire] for wire in self.steps[k][1:]]
            is_flat = all(is_constant(slope, 0) for slope in slopes)
            found[k] = ZERO if is_flat else self._slope(k, slopes, nudge)
        return [ZERO if is_constant(wire) else found[wire] for wire in wires]

    def _slope(self, f: Wire, slopes: list[Wire], nudge: Rational) -> Wire:
        step, (name, u, *others), du = self.step, self.steps[f], slopes[0]
        if name in ("+", "-"):
            return step(name, *slopes)
        if name == "*":
            return step("+", step("*", du, others[0]), step("*", u, slopes[1]))
        if name == "/":
            return step("/", step("-", du, step("*", f, slopes[1])), others[0])
        if name == "root":
            return step("*", du, step("/", f, step("*", u, others[0])))
        if name == "error":
            return step("*", du, step(name, u, *others[:-1], others[-1] + 1))
        derivative = FUNCTIONS[name].derivative
        if isinstance(derivative, str) and not others:
            return step("*", du, self.by_law(derivative, u=u, f=f))
        above, below = (step(name, step("+", u, h), *others) for h in (nudge, -nudge))
        return step("*", du, step("*", step("-", above, below), 1 / (2 * nudge)))

    def implicit_slopes(
        self,
        wires: Sequence[Wire],
        variable: int,
        unknowns: Sequence[int],
        equations: Sequence[Wire],
    ) -> list[Wire]:
        """Return the derivatives, where the unknowns move so that the equations stay 0."""
        columns = [self.slopes(equations, z, FINE_NUDGE) for z in unknowns]
        matrix = list(zip(*columns, strict=True))
        _, *falls = self.solved(matrix, self.slopes(equations, variable, FINE_NUDGE))
        slopes = self.slopes(wires, variable, FINE_NUDGE)
        for z, fall in zip(unknowns, falls, strict=True):
            pairs = zip(slopes, self.slopes(wires, z, FINE_NUDGE), strict=True)
            slopes = [self.step("-", slope, self.product(by_z, fall)) for slope, by_z in pairs]
        return slopes

    def solved(self, matrix: Sequence[Sequence[Wire]], column: Sequence[Wire]) -> list[Wire]:
        """Return the determinant, and then the solution of a linear system, by Cramer's rule.

        It has no pivots to choose, and so no branches. The minors grow row by row.
        """
        n = len(column)
        rows = [[*row, c] for row, c in zip(matrix, column, strict=True)]
        last: dict[tuple[int, ...], Wire] = {(): ONE}
        for size, row in enumerate(rows, 1):
            grown = {}
            for places in combinations(range(n + 1), size):
                grown[places] = ZERO
                for k in reversed(range(size)):
                    term = self.product(row[places[k]], last[places[:k] + places[k + 1 :]])
                    grown[places] = self.step(
                        "-" if (size - 1 - k) % 2 else "+", grown[places], term
                    )
            last = grown
        determinant = last[tuple(range(n))]
        if n == 1:
            return [determinant, self.quotient(column[0], determinant)]
        scale = self.quotient(ONE, determinant)
        solution = [self.product(last[(*range(j), *range(j + 1, n + 1))], scale) for j in range(n)]
        signed = [self.negation(x) if (n - 1 - j) % 2 else x for j, x in enumerate(solution)]
        return [determinant, *signed]

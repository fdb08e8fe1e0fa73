"""Arithmetic without branches, whose constants are still exact.

A circuit is to become a `Program`. Before that it can be differentiated, replayed on other
inputs, and evaluated with more digits than a float has. Equal steps are made once.
"""

import math
import operator
from collections.abc import Container, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import reduce
from itertools import combinations
from typing import Any, TypeAlias

from gmpy2 import mpq

from ...core.domains.algebra import Algebra
from ...core.domains.exact_numbers import Rational
from ...core.domains.rationals import QQ
from ...core.domains.splitting import ComplexValue
from ...core.extras import numpy
from ...core.formulas.functions.records import Function
from ...core.formulas.functions.table import FUNCTIONS
from ...core.powers import square_and_multiply
from .. import float_functions
from ..float_functions import Numbers
from ..programs import Program, rounded

#: An int is the result of a step, or an input. Else it is a constant, as an `mpq`.
Wire: TypeAlias = Any

ZERO, ONE = mpq(0), mpq(1)
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
#: What a step costs, in additions. Any other function costs as much as `_CALL`.
_COSTS, _CALL = {"+": 1, "-": 1, "*": 1, "/": 4, "root": 8, "within": 1}, 30
#: The half-width of the difference that stands for a derivative for which there is no formula.
_NUDGE = mpq(1, 2**18)


def is_constant(wire: Wire, value: int | None = None) -> bool:
    """Tell whether a wire is a constant, or that very one."""
    return type(wire) is not int and (value is None or wire == value)


class Circuit(Algebra[Wire]):
    """A growing list of steps (operation, *operands), in which an input is ("input",)."""

    def __init__(self) -> None:
        super().__init__(QQ)
        self.steps: list[tuple[Any, ...]] = []
        self._known: dict[object, int] = {}
        #: How often a difference has stood for a derivative.
        self.nudges = 0

    def input(self) -> Wire:
        """Return a new input."""
        self.steps.append(("input",))
        return len(self.steps) - 1

    def step(self, name: str, *operands: Wire) -> Wire:
        """Return an operation, unless its result is plain to see."""
        if name in _ARITHMETIC and not (name == "/" and is_constant(operands[1], 0)):
            a, b = operands
            neutral = int(name in "*/")
            if is_constant(a) and is_constant(b):
                return _ARITHMETIC[name](a, b)
            if is_constant(b, neutral):
                return a
            if name in "+*" and is_constant(a):
                return self.step(name, b, a)
            if neutral and (is_constant(a, 0) or (name == "*" and is_constant(b, 0))):
                return ZERO
            if name == "/" and is_constant(b):
                return self.step("*", a, 1 / b)
            if name == "+" and not is_constant(b) and self.steps[b][:1] == ("-",):
                _, zero, negated = self.steps[b]
                if is_constant(zero, 0):
                    return self.step("-", a, negated)
            if name in "+*" and not is_constant(b) and a > b:
                operands = b, a
        key = name, *((type(wire) is int, wire) for wire in operands)
        if key not in self._known:
            self._known[key] = len(self.steps)
            self.steps.append((name, *operands))
        return self._known[key]

    def number(self, value: Rational) -> Wire:
        return value

    def named_constant(self, record: Function) -> Wire:
        return mpq(float_functions.constant(record.name))

    def sum(self, terms: Sequence[Wire]) -> Wire:
        return reduce(lambda a, b: self.step("+", a, b), terms, ZERO)

    def negation(self, a: Wire) -> Wire:
        return self.step("-", ZERO, a)

    def product(self, a: Wire, b: Wire) -> Wire:
        return self.negation(b) if is_constant(a, -1) else self.step("*", a, b)

    def quotient(self, a: Wire, b: Wire) -> Wire:
        return self.step("/", a, b)

    def power(self, a: Wire, exponent: Rational) -> Wire:
        if exponent <= 0:
            return self.quotient(ONE, self.power(a, -exponent)) if exponent else ONE
        root = a if exponent.denominator == 1 else self.step("root", a, mpq(exponent.denominator))
        return square_and_multiply(root, int(exponent.numerator), self.product)

    def function(self, record: Function, settings: Sequence[Any], u: Wire) -> Wire:
        return self.step(record.name, u, *map(mpq, record.flattened(settings)))

    def polynomial(self, terms: Mapping[tuple[int, ...], Rational], bases: Sequence[Wire]) -> Wire:
        """Return a polynomial by Horner's scheme in each variable."""
        used = next((k for k in range(len(bases)) if any(m[k] for m in terms)), None)
        if used is None:
            return next(iter(terms.values()), ZERO)
        groups: dict[int, dict[tuple[int, ...], Rational]] = {}
        for m, c in terms.items():
            groups.setdefault(m[used], {})[m[used + 1 :]] = c
        total, last = ZERO, max(groups)
        for e in sorted(groups, reverse=True):
            total = self.product(total, self.power(bases[used], mpq(last - e)))
            total, last = self.step("+", total, self.polynomial(groups[e], bases[used + 1 :])), e
        return self.product(total, self.power(bases[used], mpq(last)))

    def either(self, weight: Wire, a: Wire, b: Wire) -> Wire:
        """Return a where the weight is 1, and b where it is 0. Both must be finite."""
        return self.sum([self.product(weight, a), self.product(self.step("-", ONE, weight), b)])

    def needed(self, wires: Iterable[Wire], known: Container[int] = ()) -> list[int]:
        """Return the steps that some wires rest on, in order, short of those that are known."""
        found, pending = set(), [wire for wire in wires if not is_constant(wire)]
        while pending:
            if (wire := pending.pop()) not in found and wire not in known:
                found.add(wire)
                pending += [w for w in self.steps[wire][1:] if not is_constant(w)]
        return sorted(found)

    def cost(self, wires: Iterable[Wire]) -> int:
        """Return about how many additions it takes as long to find some wires."""
        names = (self.steps[k][0] for k in self.needed(wires))
        return sum(_COSTS.get(name, _CALL) for name in names if name != "input")

    def is_slow(self) -> bool:
        """Tell whether a step is a function that only mpmath has."""
        records = (FUNCTIONS[name] for name, *_ in self.steps if name in FUNCTIONS)
        return not all(record.name_in("numpy") or record.name_in("math") for record in records)

    def replayed(self, wires: Sequence[Wire], values: Mapping[int, Wire]) -> list[Wire]:
        """Return wires with other values for some inputs."""
        images = dict(values)
        for k in self.needed(wires):
            name, *operands = self.steps[k]
            if k not in images:
                given = [wire if is_constant(wire) else images[wire] for wire in operands]
                images[k] = self.step(name, *given) if operands else k
        return [wire if is_constant(wire) else images[wire] for wire in wires]

    def slopes(self, wires: Sequence[Wire], variable: int) -> list[Wire]:
        """Return the derivatives by an input."""
        found = {variable: ONE}
        for k in self.needed(wires):
            name, *operands = self.steps[k]
            slopes = [ZERO if is_constant(wire) else found[wire] for wire in operands]
            if all(is_constant(slope, 0) for slope in slopes):
                found.setdefault(k, ZERO)
            else:
                found[k] = self._slope(k, name, operands, slopes)
        return [ZERO if is_constant(wire) else found[wire] for wire in wires]

    def _slope(self, f: Wire, name: str, operands: list[Wire], slopes: list[Wire]) -> Wire:
        step, (u, *others), du = self.step, operands, slopes[0]
        if name in ("+", "-"):
            return step(name, *slopes)
        if name == "*":
            return step("+", step("*", du, others[0]), step("*", u, slopes[1]))
        if name == "/":
            return step("/", step("-", du, step("*", f, slopes[1])), others[0])
        if name == "root":
            return step("*", du, step("/", f, step("*", u, others[0])))
        derivative = FUNCTIONS[name].derivative
        if isinstance(derivative, str) and not others:
            return step("*", du, self.by_law(derivative, u=u, f=f))
        self.nudges += 1
        above, below = (step(name, step("+", u, h), *others) for h in (_NUDGE, -_NUDGE))
        return step("*", du, step("/", step("-", above, below), 2 * _NUDGE))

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

    def program(self, inputs: Mapping[str, int], results: Sequence[Wire], is_map: bool) -> Program:
        """Return the program that finds some wires from named inputs."""
        registers = {wire: k for k, wire in enumerate(inputs.values())}

        def operand(wire: Wire) -> int | float | complex:
            return rounded(ComplexValue(wire)) if is_constant(wire) else registers[wire]

        steps = []
        for k in self.needed(results):
            name, *operands = self.steps[k]
            if operands:
                registers[k] = len(registers)
                steps.append((registers[k], (name, *map(operand, operands))))
        return Program(list(inputs), [], steps, list(map(operand, results)), is_map)


class Values:
    """The wires of a circuit on arrays, in the type of those. It keeps what was asked for."""

    def __init__(self, circuit: Circuit, inputs: Mapping[int, Numbers]) -> None:
        self.circuit, self.known = circuit, dict(inputs)
        self.zeros = 0 * next(iter(inputs.values()))

    def _of(self, wire: Wire) -> Numbers:
        if not is_constant(wire):
            return self.known[wire]
        kind, bits = self.zeros.dtype.type, wire.numerator.bit_length()
        bits -= wire.denominator.bit_length()
        head = float(scaled := wire / mpq(2) ** bits)
        return numpy.ldexp(kind(head) + kind(float(scaled - mpq(head))), bits)

    def __call__(self, wires: Sequence[Wire]) -> Numbers:
        """Return an array with a row for each wire."""
        steps = {k: self.circuit.steps[k] for k in self.circuit.needed(wires, self.known)}
        passing = steps.keys() - {wire for wire in wires if not is_constant(wire)}
        last_use = {w: k for k, step in steps.items() for w in step[1:] if not is_constant(w)}
        for k, (name, *operands) in steps.items():
            self.known[k] = self._step(name, operands)
            for wire in operands:
                if not is_constant(wire) and wire in passing and last_use[wire] == k:
                    self.known.pop(wire, None)
        rows = [self._of(wire) + self.zeros for wire in wires]
        return numpy.array(rows).reshape(len(wires), len(self.zeros))

    def _step(self, name: str, operands: Sequence[Wire]) -> Numbers:
        if name in _ARITHMETIC:
            return _ARITHMETIC[name](*map(self._of, operands))
        u = self._of(operands[0]) + self.zeros
        if name == "root":
            size = abs(u) ** self._of(1 / operands[1])
            return numpy.where(u < 0, -size if operands[1] % 2 else numpy.nan, size)
        if name == "within":
            return self.zeros + (abs(u) < self._of(operands[1]))
        if FUNCTIONS[name].name_in("numpy"):
            return float_functions.function(name, u)
        if spelling := FUNCTIONS[name].name_in("math"):
            with suppress(ValueError, OverflowError):
                return self.zeros + list(map(getattr(math, spelling), u.astype(float).tolist()))
        values, is_finite = self.zeros + numpy.nan, numpy.isfinite(u)
        finite = u[is_finite].astype(float)
        found = float_functions.function(name, finite, *map(float, operands[1:]))
        values[is_finite] = numpy.where(found.imag, numpy.nan, found.real)
        return values

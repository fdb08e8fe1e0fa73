"""Arithmetic without branches, whose constants are still exact. Each `Program` is made from one.

Equal steps are made once, and a program gets only those that its results need.

>>> circuit = Circuit()
>>> x = circuit.input()
>>> f = circuit.polynomial({(0,): mpq(1), (2,): mpq(3)}, [x])
>>> circuit.program([x], [f]).steps
[(1, ('*', 0, 0)), (1, ('*', 1, 3.0)), (1, ('+', 1, 1.0))]
"""

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from functools import reduce
from typing import Any, TypeAlias

from gmpy2 import mpq

from ..core.domains.exact_numbers import Rational
from ..core.errors import LimitError
from ..core.powers import square_and_multiply
from .programs import ARITHMETIC, Instruction, Program, Source

#: An int is an input, or the result of a step. Else it is a constant: an `mpq`, or a `complex`.
Wire: TypeAlias = Any

ZERO, ONE = mpq(0), mpq(1)
_EXACT = type(ONE)


def is_constant(wire: Wire, value: int | None = None) -> bool:
    """Tell whether a wire is a constant, or that very one."""
    return type(wire) is not int and (value is None or wire == value)


def key_of(wires: Sequence[Wire]) -> tuple[object, ...]:
    """Return what to compare wires by, since to Python the wire 2 equals the constant 2."""
    return *wires, *map(type, wires)


def varying(wires: Iterable[Wire]) -> list[int]:
    """Return the wires that are no constants, each once."""
    return list(dict.fromkeys(wire for wire in wires if type(wire) is int))


def rounded(constant: Wire) -> float | complex:
    """Return a constant as a float, rounded once."""
    if isinstance(constant, complex):
        return constant
    try:
        return int(constant.numerator) / int(constant.denominator)
    except OverflowError:
        raise LimitError("a coefficient is too large for a float. Scale the problem.") from None


class Circuit:
    """A growing list of steps (operation, *wires), in which an input is ("input",)."""

    def __init__(self) -> None:
        self.steps: list[Instruction] = []
        self._known: dict[object, int] = {}

    def input(self) -> Wire:
        """Return a new input."""
        self.steps.append(("input",))
        return len(self.steps) - 1

    def step(self, name: str, *operands: Wire) -> Wire:
        """Return an operation, as a new step unless its result is known or plain to see."""
        if name in ARITHMETIC:
            a, b = operands
            if name in "+*" and type(b) is int and (type(a) is not int or a < b):
                operands = a, b = b, a
            if (result := self._without_a_step(name, a, b)) is not None:
                return result
        key = name, key_of(operands)
        if key not in self._known:
            self._known[key] = len(self.steps)
            self.steps.append((name, *operands))
        return self._known[key]

    def _without_a_step(self, name: str, a: Wire, b: Wire) -> Wire | None:
        if name == "/" and is_constant(b, 0):
            return None
        if type(a) is type(b) is _EXACT:
            return ARITHMETIC[name](a, b)
        neutral = 1 if name in "*/" else 0
        if is_constant(b, neutral):
            return a
        if name in "+*" and is_constant(a, neutral):
            return b
        if name in "*/" and (is_constant(a, 0) or is_constant(b, 0)):
            return ZERO
        if name == "+" and type(a) is int and self.steps[a][0] == "-":
            _, zero, negated = self.steps[a]
            if is_constant(zero, 0):
                return self.step("-", b, negated)
        return None

    def sum(self, terms: Sequence[Wire]) -> Wire:
        return reduce(lambda a, b: self.step("+", a, b), terms, ZERO)

    def negation(self, a: Wire) -> Wire:
        return self.step("-", ZERO, a)

    def product(self, a: Wire, b: Wire) -> Wire:
        return self.negation(b) if is_constant(a, -1) else self.step("*", a, b)

    def quotient(self, a: Wire, b: Wire) -> Wire:
        return self.step("/", a, b)

    def power(self, a: Wire, exponent: Rational | int) -> Wire:
        if exponent == 0:
            return ONE
        if exponent.denominator > 1:
            a = self.step("root", a, mpq(exponent.denominator))
        if exponent < 0:
            a = self.quotient(ONE, a)
        return square_and_multiply(a, abs(int(exponent.numerator)), self.product)

    def polynomial(
        self,
        terms: Mapping[tuple[int, ...], Any],
        bases: Sequence[Wire],
        coefficient: Callable[[Any], Wire] = lambda c: c,
    ) -> Wire:
        """Return a polynomial by Horner's scheme in each variable.

        The steps of each `coefficient` are made when it is due, so that few values wait at a time.
        """
        used = next((k for k in range(len(bases)) if any(m[k] for m in terms)), None)
        if used is None:
            return self.sum(list(map(coefficient, terms.values())))
        groups: dict[int, dict[tuple[int, ...], Any]] = {}
        for m, c in terms.items():
            groups.setdefault(m[used], {})[m[used + 1 :]] = c
        total, last = ZERO, max(groups)
        for e in sorted(groups, reverse=True):
            term = self.polynomial(groups[e], bases[used + 1 :], coefficient)
            total = self.step("+", self.product(total, self.power(bases[used], last - e)), term)
            last = e
        return self.product(total, self.power(bases[used], last))

    def needed(self, wires: Iterable[Wire], known: Container[int] = ()) -> list[int]:
        """Return the steps that some wires rest on, in order, short of those that are known."""
        found, pending = set(), varying(wires)
        while pending:
            if (wire := pending.pop()) not in found and wire not in known:
                found.add(wire)
                pending += [w for w in self.steps[wire][1:] if type(w) is int]
        return sorted(found)

    def program(
        self,
        inputs: Sequence[int],
        results: Sequence[Wire],
        number: Callable[[Wire], Source] = rounded,
    ) -> Program:
        """Return the steps from some wires to others, with each constant as a `number`.

        A register is used again once its value is dead. The variables have no names yet.
        """
        registers = {wire: k for k, wire in enumerate(inputs)}
        order = self.needed(results, registers)
        last_use = {w: k for k in order for w in self.steps[k][1:] if type(w) is int}
        lasting = {*inputs, *varying(results)}

        def source(wire: Wire) -> Source:
            return registers[wire] if type(wire) is int else number(wire)

        steps: list[tuple[int, Instruction]] = []
        free: list[int] = []
        count = len(inputs)
        for k in order:
            name, *operands = self.steps[k]
            read = {w for w in operands if type(w) is int} - lasting
            free += [registers[w] for w in sorted(read) if last_use[w] == k]
            if not free:
                free.append(count)
                count += 1
            registers[k] = free.pop()
            steps.append((registers[k], (name, *map(source, operands))))
        return Program((), (), steps, list(map(source, results)))

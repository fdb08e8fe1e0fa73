"""The steps that evaluate a truncation in floats, by Horner's scheme in each variable.

For 1 + 3*x^2 + 5*x^4 they are p = x*x, s = 5*p + 3 and s = s*p + 1. The function, the Python
and the C all follow the same steps, so they agree.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial, reduce
from math import lcm
from typing import Any, NamedTuple, TypeAlias

from gmpy2 import mpq

from ..core.domains.algebra import Algebra, Operand
from ..core.domains.conditions import Conditions
from ..core.domains.domain import Element
from ..core.domains.element_formulas import Elements
from ..core.domains.exact_numbers import Rational
from ..core.domains.splitting import ComplexValue, SplitCoefficient
from ..core.errors import LimitError
from ..core.formulas.functions.records import Function
from ..core.formulas.tree import Tree
from ..core.powers import square_and_multiply
from .truncated import Axis, Truncated

#: An int names a register. Else it is a float, a complex number, or (operation, *operands).
StepValue: TypeAlias = Any

#: Bits of a constant that are found before it is rounded to the 53 of a float.
_BITS = 128
#: If a coefficient is past 2 to this power, or its reciprocal, the variables are scaled.
_RANGE = 900


class Program(NamedTuple):
    """The first registers hold the variables and then the parameters."""

    variables: Sequence[str]
    parameters: Sequence[str]
    steps: Sequence[tuple[int, StepValue]]
    results: Sequence[StepValue]
    is_map: bool
    #: What the parameters must satisfy, and the program in them alone that finds those values.
    conditions: Conditions = ()
    checks: Program | None = None
    #: What a comment in its code is to say.
    notes: Sequence[str] = ()


def rounded(value: ComplexValue, shift: int = 0) -> float | complex:
    """Return value / 2^shift, rounded once."""
    try:
        scaled = (part / mpq(2) ** shift for part in value)
        real, imag = (int(x.numerator) / int(x.denominator) for x in scaled)
    except OverflowError:
        raise LimitError("a coefficient is too large for a float. Scale the problem.") from None
    return complex(real, imag) if imag else real


def _scale(coordinates: Sequence[Mapping[tuple[int, ...], SplitCoefficient]]) -> int:
    """Return the k for which the coefficients of f(x/2^k) best fit into floats; 0 if those of f do.

    The 4^n of the Catalan numbers overflow from degree 512 on, while the terms stay small.
    """
    sizes = [
        (sum(m), part.numerator.bit_length() - part.denominator.bit_length())
        for terms in coordinates
        for m, c in terms.items()
        for value in c.top.values()
        for part in value
        if part
    ]
    beyond = [(degree, bits) for degree, bits in sizes if abs(bits) > _RANGE and degree > 0]
    if not beyond:
        return 0
    degree, bits = max(beyond)
    k = max(-_RANGE, min(_RANGE, round(bits / degree)))
    return k if all(b - k * d < _RANGE for d, b in sizes) else 0


class _Builder:
    def __init__(self, truncated: Truncated) -> None:
        truncated.domain.require_floats()
        self.domain, self.parameters = truncated.domain, list(truncated.domain.names)
        self.count = len(truncated.axes) + len(self.parameters)
        self.steps: list[tuple[int, StepValue]] = []
        self._known: dict[Any, int] = {}
        self._atoms = {name: k for k, name in enumerate(self.parameters, len(truncated.axes))}
        self._values: dict[Tree, StepValue] = {}
        self._spare: list[int] = []

    def _register(self) -> int:
        self.count += 1
        return self.count - 1

    def shared(self, expression: StepValue) -> StepValue:
        """Return a register that holds the value from now on."""
        if not isinstance(expression, tuple):
            return expression
        if (key := repr(expression)) not in self._known:
            self._known[key] = self._register()
            self.steps.append((self._known[key], expression))
        return self._known[key]

    def power(self, base: StepValue, n: int) -> StepValue:
        if n < 0:
            return self.power(self.shared(("/", 1.0, base)), -n)
        return square_and_multiply(base, n, lambda a, b: self.shared(("*", a, b))) if n else 1.0

    def root(self, base: StepValue, n: int) -> StepValue:
        return base if n == 1 else self.shared(("root", base, float(n)))

    def horner(
        self,
        terms: Mapping[tuple[int, ...], Callable[[], StepValue]],
        bases: Sequence[StepValue],
        depth: int,
    ) -> StepValue:
        """Return the value of a polynomial. It lasts until the next one of this depth is taken."""
        used = next((k for k in range(len(bases)) if any(m[k] for m in terms)), None)
        if used is None:
            return next(iter(terms.values()))() if terms else 0.0
        groups: dict[int, dict[tuple[int, ...], Callable[[], StepValue]]] = {}
        for m, c in terms.items():
            groups.setdefault(m[used], {})[m[used + 1 :]] = c
        total, base, exponents = self.accumulator(depth), bases[used], sorted(groups, reverse=True)
        for k, e in enumerate(exponents):
            value = self.horner(groups[e], bases[used + 1 :], depth + 1)
            if k:
                value = ("+", ("*", total, self.power(base, exponents[k - 1] - e)), value)
            self.steps.append((total, value))
        if exponents[-1]:
            self.steps.append((total, ("*", total, self.power(base, exponents[-1]))))
        return total

    def accumulator(self, depth: int) -> int:
        self._spare += [self._register() for _ in range(depth + 1 - len(self._spare))]
        return self._spare[depth]

    def kept(self, value: StepValue) -> StepValue:
        """Return a value that the next sum cannot overwrite."""
        if not isinstance(value, int | tuple):
            return value
        self.steps.append((register := self._register(), value))
        return register

    def atom(self, atom: Tree) -> StepValue:
        """Return the value of a parameter, or of a constant with parameters."""
        if atom not in self._values:
            steps = _Steps(self)
            self._values[atom] = steps.rounded(*steps.evaluate([atom], self._atoms))
        return self._values[atom]

    def coefficient(self, c: SplitCoefficient, shift: int, depth: int) -> StepValue:
        bases = list(map(self.atom, c.atoms))

        def value(terms: Mapping[tuple[int, ...], ComplexValue], shift: int) -> StepValue:
            coefficients = {m: partial(rounded, v, shift) for m, v in terms.items()}
            return self.horner(coefficients, bases, depth)

        factors = []
        for terms, exponent in c.bottom:
            if (key := (repr(bases), repr(terms))) not in self._known:
                self._known[key] = self.kept(value(terms, 0))
            factors.append(
                ("/" if exponent > 0 else "*", self.power(self._known[key], abs(exponent)))
            )
        return reduce(lambda a, step: (step[0], a, step[1]), factors, value(c.top, shift))

    def element(self, a: Element) -> StepValue:
        return self.kept(self.coefficient(self.domain.split(a, _BITS), 0, 0))

    def coordinate(self, register: int, axis: Axis, q: int, scale: int) -> StepValue:
        """Return what the whole exponents count the powers of."""
        u: StepValue = register
        if axis.is_infinite:
            u = ("/", float(axis.sign), u)
        elif axis.sign < 0:
            u = ("-", self.element(axis.centre), u)
        elif not self.domain.vanishes(axis.centre):
            u = ("-", u, self.element(axis.centre))
        t = self.root(self.shared(u), q)
        return self.shared(("*", t, 2.0**scale)) if scale else t


class _Exact(NamedTuple):
    """A part of an atom that holds no parameter, and so is rounded only once."""

    c: Element


class _Item(NamedTuple):
    """An item of a list, set apart from an order, since an int names a register."""

    step: StepValue


class _Steps(Algebra[StepValue]):
    """Formulas whose values are steps of a program."""

    def __init__(self, builder: _Builder) -> None:
        super().__init__(builder.domain)
        self.builder, self.elements = builder, Elements(builder.domain)

    def constant(self, c: Element) -> StepValue:
        return _Exact(c)

    def element(self, a: Operand) -> Element | None:
        return a.c if type(a) is _Exact else None

    def rounded(self, a: Operand) -> StepValue:
        return self.builder.element(a.c) if type(a) is _Exact else a

    def _step(self, name: str, *operands: Operand) -> StepValue:
        return self.builder.shared((name, *map(self.rounded, operands)))

    def sum(self, terms: Sequence[StepValue]) -> StepValue:
        return reduce(partial(self._step, "+"), terms)

    def negation(self, a: StepValue) -> StepValue:
        return self._step("*", -1.0, a)

    def product(self, a: StepValue, b: StepValue) -> StepValue:
        return self._step("*", a, b)

    def quotient(self, a: StepValue, b: StepValue) -> StepValue:
        return self._step("/", a, b)

    def power(self, a: StepValue, exponent: Rational) -> StepValue:
        index = float(exponent.denominator)
        root = self.rounded(a) if index == 1 else self._step("root", a, index, 1.0)
        return self.builder.power(root, int(exponent.numerator))

    def items(self, name: str, operands: Sequence[Operand]) -> list[_Item]:
        return [_Item(self.rounded(self.value(operand))) for operand in operands]

    def function(self, record: Function, settings: Sequence[Any], u: StepValue) -> StepValue:
        row = record.flattened(settings)
        return self._step(record.name, u, *(k.step if type(k) is _Item else float(k) for k in row))


def program_of(truncated: Truncated) -> Program:
    """Return the steps for a truncation."""
    builder, domain, axes = _Builder(truncated), truncated.domain, truncated.axes
    q = lcm(*(int(e.denominator) for terms in truncated.coordinates for m in terms for e in m))
    coordinates = [
        {tuple(int(e * q) for e in m): domain.split(c, _BITS) for m, c in terms.items()}
        for terms in truncated.coordinates
    ]
    scale = _scale(coordinates)
    bases = [builder.coordinate(k, axis, q, scale) for k, axis in enumerate(axes)]
    results = []
    for terms in coordinates:
        values = {
            m: partial(builder.coefficient, c, scale * sum(m), len(axes)) for m, c in terms.items()
        }
        result = builder.horner(values, bases, 0)
        results.append(result if terms is coordinates[-1] else builder.kept(result))
    names = [axis.name for axis in axes]
    steps, conditions, checks = _needed(builder.steps, results), truncated.conditions, None
    if conditions:
        checks = program_of(Truncated(domain, [], [{(): value} for value, _ in conditions], True))
    return Program(names, builder.parameters, steps, results, truncated.is_map, conditions, checks)


def registers_in(expression: StepValue) -> set[int]:
    """Return the registers that an expression reads."""
    if isinstance(expression, tuple):
        return set().union(*map(registers_in, expression[1:]))
    return {expression} if isinstance(expression, int) else set()


def _needed(steps: Sequence[tuple[int, StepValue]], results: Sequence[StepValue]) -> list[Any]:
    """Drop the steps whose values nothing reads, of which a C compiler would warn."""
    live, kept = registers_in(("", *results)), []
    for register, expression in reversed(steps):
        if register in live:
            live.remove(register)
            live |= registers_in(expression)
            kept.append((register, expression))
    return kept[::-1]

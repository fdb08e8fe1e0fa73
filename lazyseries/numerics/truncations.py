"""The program that evaluates a truncation in floats."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial, reduce
from math import lcm
from typing import Any, NamedTuple

from gmpy2 import mpq

from ..core.domains.algebra import Algebra, Operand
from ..core.domains.base_ring import BaseRing
from ..core.domains.domain import Element
from ..core.domains.element_formulas import Elements
from ..core.domains.exact_numbers import Rational
from ..core.domains.splitting import ComplexValue, SplitCoefficient
from ..core.formulas.functions.records import Function
from ..core.formulas.tree import Tree
from .circuits import ONE, Circuit, Wire, rounded
from .programs import Program
from .truncated import Axis, Truncated

#: Bits of a constant that are found before it is rounded to the 53 of a float.
BITS = 128
#: If a coefficient is past 2 to this power, or its reciprocal, the variables are scaled.
RANGE = 900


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
    beyond = [(degree, bits) for degree, bits in sizes if abs(bits) > RANGE and degree > 0]
    if not beyond:
        return 0
    degree, bits = max(beyond)
    k = max(-RANGE, min(RANGE, round(bits / degree)))
    return k if all(b - k * d < RANGE for d, b in sizes) else 0


def _constant(value: ComplexValue, shift: int = 0) -> Wire:
    """Return value / 2^shift."""
    real, imag = (part / mpq(2) ** shift for part in value)
    return complex(rounded(real), rounded(imag)) if imag else real


class _Exact(NamedTuple):
    """A part of a formula that holds no parameter, and so is rounded only once."""

    c: Element


class _Item(NamedTuple):
    """An item of a list, set apart from an order, since an int is a wire."""

    wire: Wire


class _Coefficients(Algebra[Any]):
    """Coefficients as wires in the parameters, and the formulas of the constants in them."""

    def __init__(self, domain: BaseRing, circuit: Circuit) -> None:
        super().__init__(domain)
        self.circuit, self.elements = circuit, Elements(domain)
        self.parameters = {name: circuit.input() for name in domain.names}
        self._atoms: dict[Tree, Wire] = {}

    def of_split(self, c: SplitCoefficient, shift: int = 0) -> Wire:
        """Return c / 2^shift."""
        circuit, bases = self.circuit, list(map(self._atom, c.atoms))
        result = circuit.polynomial(c.top, bases, partial(_constant, shift=shift))
        for terms, exponent in c.bottom:
            factor = circuit.power(circuit.polynomial(terms, bases, _constant), abs(exponent))
            result = circuit.step("/" if exponent > 0 else "*", result, factor)
        return result

    def of_element(self, c: Element) -> Wire:
        return self.of_split(self.domain.split(c, BITS))

    def _atom(self, atom: Tree) -> Wire:
        """Return a parameter, or a constant with parameters."""
        if atom not in self._atoms:
            self._atoms[atom] = self._wire(*self.evaluate([atom], self.parameters))
        return self._atoms[atom]

    def _wire(self, a: Operand) -> Wire:
        return self.of_element(a.c) if type(a) is _Exact else a

    def _step(self, name: str, *operands: Operand) -> Wire:
        return self.circuit.step(name, *map(self._wire, operands))

    def constant(self, c: Element) -> _Exact:
        return _Exact(c)

    def element(self, a: Operand) -> Element | None:
        return a.c if type(a) is _Exact else None

    def sum(self, terms: Sequence[Operand]) -> Wire:
        return reduce(partial(self._step, "+"), terms)

    def negation(self, a: Operand) -> Wire:
        return self._step("*", -ONE, a)

    def product(self, a: Operand, b: Operand) -> Wire:
        return self._step("*", a, b)

    def quotient(self, a: Operand, b: Operand) -> Wire:
        return self._step("/", a, b)

    def power(self, a: Operand, exponent: Rational) -> Wire:
        index = mpq(exponent.denominator)
        root = self._wire(a) if index == 1 else self._step("root", a, index, ONE)
        return self.circuit.power(root, int(exponent.numerator))

    def items(self, name: str, operands: Sequence[Operand]) -> list[_Item]:
        return [_Item(self._wire(self.value(operand))) for operand in operands]

    def function(self, record: Function, settings: Sequence[Any], u: Operand) -> Wire:
        row = record.flattened(settings)
        return self._step(record.name, u, *(k.wire if type(k) is _Item else mpq(k) for k in row))


def _local_coordinate(coefficients: _Coefficients, x: Wire, axis: Axis) -> Wire:
    circuit = coefficients.circuit
    if axis.is_infinite:
        return circuit.quotient(mpq(axis.sign), x)
    centre = coefficients.of_element(axis.centre)
    return circuit.step("-", x, centre) if axis.sign > 0 else circuit.step("-", centre, x)


def program_of(truncated: Truncated) -> Program:
    """Return the steps for a truncation."""
    circuit, domain, axes = Circuit(), truncated.domain, truncated.axes
    domain.require_floats()
    variables, coefficients = [circuit.input() for _ in axes], _Coefficients(domain, circuit)
    q = lcm(*(int(e.denominator) for terms in truncated.coordinates for m in terms for e in m))
    coordinates = [
        {tuple(int(e * q) for e in m): domain.split(c, BITS) for m, c in terms.items()}
        for terms in truncated.coordinates
    ]
    scale = _scale(coordinates)
    steps = map(partial(_local_coordinate, coefficients), variables, axes)
    bases = [circuit.product(circuit.power(u, mpq(1, q)), mpq(2) ** scale) for u in steps]
    results = []
    for terms in coordinates:
        shifted = {m: (c, scale * sum(m)) for m, c in terms.items()}
        results.append(circuit.polynomial(shifted, bases, lambda c: coefficients.of_split(*c)))
    conditions, checks = truncated.conditions, None
    if conditions:
        checks = program_of(Truncated(domain, [], [{(): value} for value, _ in conditions], True))
    return circuit.program([*variables, *coefficients.parameters.values()], results)._replace(
        variables=[axis.name for axis in axes],
        parameters=list(domain.names),
        is_map=truncated.is_map,
        conditions=conditions,
        checks=checks,
    )

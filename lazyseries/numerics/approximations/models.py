"""The function that a series stands for, read off its recipe.

It is a formula in the variables and in some unknowns, which satisfy as many equations. For the
inverse of F, the formula is just Z, and the equation is F(Z) = Y.
"""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from gmpy2 import mpq

from ...core.domains.base_ring import BaseRing
from ...core.domains.domain import Element
from ...core.domains.exact_numbers import Rational
from ...core.formulas.functions.table import FUNCTIONS
from ...core.inversion.fixed_point import System
from ...core.inversion.inverse import Solution, solutions
from ...core.iteration.squaring import WholeIterate
from ...core.polynomials import graded
from ...core.polynomials.graded import Graded
from ...core.polynomials.kernels.kernel import Kernel
from ...core.polynomials.kernels.selection import kernel_for
from ...core.streams import reading
from ...core.streams.rules.assumptions import Assuming, Specialized
from ...core.streams.rules.calculus import Derivative, Mapped
from ...core.streams.rules.composition import Centred, Composition
from ...core.streams.rules.elementary import Elementary
from ...core.streams.rules.literals import Literal
from ...core.streams.rules.products import Power, Product
from ...core.streams.rules.quotients import Quotient
from ...core.streams.rules.reindexing import Reindexed, Rescaled
from ...core.streams.rules.roots import Root
from ...core.streams.rules.special import Hypergeometric, Polylogarithm, Special
from ...core.streams.rules.sums import Sum
from ...core.streams.scheduler import pull
from ...core.streams.stream import Node, Stream
from ...core.walks import postorder
from .circuits import ONE, ZERO, Circuit, Wire, is_constant

#: The bits to which a constant is found.
_BITS = 128
#: A longer formula takes too much memory on a grid, and so do more unknowns.
MOST_STEPS, _MOST_UNKNOWNS = 20_000, 8
_DEEPEST = 40


class NoFormulaError(Exception):
    """A recipe has a part that is known only by its coefficients."""


class NotRealValueError(NoFormulaError):
    """A coefficient is complex."""


def real_value(domain: BaseRing, c: Element) -> Rational:
    """Return a coefficient without parameters, exactly or to many bits."""
    real, imag = domain.split(c, _BITS).top.get((), (ZERO, ZERO))
    if imag:
        raise NotRealValueError
    return mpq(real)


def real_terms(kernel: Kernel, parts: Graded) -> dict[tuple[int, ...], Rational]:
    """Return the terms of a polynomial by `real_value`."""
    return {m: real_value(kernel.domain, c) for m, c in graded.terms(kernel, parts).items()}


class _Place(NamedTuple):
    """Where a part of a recipe stands: what its variables are, and how it gets to the top."""

    variables: Sequence[Wire]
    #: From a coefficient there to its value, and from a stream there to one at the top.
    value: Callable[[Element], Rational]
    lifted: Callable[[Stream], Stream]
    depth: int = 0


class _Shifted(NamedTuple):
    """wire * t^shift, for the first variable t. So t * (f/t) is f again, and has a value at 0."""

    wire: Wire
    shift: int = 0


@dataclass
class Model:
    """The unknowns, their equations and their series, and what must not pass through 0."""

    circuit: Circuit
    unknowns: list[Wire] = field(default_factory=list)
    equations: list[Wire] = field(default_factory=list)
    streams: list[Stream] = field(default_factory=list)
    guards: list[Wire] = field(default_factory=list)

    def formulas(
        self, streams: Sequence[Stream], variables: Sequence[Wire], shift: int = 0
    ) -> list[Wire]:
        """Return streams, times a power of the first variable, as wires."""
        domain = streams[0].kernel.domain
        top = _Place(variables, lambda c: real_value(domain, c), lambda stream: stream)
        found = self._read(streams, top)
        return [self._plain(_Shifted(wire, k + shift), top) for wire, k in found]

    def _plain(self, value: _Shifted, place: _Place) -> Wire:
        power = self.circuit.power(place.variables[0], mpq(abs(value.shift)))
        if value.shift < 0:
            self._guard(place.variables[0])
            return self.circuit.quotient(value.wire, power)
        return self.circuit.product(value.wire, power)

    def _guard(self, wire: Wire) -> None:
        """Note a divisor by its factors, since a square passes through 0 with no change of sign."""
        name, *factors = ("constant",) if is_constant(wire) else self.circuit.steps[wire]
        if name == "*":
            for factor in set(factors):
                self._guard(factor)
        elif name != "constant" and wire not in self.guards:
            self.guards.append(wire)

    def _plain_all(self, streams: Sequence[Stream], place: _Place) -> list[Wire]:
        return [self._plain(value, place) for value in self._read(streams, place)]

    def _read(self, streams: Sequence[Stream], place: _Place) -> list[_Shifted]:
        if place.depth > _DEEPEST:
            raise NoFormulaError
        values: dict[Node, Any] = {}
        for node in postorder(list[Node](streams), _in_the_same_place):
            operands = [values[operand] for operand in _in_the_same_place(node)]
            values[node] = self._value(node, operands, place)
            if len(self.circuit.steps) > MOST_STEPS:
                raise NoFormulaError
        return [values[stream] for stream in streams]

    def _value(self, node: Node, operands: list[Any], place: _Place) -> Any:
        circuit, kernel = self.circuit, node.kernel
        match node:
            case Literal():
                return self._polynomial(kernel, node.parts, place)
            case Sum() | Centred():
                pairs = node.summands if isinstance(node, Sum) else ()
                weights = [place.value(kernel.coefficient(w)) for w, _ in pairs] or [ONE, -ONE]
                low = min((shift for _, shift in operands), default=0)
                terms = (self._plain(_Shifted(wire, k - low), place) for wire, k in operands)
                return _Shifted(circuit.sum(list(map(circuit.product, weights, terms))), low)
            case Product() if not any(node.starts):
                (a, i), (b, j) = operands
                return _Shifted(circuit.product(a, b), i + j)
            case Quotient():
                (a, i), (b, j) = operands
                self._guard(b)
                return _Shifted(circuit.quotient(a, b), i - j)
            case Power():
                base = operands[0]
                return _Shifted(circuit.power(base.wire, mpq(node.n)), base.shift * node.n)
            case Assuming() | WholeIterate():
                return operands[0]
            case Solution():
                return _Shifted(operands[0][node.index])
            case System():
                return self._system(node, [self._plain(value, place) for value in operands], place)
            case Composition():
                return self._composition(node, [self._plain(v, place) for v in operands], place)
            case Reindexed() | Rescaled():
                return self._in_another_variable(node, place)
            case Mapped() if isinstance(node, Specialized) or node.function in _ONLY_CONVERT:
                return self._converted(node, place)
            case Root():
                return _Shifted(self._root(node, self._plain(operands[0], place), place))
            case Elementary():
                return self._call(node.name, [], self._plain(operands[0], place))
            case Polylogarithm():
                return self._call("polylog", [node.k], self._plain(operands[0], place))
            case Special():
                orders = [_numbers(k, place) for k in node.orders]
                return self._call(node.name, orders, self._plain(operands[0], place))
            case Hypergeometric() if not node.is_polynomial:
                orders = [_numbers(node.upper, place), _numbers(node.lower, place)]
                return self._call("hypergeometric", orders, place.variables[0])
            case Stream() if node.high <= _DEEPEST:
                return self._polynomial(kernel, reading.expanded([node])[0], place)
            case Derivative():
                return _Shifted(self._derivative(node, place))
        raise NoFormulaError

    def _polynomial(self, kernel: Kernel, parts: Graded, place: _Place) -> _Shifted:
        terms = {m: place.value(c) for m, c in graded.terms(kernel, parts).items()}
        if len(terms) > MOST_STEPS:
            raise NoFormulaError
        low = min(parts, default=0) if kernel.count == 1 else 0
        lowered = {(m[0] - low, *m[1:]): c for m, c in terms.items()}
        return _Shifted(self.circuit.polynomial(lowered, place.variables), low)

    def _derivative(self, node: Derivative, place: _Place) -> Wire:
        """Differentiate by a new input, which the unknowns inside follow by their equations."""
        circuit, variables = self.circuit, list(place.variables)
        variables[node.index] = t = circuit.input()
        inner, nudges = Model(circuit), circuit.nudges
        there = place._replace(variables=variables, depth=place.depth + 1)
        base = node.base if node.times == 1 else Derivative(node.base, node.index, node.times - 1)
        f = inner._plain_all([base], there)
        columns = [circuit.slopes(inner.equations, z) for z in inner.unknowns]
        matrix = list(zip(*columns, strict=True))
        _, *falls = circuit.solved(matrix, circuit.slopes(inner.equations, t))
        (slope,) = circuit.slopes(f, t)
        for z, fall in zip(inner.unknowns, falls, strict=True):
            slope = circuit.step("-", slope, circuit.product(circuit.slopes(f, z)[0], fall))
        if circuit.nudges > nudges or len(self.unknowns + inner.unknowns) > _MOST_UNKNOWNS:
            raise NoFormulaError
        back = {t: place.variables[node.index]}
        self.unknowns += inner.unknowns
        self.streams += inner.streams
        self.equations += circuit.replayed(inner.equations, back)
        self.guards += circuit.replayed(inner.guards, back)
        return circuit.replayed([slope], back)[0]

    def _root(self, node: Root, u: Wire, place: _Place) -> Wire:
        self._guard(u)
        root = self.circuit.power(u, mpq(1, node.n))
        is_negative = node.n % 2 == 0 and place.value(node.kernel.coefficient(pull(node, 0))) < 0
        return self.circuit.negation(root) if is_negative else root

    def _call(self, name: str, settings: Sequence[Any], u: Wire) -> _Shifted:
        circuit, record = self.circuit, FUNCTIONS[name]
        for singularity in record.singularities:
            self._guard(circuit.by_law(singularity.where, u=u))
        if record.poles:  # they are those of gamma, which changes its sign at each
            self._guard(circuit.step("gamma", u))
        return _Shifted(circuit.function(record, settings, u))

    def _inside(
        self, place: _Place, variables: Sequence[Wire], streams: Sequence[Stream]
    ) -> _Place:
        """Return the place of an outer series, whose variables are wires with these series."""

        def lifted(stream: Stream) -> Stream:
            return place.lifted(Composition(stream, *streams))

        return _Place(variables, place.value, lifted, place.depth + 1)

    def _composition(self, node: Composition, wires: list[Wire], place: _Place) -> _Shifted:
        return _Shifted(*self._plain_all([node.f], self._inside(place, wires, node.arguments)))

    def _in_another_variable(self, node: Reindexed | Rescaled, place: _Place) -> _Shifted:
        kernel, circuit = node.kernel, self.circuit
        stretch, shift = (node.stretch, node.shift) if isinstance(node, Reindexed) else (1, 0)
        c = node.c if isinstance(node, Rescaled) else kernel.domain.convert(1)
        variable = circuit.product(place.value(c), circuit.power(place.variables[0], mpq(stretch)))
        monomial = Literal(kernel, {stretch: kernel.constant(c)})
        ((wire, k),) = self._read([node.base], self._inside(place, [variable], [monomial]))
        return _Shifted(circuit.product(wire, place.value(c) ** k), k * stretch + shift)

    def _converted(self, node: Mapped, place: _Place) -> _Shifted:
        def value(c: Element) -> Rational:
            return place.value(node.kernel.domain(node.function(c)))

        def lifted(stream: Stream) -> Stream:
            kernel = kernel_for(node.kernel.domain, stream.kernel.count)
            return place.lifted(Mapped(kernel, stream, node.function))

        return self._read([node.base], _Place(place.variables, value, lifted, place.depth + 1))[0]

    def _system(self, node: System, operands: list[Wire], place: _Place) -> list[Wire]:
        unknowns, streams = [self.circuit.input() for _ in node.F], solutions(node)
        self.unknowns += unknowns
        self.streams += map(place.lifted, streams)
        if len(self.unknowns) > _MOST_UNKNOWNS:
            raise NoFormulaError
        given = iter(zip(operands[len(node.Y) :], node.given, strict=True))
        solved = dict(zip(node.unknowns, zip(unknowns, streams, strict=True), strict=True))
        pairs = [solved.get(j) or next(given) for j in range(node.F[0].kernel.count)]
        sides = self._plain_all(node.F, self._inside(place, *zip(*pairs, strict=True)))
        equations = zip(sides, operands, strict=False)
        self.equations += [self.circuit.step("-", *pair) for pair in equations]
        return unknowns


#: The functions of coefficients that leave their values as they are.
_ONLY_CONVERT = (operator.pos, float)


def _numbers(setting: Any, place: _Place) -> Any:
    """Return the setting of a function, which is a number or a list of coefficients."""
    return list(map(place.value, setting)) if isinstance(setting, list) else setting


def _in_the_same_place(node: Node) -> Sequence[Node]:
    """Return the operands that have the variables and the coefficients of a node."""
    match node:
        case System():
            return *node.Y, *node.given
        case Composition():
            return node.arguments
        case WholeIterate():
            return (node.base,)
        case Sum() | Centred() | Product() | Quotient() | Power() | Assuming() | Solution():
            return node.operands
        case Root() | Elementary() | Polylogarithm() | Special():
            return node.operands
    return ()

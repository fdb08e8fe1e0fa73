"""The function that a series stands for, read off its recipe.

It is a formula in the variables and in some unknowns, which satisfy as many equations. For the
inverse of F, the formula is just Z, and the equation is F(Z) = Y.

A part that is no formula gets a *stand-in*: its own truncation or Padé approximant. If that part
solves equations, as an integral does, they are read too. What the stand-in leaves of them is its
*defect*, from which `stand_ins.py` finds its error.
"""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from math import isqrt
from typing import Any, NamedTuple

from gmpy2 import mpq

from ...core.domains.domain import Element
from ...core.domains.exact_numbers import Rational
from ...core.formulas.functions import cases
from ...core.formulas.functions.records import Kind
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
from ...core.streams.rules.calculus import Derivative, Euler, Integral, Mapped
from ...core.streams.rules.composition import Centred, Composition
from ...core.streams.rules.determinant import Determinant
from ...core.streams.rules.elementary import Elementary
from ...core.streams.rules.literals import Literal
from ...core.streams.rules.marks import Angle, OneSided
from ...core.streams.rules.products import Power, Product
from ...core.streams.rules.quotients import Quotient
from ...core.streams.rules.reindexing import Decimated, DividedByExponent, Reindexed, Rescaled
from ...core.streams.rules.roots import Root
from ...core.streams.rules.special import Hypergeometric, Polylogarithm, Special
from ...core.streams.rules.sums import Sum, subtract, weighted
from ...core.streams.rules.unknowns import Unknown
from ...core.streams.scheduler import pull
from ...core.streams.stream import Node, Stream
from ...core.walks import postorder
from ...equations.solver import Coordinate
from ..circuits import ONE, ZERO, Wire, is_constant, key_of, varying
from .calculus import CONSTANT_BITS, Calculus
from .terms import TermReader, Valuation, pade_sides, real_value

#: A longer formula takes too much memory on a grid, and so do more unknowns.
MOST_STEPS, _MOST_UNKNOWNS = 20_000, 8
_DEEPEST = 40


class NoFormulaError(Exception):
    """A recipe is too large to be read, or has an unknown without a series."""


class StandIns(NamedTuple):
    """What stands in for the parts that are no formulas, and from how many degrees."""

    reader: TermReader
    degrees: int
    is_pade: bool = False


class Defect(NamedTuple):
    """What the stand-ins leave of the equations of one part, where it has these variables."""

    owner: int
    variables: tuple[Wire, ...]
    wires: Sequence[Wire]

    @property
    def key(self) -> object:
        return self.owner, key_of(self.variables)


class _Place(NamedTuple):
    """Where a part of a recipe stands: what its variables are, and how it gets to the top."""

    variables: Sequence[Wire]
    #: From a coefficient there to its value, and from a stream there to one at the top.
    valuation: Valuation
    lifted: Callable[[Stream], Stream]
    depth: int = 0
    #: The parts in whose own equations it stands.
    inside: frozenset[Node] = frozenset()

    def value(self, c: Element) -> Rational:
        return self.valuation(c, CONSTANT_BITS)

    def start(self, f: Stream) -> Rational:
        return self.value(f.kernel.coefficient(pull(f, 0)))

    def deeper(self, **changes: Any) -> "_Place":
        return self._replace(depth=self.depth + 1, **changes)


class _Shifted(NamedTuple):
    """wire * t^shift, for the first variable t. So t * (f/t) is f again, and has a value at 0."""

    wire: Wire
    shift: int = 0


@dataclass
class Model:
    """The unknowns, their equations and their series, and what must not pass through 0.

    A stand-in P is written P + error + weight*tail. The `error` is a step of the circuit, and the
    tail is the last third of P. Both are there to differentiate by, and `unmarked` drops them.
    """

    circuit: Calculus
    stand_ins: StandIns
    #: The wires that are nowhere negative on the box, as far as that is known.
    nonnegative: Sequence[int]
    #: Otherwise each whole series gets a stand-in.
    reads_recipes: bool = True
    unknowns: list[Wire] = field(default_factory=list)
    equations: list[Wire] = field(default_factory=list)
    streams: list[Stream] = field(default_factory=list)
    #: A formula may go on past the zero of a divisor, but never past a branch point.
    divisors: list[Wire] = field(default_factory=list)
    branch_points: list[Wire] = field(default_factory=list)
    has_angle: bool = False
    #: The variables that must not be negative, since the formula has a kink where they are 0.
    one_sided: list[Wire] = field(default_factory=list)
    defects: list[Defect] = field(default_factory=list)
    #: For each part with stand-ins, the input that is the weight of its tail.
    owners: dict[tuple[Node, Valuation], int] = field(default_factory=dict)
    #: The steps of the stand-ins, which do not count toward the length of the formula.
    stand_in_steps: int = 0

    def formulas(
        self, streams: Sequence[Stream], variables: Sequence[Wire], shift: int = 0
    ) -> list[Wire]:
        """Return streams, times a power of the first variable, as wires."""
        domain = streams[0].kernel.domain
        top = _Place(variables, lambda c, bits: real_value(domain, c, bits), lambda stream: stream)
        if self.reads_recipes:
            found = self._read(streams, top)
        else:
            found = [_Shifted(self._stand_in(f, f, top)) for f in streams]
        return [self._plain(_Shifted(wire, k + shift), top) for wire, k in found]

    def unmarked(self, wires: Sequence[Wire]) -> list[Wire]:
        """Return wires in which each stand-in is taken to be right."""
        marks = [*self.circuit.steps_named("error", wires), *self.owners.values()]
        return self.circuit.replayed(wires, dict.fromkeys(marks, ZERO)) if marks else list(wires)

    def _plain(self, value: _Shifted, place: _Place) -> Wire:
        power = self.circuit.power(place.variables[0], abs(value.shift))
        if value.shift < 0:
            self._guard(place.variables[0], self.divisors)
            return self.circuit.quotient(value.wire, power)
        return self.circuit.product(value.wire, power)

    def _guard(self, wire: Wire, guards: list[Wire]) -> None:
        """Note a wire by its factors, since a square passes through 0 with no change of sign."""
        name, *factors = ("constant",) if is_constant(wire) else self.circuit.steps[wire]
        if name == "*":
            for factor in varying(factors):
                self._guard(factor, guards)
        else:
            guards.append(wire)

    def _plain_all(self, streams: Sequence[Stream], place: _Place) -> list[Wire]:
        return [self._plain(value, place) for value in self._read(streams, place)]

    def _read(self, streams: Sequence[Stream], place: _Place) -> list[_Shifted]:
        if place.depth > _DEEPEST:
            raise NoFormulaError
        values: dict[Node, Any] = {}
        for node in postorder(list[Node](streams), _in_the_same_place):
            operands = [values[operand] for operand in _in_the_same_place(node)]
            values[node] = self._value(node, operands, place)
            if len(self.circuit.steps) > MOST_STEPS + self.stand_in_steps:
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
                self._guard(b, self.divisors)
                return _Shifted(circuit.quotient(a, b), i - j)
            case Power():
                base = operands[0]
                return _Shifted(circuit.power(base.wire, node.n), base.shift * node.n)
            case Assuming() | WholeIterate() | Unknown() if operands:
                return operands[0]
            case Determinant():
                entries, n = [self._plain(v, place) for v in operands], isqrt(len(operands))
                if n <= _MOST_UNKNOWNS:
                    rows = [entries[k : k + n] for k in range(0, n * n, n)]
                    return _Shifted(circuit.solved(rows, [ZERO] * n)[0])
            case OneSided():
                self.one_sided.append(place.variables[0])
                return operands[0]
            case Angle():
                y, x = (self._plain(value, place) for value in operands)
                return _Shifted(self._angle(node, y, x, place))
            case Solution():
                return _Shifted(operands[0][node.index])
            case System():
                return self._system(node, [self._plain(value, place) for value in operands], place)
            case Composition():
                return self._composition(node, [self._plain(v, place) for v in operands], place)
            case Reindexed() | Rescaled():
                return self._in_another_variable(node, place)
            case Decimated() if self._is_nonnegative(u := place.variables[0]):
                self._guard(u, self.branch_points)
                root = circuit.power(u, mpq(1, node.step))
                there = place.deeper(variables=[root], lifted=_cannot_lift)
                return _Shifted(*self._plain_all([node.base], there))
            case Mapped() if isinstance(node, Specialized) or node.function in _ONLY_CONVERT:
                return self._converted(node, place)
            case Root():
                return _Shifted(self._root(node, self._plain(operands[0], place), place))
            case Elementary():
                return self._call(node.name, [], self._plain(operands[0], place))
            case Polylogarithm():
                return self._call("polylog", [node.k], self._plain(operands[0], place))
            case Special() if (plain := node.by_definition()) is not None:
                return self._read([plain], place)[0]
            case Special() if not node.record.only_at:
                orders = [_numbers(k, place) for k in node.orders]
                return self._call(node.name, orders, self._plain(operands[0], place))
            case Hypergeometric() if not node.is_polynomial:
                orders = [_numbers(node.upper, place), _numbers(node.lower, place)]
                return self._call("hypergeometric", orders, place.variables[0])
            case Stream() if node.high <= _DEEPEST:
                return self._polynomial(kernel, reading.expanded([node])[0], place)
            case Derivative():
                return _Shifted(self._derivative(node, place))
            case Euler():
                slopes = [Derivative(node.base, k) for k in range(kernel.count)]
                parts = map(circuit.product, place.variables, self._plain_all(slopes, place))
                return _Shifted(circuit.sum(list(parts)))
        assert isinstance(node, Stream)
        return _Shifted(self._solved(node, place))

    def _is_nonnegative(self, wire: Wire) -> bool:
        if is_constant(wire):
            return bool(wire >= 0)
        name, *operands = self.circuit.steps[wire]
        is_kept = name in ("*", "root") and all(map(self._is_nonnegative, operands))
        return wire in self.nonnegative or is_kept

    def _solved(self, node: Stream, place: _Place) -> Wire:
        """Return a stand-in, and note its defect if the part has equations."""
        owner = node.equations if isinstance(node, Coordinate) else node
        wire = self._stand_in(node, owner, place)
        defect = Defect(self.owners[owner, place.valuation], tuple(place.variables), ())
        is_noted = any(other.key == defect.key for other in self.defects)
        if not is_noted and owner not in place.inside and (equations := _equations_of(node)):
            wires = self._plain_all(equations, place.deeper(inside=place.inside | {owner}))
            self.defects.append(defect._replace(wires=wires))
        return wire

    def _stand_in(self, node: Stream, owner: Node, place: _Place) -> Wire:
        circuit, (reader, degrees, is_pade) = self.circuit, self.stand_ins
        terms, before = reader.terms(node, degrees, place.valuation), len(circuit.steps)
        if (owner, place.valuation) not in self.owners:
            self.owners[owner, place.valuation] = circuit.input()
        weight = self.owners[owner, place.valuation]
        first = min(2 * degrees // 3, max(map(sum, terms), default=0))
        tail = circuit.polynomial({m: terms[m] for m in terms if sum(m) >= first}, place.variables)
        parts = [circuit.product(weight, tail)]
        if node.kernel.count == 1 and not is_constant(u := place.variables[0]):
            index = node.index if isinstance(node, Coordinate) else 0
            parts.append(circuit.step("error", u, mpq(weight), mpq(index), ZERO))
        if is_pade and node.kernel.count == 1:
            sides = pade_sides(terms, degrees)
            top, bottom = (circuit.polynomial(side, place.variables) for side in sides)
            parts.append(circuit.quotient(top, bottom))
            self._guard(bottom, self.branch_points)
        else:
            parts.append(circuit.polynomial(terms, place.variables))
        # Its derivatives will take a few times as many steps.
        self.stand_in_steps += 20 * (len(circuit.steps) - before)
        return circuit.sum(parts)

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
        lists = self.equations, self.divisors, self.branch_points, self.one_sided
        counts, first_defect = list(map(len, lists)), len(self.defects)
        base = node.base if node.times == 1 else Derivative(node.base, node.index, node.times - 1)
        f = self._plain_all([base], place.deeper(variables=variables))
        inner = slice(counts[0], None)
        slope = circuit.implicit_slopes(f, t, self.unknowns[inner], self.equations[inner])

        def here(wires: Sequence[Wire]) -> list[Wire]:
            return circuit.replayed(wires, {t: place.variables[node.index]})

        for wires, count in zip(lists, counts, strict=True):
            wires[count:] = here(wires[count:])
        for k, (owner, there, found) in enumerate(self.defects[first_defect:], first_defect):
            self.defects[k] = Defect(owner, tuple(here(there)), here(found))
        return here(slope)[0]

    def _root(self, node: Root, u: Wire, place: _Place) -> Wire:
        self._guard(u, self.branch_points)
        root = self.circuit.power(u, mpq(1, node.n))
        is_negative = node.n % 2 == 0 and place.start(node) < 0
        return self.circuit.negation(root) if is_negative else root

    def _angle(self, node: Angle, y: Wire, x: Wire, place: _Place) -> Wire:
        """Return atan2 by half its angle. From its cut, that is measured in the turned plane."""
        circuit, turn = self.circuit, ZERO
        if place.start(node.y) == 0 and place.start(node.x) < 0:
            y, x, turn = circuit.negation(y), circuit.negation(x), place.start(node)
        half_angle_divisor = circuit.by_law("sqrt(u*u + v*v) + v", u=y, v=x)
        self._guard(half_angle_divisor, self.branch_points)
        self.has_angle = True
        return circuit.sum([circuit.by_law(cases.ANGLE_OFF_ITS_CUT, u=y, v=x), turn])

    def _call(self, name: str, settings: Sequence[Any], u: Wire) -> _Shifted:
        circuit, record = self.circuit, FUNCTIONS[name]
        for singularity in record.singularities:
            guards = self.divisors if singularity.kind is Kind.POLE else self.branch_points
            self._guard(circuit.by_law(singularity.where, u=u), guards)
        if record.poles:  # they are those of gamma, which changes its sign at each
            guards = self.divisors if record.poles.kind is Kind.POLE else self.branch_points
            self._guard(circuit.quotient(ONE, circuit.step("gamma", u)), guards)
        return _Shifted(circuit.function(record, settings, u))

    def _inside(
        self, place: _Place, variables: Sequence[Wire], streams: Sequence[Stream]
    ) -> _Place:
        """Return the place of an outer series, whose variables are wires with these series."""

        def lifted(stream: Stream) -> Stream:
            return place.lifted(Composition(stream, *streams))

        return place.deeper(variables=variables, lifted=lifted)

    def _composition(self, node: Composition, wires: list[Wire], place: _Place) -> _Shifted:
        return _Shifted(*self._plain_all([node.f], self._inside(place, wires, node.arguments)))

    def _in_another_variable(self, node: Reindexed | Rescaled, place: _Place) -> _Shifted:
        kernel, circuit = node.kernel, self.circuit
        stretch, shift = (node.stretch, node.shift) if isinstance(node, Reindexed) else (1, 0)
        c = node.c if isinstance(node, Rescaled) else kernel.domain.convert(1)
        variable = circuit.product(place.value(c), circuit.power(place.variables[0], stretch))
        monomial = Literal(kernel, {stretch: kernel.constant(c)})
        ((wire, k),) = self._read([node.base], self._inside(place, [variable], [monomial]))
        return _Shifted(circuit.product(wire, place.value(c) ** k), k * stretch + shift)

    def _converted(self, node: Mapped, place: _Place) -> _Shifted:
        def valuation(c: Element, bits: int) -> Rational:
            return place.valuation(node.kernel.domain(node.function(c)), bits)

        def lifted(stream: Stream) -> Stream:
            kernel = kernel_for(node.kernel.domain, stream.kernel.count)
            return place.lifted(Mapped(kernel, stream, node.function))

        return self._read([node.base], place.deeper(valuation=valuation, lifted=lifted))[0]

    def _system(self, node: System, operands: list[Wire], place: _Place) -> list[Wire]:
        unknowns, streams = [self.circuit.input() for _ in node.F], solutions(node)
        given = iter(zip(operands[len(node.Y) :], node.given, strict=True))
        solved = dict(zip(node.unknowns, zip(unknowns, streams, strict=True), strict=True))
        pairs = [solved.get(j) or next(given) for j in range(node.F[0].kernel.count)]
        sides = self._plain_all(node.F, self._inside(place, *zip(*pairs, strict=True)))
        equations = zip(sides, operands, strict=False)
        self.equations += [self.circuit.step("-", *pair) for pair in equations]
        self.unknowns += unknowns
        self.streams += map(place.lifted, streams)
        if len(self.unknowns) > _MOST_UNKNOWNS:
            raise NoFormulaError
        return unknowns


#: The functions of coefficients that leave their values as they are.
_ONLY_CONVERT = (operator.pos, float)


def _cannot_lift(stream: Stream) -> Stream:
    """An unknown in a root of the variable has no series in the variable itself."""
    raise NoFormulaError


def _numbers(setting: Any, place: _Place) -> Any:
    """Return the setting of a function, which is a number or a list of coefficients."""
    return list(map(place.value, setting)) if isinstance(setting, list) else setting


def _equations_of(node: Stream) -> Sequence[Stream]:
    """Return the streams whose being 0 defines a part that is no formula, if there are such."""
    match node:
        case Coordinate():
            return node.equations.operands
        case Unknown() if node.definition is not None:
            return [subtract(node, node.definition)]
        case Integral():
            return [subtract(Derivative(node, node.index), node.base)]
        case DividedByExponent():
            number = node.kernel.domain
            scaled = weighted((number(node.first), node), (number(mpq(1, node.q)), Euler(node)))
            return [subtract(scaled, node.base)]
    return []


def _in_the_same_place(node: Node) -> Sequence[Node]:
    """Return the operands that have the variables and the coefficients of a node."""
    match node:
        case System():
            return *node.Y, *node.given
        case Composition():
            return node.arguments
        case WholeIterate() | OneSided():
            return (node.base,)
        case Angle():
            return node.y, node.x
        case Unknown() if isinstance(node.definition, Coordinate):
            return (node.definition,)
        case Sum() | Centred() | Product() | Quotient() | Power() | Assuming() | Solution():
            return node.operands
        case Special() if node.record.cancels:  # it is read with its definition
            return ()
        case Root() | Elementary() | Polylogarithm() | Special() | Determinant():
            return node.operands
    return ()

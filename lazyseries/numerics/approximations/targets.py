"""What is to be approximated: series on a box, as wires of one circuit."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from math import lcm, log2
from operator import mul

from gmpy2 import mpq

from ...core.domains.exact_numbers import Rational
from ...core.domains.rationals import QQ
from ...core.extras import numpy
from ...core.streams import reading
from ...core.streams.stream import Stream
from ..float_functions import Numbers
from ..pade import pade
from ..truncated import Subject
from .circuits import Circuit, Values, Wire
from .models import MOST_STEPS, Model, NoFormulaError, real_terms, real_value

#: If a coefficient is past 2 to this power, or its reciprocal, the variables are scaled.
_RANGE = 900


class Target:
    """Series on a box. If their recipe is a formula, `model` has it, with the wires `results`."""

    def __init__(self, subject: Subject, extents: Sequence[float]) -> None:
        self.subject, self.extents = subject, extents
        space, self.circuit = subject.space, Circuit()
        self.inputs = {name: self.circuit.input() for name in space.variables}
        self.centres = [real_value(space.domain, a) for a in space.point]
        index = lcm(subject.q, int(subject.e.denominator))
        #: The side of the point that the box lies on, or 0 for both.
        self.side = space.sign if index % 2 == 0 else 0
        pairs = zip(self.inputs.values(), self.centres, strict=True)
        steps = [self.circuit.step("-", *((x, a) if space.sign > 0 else (a, x))) for x, a in pairs]
        self._root = self.circuit.power(steps[0], mpq(1, index))
        self._locals = [self.circuit.power(self._root, mpq(index // subject.q)), *steps[1:]]
        self._factor = self.circuit.power(self._root, subject.e * index)
        self.model: Model | None = None
        with suppress(NoFormulaError):
            self._read_model()

    def _read_model(self) -> None:
        circuit, (_, streams, _, e, q) = self.circuit, self.subject
        model, shift = Model(circuit), e * q
        if shift.denominator == 1:
            self.results = model.formulas(streams, self._locals, int(shift))
        else:
            self.results = self.scaled(model.formulas(streams, self._locals))
        columns = [circuit.slopes(model.equations, unknown) for unknown in model.unknowns]
        #: The determinant of the Jacobian matrix, and what Newton's method takes off the unknowns.
        self.newton = circuit.solved(list(zip(*columns, strict=True)), model.equations)
        if len(circuit.steps) <= 3 * MOST_STEPS:
            self.model = model

    def scaled(self, wires: Sequence[Wire]) -> list[Wire]:
        """Return the coordinates, for values of their streams."""
        return [self.circuit.product(self._factor, wire) for wire in wires]

    def _polynomial(self, terms: Mapping[tuple[int, ...], Rational]) -> Wire:
        """Return a polynomial. Where floats cannot hold its terms, the box gives the units."""
        circuit = self.circuit
        sizes = (c.numerator.bit_length() - c.denominator.bit_length() for c in terms.values())
        if all(abs(size) < _RANGE for size in sizes):
            return circuit.polynomial(terms, self._locals)
        bits = [round(log2(half) / self.subject.q) for half in self.extents]
        scaled = {m: c * mpq(2) ** sum(map(mul, m, bits)) for m, c in terms.items()}
        units = [mpq(2) ** -k for k in bits]
        return circuit.polynomial(scaled, list(map(circuit.product, self._locals, units)))

    def truncations(self, streams: Sequence[Stream], count: int) -> list[Wire]:
        """Return so many degrees of streams."""
        terms = (real_terms(f.kernel, reading.parts_below(f, count)) for f in streams)
        return list(map(self._polynomial, terms))

    def quotients(self, streams: Sequence[Stream], count: int) -> list[Wire]:
        """Return the Padé approximants from so many degrees of streams in one variable."""
        wires = []
        for f in streams:
            terms = real_terms(f.kernel, reading.parts_below(f, count))
            coefficients = [terms.get((d,), mpq(0)) for d in range(count)]
            sides = pade(QQ, coefficients, count // 2, (count - 1) // 2)
            halves = ([((d,), c) for d, c in enumerate(side) if c] for side in sides)
            top, bottom = (self._polynomial(dict(half)) for half in halves)
            wires.append(self.circuit.quotient(top, bottom))
        return wires

    def points(self, offsets: Numbers) -> Numbers:
        """Return the floats at offsets from the point, given with a row for each variable."""
        centres = numpy.array([[float(a)] for a in self.centres])
        points = centres + offsets
        if self.side:  # a centre that is rounded may lie on the wrong side
            first = centres[0, 0]
            if self.side * (mpq(first) - self.centres[0]) < 0:
                first = numpy.nextafter(first, self.side * numpy.inf)
            points = self.side * numpy.maximum(self.side * points, self.side * first)
        return points

    def values(self, points: Numbers, unknowns: Numbers = ()) -> Values:
        """Return the circuit at points, and at values of the unknowns."""
        wires = [*self.inputs.values(), *(self.model.unknowns if self.model else ())]
        return Values(self.circuit, dict(zip(wires, [*points, *unknowns], strict=False)))

"""What is to be approximated: series on a box, as wires of one circuit."""

from collections.abc import Callable, Mapping, Sequence
from math import lcm, log2
from operator import mul
from typing import NamedTuple

from gmpy2 import mpq

from ...core.domains.exact_numbers import Rational
from ...core.extras import numpy
from ...core.streams.stream import Stream
from ..boxes import box_around
from ..circuits import Wire, is_constant
from ..float_functions import Numbers
from ..truncated import Subject
from ..truncations import RANGE
from .calculus import CONSTANT_BITS, Calculus
from .grids import Region
from .models import MOST_STEPS, Model, NoFormulaError, StandIns
from .terms import NotRealValueError, TermReader, pade_sides, real_value
from .values import Values, as_mpfr, precise_values, working_precision

#: The denominator of a Padé approximant is checked for a zero on about so many points.
_POLE_SEARCH = 2000


class Tolerance(NamedTuple):
    """The error that is allowed: as it stands, or as a part of each value."""

    size: float
    is_relative: bool

    def errors(self, gaps: Numbers, true: Numbers) -> Numbers:
        """Return the error at each point, from the gaps to the true values of each coordinate."""
        errors = numpy.where(gaps == 0, 0, gaps / abs(true)) if self.is_relative else gaps
        return numpy.where(numpy.isnan(errors), numpy.inf, errors).max(axis=0)


class Target:
    """Series on a box. `results` is their formula, in the inputs and the unknowns of `model`."""

    def __init__(
        self, subject: Subject, extent: object, tolerance: Tolerance, stand_ins: StandIns
    ) -> None:
        self.subject, self.tolerance = subject, tolerance
        space, circuit = subject.space, Calculus()
        self.circuit, self.inputs = circuit, [circuit.input() for _ in space.variables]
        self.centres = [real_value(space.domain, a, CONSTANT_BITS) for a in space.point]
        index = lcm(subject.q, int(subject.e.denominator))
        side = space.sign if index % 2 == 0 else 0
        box = box_around(extent, space.variables, list(map(float, self.centres)), side)
        self.region = Region(box, self.centres, side)
        #: Only with the centre in two floats is the relative error of x - centre small. But under
        #: an even root, the float next to the centre must not give a negative number.
        self._splits_centres = tolerance.is_relative and not side
        steps = list(map(self._offset, self.inputs, self.centres))
        root = circuit.power(steps[0], mpq(1, index))
        self._locals = [circuit.power(root, index // subject.q), *steps[1:]]
        self._factor = circuit.power(root, subject.e * index)
        behind = self.region.lows if space.sign > 0 else self.region.highs
        nonnegative = [] if behind.item(0) else steps[:1]
        try:
            self._read(Model(circuit, stand_ins, nonnegative))
        except (NoFormulaError, NotRealValueError):
            self._read(Model(circuit, stand_ins, nonnegative, reads_recipes=False))

    def _offset(self, x: Wire, centre: Rational) -> Wire:
        head = mpq(float(centre)) if self._splits_centres else centre
        offset = self.circuit.step("-", self.circuit.step("-", x, head), centre - head)
        return offset if self.subject.space.sign > 0 else self.circuit.negation(offset)

    def _read(self, model: Model) -> None:
        circuit, (_, streams, _, e, q) = self.circuit, self.subject
        self.model, shift = model, e * q
        if shift.denominator == 1:
            formulas = model.formulas(streams, self._locals, int(shift))
        else:
            formulas = self.scaled(model.formulas(streams, self._locals))
        #: The results, with the steps that mark the errors of the stand-ins.
        self.marked = formulas
        self.results, equations = model.unmarked(formulas), model.unmarked(model.equations)
        self.all_inputs = [*self.inputs, *model.unknowns]
        columns = [circuit.slopes(equations, unknown) for unknown in model.unknowns]
        solved = circuit.solved(list(zip(*columns, strict=True)), equations)
        #: The determinant of the Jacobian matrix, and what Newton's method takes off the unknowns.
        self.determinant, self.newton = solved[0], solved[1:]
        if model.reads_recipes and len(circuit.steps) > 3 * (MOST_STEPS + model.stand_in_steps):
            raise NoFormulaError

    def vanishes(self) -> bool:
        """Tell whether some coordinate is 0 at the point."""
        starts = self.truncations(TermReader(), self.subject.streams, 1)
        return self.subject.e > 0 or any(is_constant(start, 0) for start in starts)

    def scaled(self, wires: Sequence[Wire]) -> list[Wire]:
        """Return the coordinates, for values of their streams."""
        return [self.circuit.product(self._factor, wire) for wire in wires]

    def _polynomial(self, terms: Mapping[tuple[int, ...], Rational]) -> Wire:
        """Return a polynomial. Where floats cannot hold its terms, the box gives the units."""
        circuit = self.circuit
        sizes = (c.numerator.bit_length() - c.denominator.bit_length() for c in terms.values())
        if all(abs(size) < RANGE for size in sizes):
            return circuit.polynomial(terms, self._locals)
        bits = [round(log2(half) / self.subject.q) for half in self.region.halves.ravel()]
        scaled = {m: c * mpq(2) ** sum(map(mul, m, bits)) for m, c in terms.items()}
        units = [mpq(2) ** -k for k in bits]
        return circuit.polynomial(scaled, list(map(circuit.product, self._locals, units)))

    def truncations(self, reader: TermReader, streams: Sequence[Stream], count: int) -> list[Wire]:
        """Return so many degrees of streams."""
        return [self._polynomial(reader.terms(f, count)) for f in streams]

    def near_the_point(self, streams: Sequence[Stream]) -> list[Wire]:
        """Return truncations that serve where the formula is 0/0. Many variables allow few."""
        return self.truncations(TermReader(), streams, 14 if self.region.size <= 3 else 3)

    def quotients(self, reader: TermReader, streams: Sequence[Stream], count: int) -> list[Wire]:
        """Return the Padé approximants from so many degrees, or none if one has a pole in the box.

        A zero beside such a pole may hide it from all samples.
        """
        sides = [pade_sides(reader.terms(f, count), count) for f in streams]
        tops, bottoms = (list(map(self._polynomial, side)) for side in zip(*sides, strict=True))
        ends = self.region.directions(_POLE_SEARCH)
        offsets = ends.T * self.region.fractions(ends.shape[1], _POLE_SEARCH)
        if not (self.values(self.region.points(offsets.reshape(1, -1)))(bottoms) > 0).all():
            return []
        return list(map(self.circuit.quotient, tops, bottoms))

    def values(
        self, points: Numbers, unknowns: Numbers = (), bits: int | None = None
    ) -> Callable[[Sequence[Wire]], Numbers]:
        """Return the floats of wires at points and unknowns. They may be found with more `bits`."""
        inputs = dict(zip(self.all_inputs, [*points, *unknowns], strict=False))
        if bits is None:
            return Values(self.circuit, inputs)

        def rounded_values(wires: Sequence[Wire]) -> Numbers:
            with working_precision(bits):
                wide = {wire: as_mpfr(row) for wire, row in inputs.items()}
                return precise_values(self.circuit, wide, wires).astype(float)

        return rounded_values

    def place(self, point: Numbers) -> str:
        """Return a point as an error names it."""
        # A search that comes from afar ends near 0, and not on it.
        is_zero = abs(point) < 1e-6 * abs(point - self.region.centre[:, 0]).max()
        pairs = zip(self.subject.space.variables, numpy.where(is_zero, 0, point), strict=True)
        return ", ".join(f"{x} = {a:.6g}" for x, a in pairs)

"""The determinant of a matrix of streams, such as the Jacobian matrix."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from math import isqrt

from ...domains.base_ring import reciprocal
from ...domains.matrices import Arithmetic, determinant
from ...limits import Budget
from ...polynomials import graded
from ...polynomials.graded import Graded
from ...walks import postorder
from ..scheduler import run
from ..stream import Node, Stream, T, Task, constant_term, degree_bound, done
from .calculus import Derivative
from .literals import constant
from .products import product
from .quotients import quotient
from .sums import Combination, Sum


def _rows(entries: Sequence[T]) -> list[dict[int, T]]:
    n = isqrt(len(entries))
    return [dict(enumerate(entries[i * n : (i + 1) * n])) for i in range(n)]


class Determinant(Combination):
    """The determinant of the square matrix with these entries, row after row."""

    def __init__(self, *entries: Stream) -> None:
        high = sum(max(0, *(entry.high for entry in row.values())) for row in _rows(entries))
        super().__init__(entries[0].kernel, entries, 0, degree_bound(high, *entries))
        self.entries = entries

    def define(self) -> Task[Stream]:
        """Eliminate with the entries that are units as series."""
        kernel = self.kernel
        one = constant(kernel, 1)
        for entry in self.entries:
            yield entry, 0

        def inverse(entry: Stream) -> Stream | None:
            # This inner run meets only the constant terms above and streams made from them.
            is_unit = reciprocal(kernel.domain, run(constant_term(entry))) is not None
            return quotient(one, entry) if is_unit else None

        def dot(xs: Sequence[Stream], ys: Sequence[Stream]) -> Stream:
            return Sum(kernel, [(kernel.one, term) for term in map(product, xs, ys)])

        streams: Arithmetic[Stream] = Arithmetic(
            one, constant(kernel, -1), dot, lambda entry: entry.is_zero, inverse
        )
        return determinant(_rows(self.entries), streams)

    def ingredients(self) -> Task[Sequence[Stream]]:
        return done(self.entries)

    def expand(self, ingredients: Sequence[Graded], budget: Budget) -> Graded:
        """Eliminate with the entries that are units as polynomials."""
        kernel = self.kernel

        def inverse(p: Graded) -> Graded | None:
            c = reciprocal(kernel.domain, kernel.coefficient(p[0])) if max(p) == 0 else None
            return None if c is None else {0: kernel.constant(c)}

        def dot(ps: Sequence[Graded], qs: Sequence[Graded]) -> Graded:
            terms = (graded.multiply(kernel, p, q, budget) for p, q in zip(ps, qs, strict=True))
            return graded.combine(kernel, [(kernel.one, term) for term in terms])

        polynomials: Arithmetic[Graded] = Arithmetic(
            {0: kernel.one}, {0: kernel.minus_one}, dot, lambda p: not p, inverse
        )
        return determinant(_rows(ingredients), polynomials)


def variables_in(f: Stream) -> Collection[int]:
    """Return the variables that may occur. A formula has only those of its polynomials."""
    found: set[int] = set()
    for node in postorder(list[Node]([f]), lambda node: node.operands):
        if node.parts is not None:
            terms = graded.terms(node.kernel, node.parts)
            found |= {j for exponents in terms for j, e in enumerate(exponents) if e}
        elif not node.is_formula:
            return range(f.kernel.count)
    return found


def jacobian(F: Sequence[Stream]) -> list[list[Stream]]:
    """Return the partial derivatives, one row for each coordinate."""
    kernel = F[0].kernel
    zero = constant(kernel, 0)
    rows: list[list[Stream]] = []
    for F_i in F:
        # One derivative always stays, so that a coordinate that is no series still raises.
        used = variables_in(F_i) or [0]
        rows.append([Derivative(F_i, j) if j in used else zero for j in range(kernel.count)])
    return rows


def jacobian_determinant(F: Sequence[Stream]) -> Stream:
    """Return the determinant of the Jacobian matrix of a square map."""
    return Determinant(*[entry for row in jacobian(F) for entry in row])

"""Products in one variable: a whole run of degrees at once, or one after another."""

from collections.abc import Sequence

from gmpy2 import mpz

from ...core.polynomials.graded import Graded
from ...core.polynomials.kernels.kernel import ZERO, Component, Kernel
from ...core.streams.rules.products import Product
from ...core.streams.stream import Task
from ..shortcut import Shortcut, computed, is_worth_batch
from .relaxed import Factor, RelaxedProduct
from .rows import truncated_product

#: A packed product costs by the degrees, zeros and all, about so many products of terms for each.
_DEGREE_COST = 4
#: A factor with fewer coefficients is multiplied directly: the relaxed product's upkeep costs more.
_SHORT = 6
#: A run of up to so many degrees is multiplied term by term, since packing it would cost more.
_SHORT_RUN = 16


def polynomial_product(kernel: Kernel, p: Graded, q: Graded) -> Graded | None:
    """Return p*q from one packed product, if they have few gaps."""
    if _DEGREE_COST * (max(p) + max(q)) >= len(p) * len(q):
        return None
    a, b = ([r.get(d, ZERO) for d in range(max(r) + 1)] for r in (p, q))
    parts = truncated_product(kernel, a, b, max(p) + max(q) + 1)
    return {degree: part for degree, part in enumerate(parts) if part}


class TruncatedProduct(Shortcut):
    """All degrees up to the goal at once, and from one packed product if they are many."""

    def leap(self, stream: Product, start: int, goal: int) -> Task[Sequence[Component] | None]:
        if stream.definition is not None or not is_worth_batch(start, goal):
            return None
        ks = yield from stream.read_factors(goal)
        (a, b), (i, j) = stream.operands, stream.lows
        ends = min(goal - j, a.high), min(goal - i, b.high)
        if ks and (length := goal + 1 - i - j) <= _SHORT_RUN:
            xs, ys, dot = computed(a, i, i + length), computed(b, j, j + length), stream.kernel.dot
            shifted = [ZERO] * (i + j) + [dot(xs[: k + 1], ys[k::-1]) for k in range(length)]
            return shifted[start:]
        if not ks or min(ends[0] - i, ends[1] - j) < _DEGREE_COST:
            return None
        runs = computed(a, i, ends[0] + 1), computed(b, j, ends[1] + 1)
        shifted = [ZERO] * (i + j) + truncated_product(stream.kernel, *runs, goal + 1 - i - j)
        return shifted[start:]


class Relaxed(Shortcut):
    """One degree after another, at nearly the cost of the packed product."""

    _product: RelaxedProduct | None = None

    def step(self, stream: Product, degree: int) -> Task[Component | None]:
        if stream.definition is not None or not (yield from stream.read_factors(degree)):
            return None
        if self._product is None:
            (a, b), (i, j), domain = stream.operands, stream.lows, stream.kernel.domain
            if min(a.high - i, b.high - j) < _SHORT:
                self.is_spent = True
                return None
            modulus = mpz(domain.characteristic())
            has_fractions = domain.is_field and not modulus
            factors = Factor(a.memo, i), Factor(b.memo, j)
            self._product = RelaxedProduct(*factors, modulus, has_fractions)
        return self._product(degree)

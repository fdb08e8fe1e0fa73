"""The ways to a component of the paper's P_k, and the choice among them.

    iterates    P_k is the k-th difference of Id, F, F(F), ... It takes k compositions, each as
                cheap as the recipe of F, and holds for any F.
    powers      P_(k+1) is the sum of P_k[a] * (F^a - x^a). The F^a serve every k, but there is one
                for each monomial. It needs F = Id + H.

Over numbers, `kernels/differences` does the second for all k at once.

Each way gives P_k - P_(k+1) + ... over a range `ks`: that is one term, or a partial sum.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property

from gmpy2 import comb

from ...coefficients.floats.vectors import size
from ...core import extras
from ...core.polynomials.kernels.kernel import Component
from ...core.streams.rules.composition import compose
from ...core.streams.rules.literals import variables
from ...core.streams.rules.missing import NotFiniteTerms, UnknownTerms
from ...core.streams.rules.monomial_tree import Monomials
from ...core.streams.rules.products import product
from ...core.streams.rules.sums import Sum
from ...core.streams.stream import Node, Stream, Task, valuation
from ...core.walks import postorder
from .batch import PascalBatch, cost
from .line import line_for

#: In one variable, the powers cost about as much as the iterates for one in so many of all P_k.
#: That is one in 2 for x - x^2, and one in 20 for sin(x).
LINE_SHARE = 8
#: The later H starts, the fewer P_k there are, but there is still one power for each degree. For a
#: polynomial, that counts once the gap is wider than its products and so many more.
SPARSE_PRODUCTS = 2
#: In several, a monomial costs as much as so many products in an iterate, its use by the P_k
#: included. With fewer products than monomials, the powers would also take more memory.
MONOMIAL_COST = 2
#: How dense the iterates are is judged by this one, at this degree.
SAMPLE_ITERATE, SAMPLE_DEGREE = 4, 10
#: Below so many seconds for the iterates, a batch is not worth planning, or NumPy's import.
LEAST_SECONDS = 0.03
#: For one more degree, a batch must promise to be so many times as fast, since it starts afresh
#: each time and the estimates are rough.
STEP_MARGIN = 3


class Iterates:
    """Id, F, F(F), ..., each built once."""

    def __init__(self, F: Sequence[Stream]) -> None:
        self.F, self.kernel = F, F[0].kernel
        self._maps: dict[int, Sequence[Stream]] = {0: variables(self.kernel), 1: F}

    def __getitem__(self, k: int) -> Sequence[Stream]:
        maps = self._maps
        for j in range(len(maps), k + 1):
            maps.setdefault(j, [compose(F_i, maps[j - 1]) for F_i in self.F])
        return maps[k]

    def reached(self, k: int, i: int) -> int:
        """Return about the degree up to which the iterates are computed. The k-th may be new."""
        built = min(k, len(self._maps))
        return len(self._maps[built - 1][i].memo)

    def summands(self, ks: range, i: int) -> list[tuple[Component, Stream]]:
        """Return coordinate i of the sum over `ks`, collected by iterate."""
        a, b, constant = ks.start, ks.stop, self.kernel.constant
        return [
            (constant((-1) ** (a + j) * int(comb(b, j + 1) - comb(a, j + 1))), self[j][i])
            for j in range(b)
        ]

    def component(self, ks: range, i: int, degree: int) -> Task[Component]:
        """Return a component of that sum."""
        summands, parts = self.summands(ks, i), []
        for _, iterate in summands:
            parts.append((yield iterate, degree))
        return self.kernel.combine([weight for weight, _ in summands], parts)


class Powers:
    """The products F^a as streams, over any ring."""

    def __init__(self, F: Sequence[Stream], term: Callable[[int], Sequence[Stream]]) -> None:
        self.F, self.term, self.kernel = F, term, F[0].kernel
        self._monomials = Monomials(F)
        self._line: dict[int, Stream] = {1: F[0]}
        #: By k, i and degree, the terms of P_k with F put in.
        self._summands: dict[tuple[int, int, int], list[tuple[Component, Stream]]] = {}

    def component(self, ks: range, i: int, degree: int) -> Task[Component]:
        """Return a component of coordinate i of the sum over `ks`."""
        factors, parts = [], []
        for place, k in enumerate(ks):
            factors.append(self.kernel.minus_one if place % 2 else self.kernel.one)
            parts.append((yield self.term(k)[i], degree))
        return self.kernel.combine(factors, parts)

    def following(self, k: int, i: int, degree: int) -> Task[Component]:
        """Return a component of P_(k+1). Its own degree of P_k cancels, and is left out."""
        P_k, factors, parts = self.term(k)[i], [], []
        for r in range(k + 1, degree):
            if (k, i, r) not in self._summands:
                self._summands[k, i, r] = self._substituted((yield P_k, r), r)
            for c, power in self._summands[k, i, r]:
                memo = power.memo
                factors.append(c)
                parts.append(memo[degree] if degree < len(memo) else (yield power, degree))
        return self.kernel.combine(factors, parts)

    def _substituted(self, part: Component, r: int) -> list[tuple[Component, Stream]]:
        if not part:
            return []
        if self.kernel.count > 1:
            return self._monomials.summands(self.kernel, {r: part})
        for j in range(len(self._line) + 1, r + 1):  # F has smaller coefficients than its powers
            self._line.setdefault(j, product(self._line[j - 1], self.F[0]))
        return [(part, self._line[r])]


class Ways:
    """Components of sums of the P_k of F = Id + H, each by the way that should be fastest.

    No P_k that is asked for is past the bound for its degree, and the degree is at least 2.
    """

    def __init__(self, iterates: Iterates, term: Callable[[int], Sequence[Stream]]) -> None:
        self.iterates, self.F, self.kernel = iterates, iterates.F, iterates.kernel
        self.powers = Powers(self.F, term)
        self._has_numbers = self.kernel.domain.element_kind == "numbers"
        is_line = self._has_numbers and self.kernel.count == 1
        self._line = line_for(self.kernel.domain) if is_line else None
        self._batch: PascalBatch | None = None
        #: The seconds of the batches for single degrees, since the iterates last caught up.
        self._spent = 0.0
        self._products: list[int] = [0, 0]

    def prepare(self, last: int, i: int, goal: int) -> Task[None]:
        """Do at once what is cheaper so, for coordinate i of the P_k up to `last` and a degree."""
        if (yield from self._is_in_batch(last, i, goal, is_step=False)):
            return
        if not (yield from self._suits_powers(last, goal)):
            for j in range(last + 1):  # one after another keeps each in the processor's cache
                yield self.iterates[j][i], goal

    def component(self, ks: range, i: int, degree: int, is_term: bool) -> Task[Component]:
        """Return a component of coordinate i. It `is_term` if the stream of that P_k asks."""
        last, line = ks[-1], self._line
        if (yield from self._is_in_batch(last, i, degree, is_step=True)):
            assert self._batch is not None
            return self._batch.alternating_sum(ks, i, degree)
        if not (yield from self._suits_powers(last, degree)):
            return (yield from self.iterates.component(ks, i, degree))
        if line is not None:
            while (d := line.degree + 1) <= degree:
                c = self.kernel.coefficient((yield self.F[0], d))
                if line.degree < d:  # unless a user's source has pulled it meanwhile
                    line.extend(c)
            return self.kernel.constant(line.alternating_sum(ks, degree))
        if is_term:
            return (yield from self.powers.following(last - 1, i, degree))
        return (yield from self.powers.component(ks, i, degree))

    @cached_property
    def _nodes(self) -> list[Node]:
        return postorder(list[Node](self.F), lambda node: node.operands)

    def _may_read_all(self, degree: int) -> bool:
        """Tell whether F surely has this degree. An iterate may need only some coordinates."""
        if self.kernel.count == 1:
            return True
        domain = self.kernel.domain
        may_divide = domain.is_field and not 0 < (domain.characteristic() or 0) <= degree
        return not any(
            node.is_declared
            or (isinstance(node, UnknownTerms | NotFiniteTerms) and node.low <= degree)
            or (node.operands and not (node.is_arithmetic or may_divide))
            for node in self._nodes
        )

    def _count_products(self, degree: int) -> Task[int]:
        """Return about the number of products of streams that one iterate takes up to a degree."""
        kernel = self.kernel
        while (d := len(self._products)) <= degree:
            terms = [0]
            for node in self._nodes:
                if node.parts is not None:
                    part = node.parts.get(d)
                    terms.append(node.kernel.length(part) if part else 0)
            for F_i in self.F if self._is_opaque else ():
                part = yield F_i, d
                terms.append(kernel.length(part) if part else 0)
            # Coordinates share their monomials, so the count is between the largest and the sum.
            self._products[d:] = [self._products[d - 1] + min(sum(terms), size(kernel.count, d))]
        return self._products[degree] + self._operations

    @cached_property
    def _is_opaque(self) -> bool:
        return not all(node.is_formula for node in self._nodes)

    @cached_property
    def _operations(self) -> int:
        """The products in the formulas. A function takes about two."""
        nodes = [node for node in self._nodes if node.operands and not isinstance(node, Sum)]
        return sum(1 if node.is_arithmetic else 2 for node in nodes)

    def _suits_powers(self, last: int, degree: int) -> Task[bool]:
        if last < 2 or not self._may_read_all(degree):
            return False
        if self._line is not None and degree <= self._line.degree:
            return True
        count = self.kernel.count
        if count == 1:
            order = yield from valuation(self.F, 2, degree + 1)
            if order is None:
                return False
            gap = order - 1
            if gap > SPARSE_PRODUCTS and self.F[0].is_polynomial:
                gap = min(gap, SPARSE_PRODUCTS + (yield from self._count_products(degree)))
            return LINE_SHARE * last * gap >= degree
        products = yield from self._count_products(degree)
        return last * products >= MONOMIAL_COST * size(count + 1, degree)

    def _is_in_batch(self, last: int, i: int, degree: int, is_step: bool) -> Task[bool]:
        """Tell whether a batch has this degree. Run one, if that beats the iterates."""
        kernel = self.kernel
        if self._batch is not None and degree <= self._batch.degree:
            return True
        if kernel.count == 1 or not self._has_numbers or last < 2 or degree <= SAMPLE_DEGREE:
            return False
        reached = self.iterates.reached(last, i)
        if reached > degree or not self._may_read_all(degree):
            return False
        degrees = range(reached if is_step else 0, degree + 1)
        seconds = yield from self._seconds_of_iterates(last, i, degrees)
        if is_step:
            seconds = seconds / STEP_MARGIN - self._spent
        batch = yield from self._batch_within(seconds, degree)
        if batch is None:
            self._spent = 0
            return False
        batch.run()
        self._batch, self._spent = batch, self._spent + batch.seconds() if is_step else 0
        return True

    def _batch_within(self, seconds: float, degree: int) -> Task[PascalBatch | None]:
        order = yield from valuation(self.F, 2, degree + 1)
        if order is None or seconds < LEAST_SECONDS:
            return None
        for_one_prime = cost(self.kernel.count, degree, (degree - 1) // (order - 1) + 1, 1)
        if seconds < for_one_prime or extras.optional("numpy") is None:
            return None
        for F_i in self.F:
            yield F_i, min(degree, F_i.high)
        batch = PascalBatch(self.kernel, [F_i.run(0, degree + 1) for F_i in self.F], order)
        return batch if batch.seconds() < seconds else None

    def _seconds_of_iterates(self, last: int, i: int, degrees: range) -> Task[float]:
        kernel, sample = self.kernel, self.iterates[min(last, SAMPLE_ITERATE)][i]
        low_degrees, parts = range(SAMPLE_DEGREE - 1, SAMPLE_DEGREE + 1), []
        for d in low_degrees:
            if part := (yield sample, d):
                parts.append(part)
        if not parts:
            return 0
        fill = sum(map(kernel.length, parts)) / sum(size(kernel.count, d) for d in low_degrees)
        bits, seconds = kernel.bits(parts[-1]), 0.0
        for d in degrees:
            grown = bits if kernel.domain.size else bits * d // SAMPLE_DEGREE
            products = yield from self._count_products(max(d, 1))
            seconds += products * kernel.convolution_seconds(d, fill, grown)
        return last * seconds

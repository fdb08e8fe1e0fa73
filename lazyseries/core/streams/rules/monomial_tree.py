"""Putting streams into a series that is known only by its coefficients."""

from collections.abc import Sequence
from functools import partial
from itertools import compress

from ...polynomials.graded import Graded
from ...polynomials.kernels.kernel import Component, Kernel
from ...polynomials.keys import Exponents, decode
from ..recipes import shared
from ..stream import UNBOUNDED, Stream, Task
from .literals import constant
from .products import product
from .sums import Sum


class Monomials:
    """The tree of monomials in given streams. Equal trees share their products."""

    def __init__(self, arguments: Sequence[Stream]) -> None:
        self.arguments = arguments
        self.kernel = arguments[0].kernel
        #: By the pairs (index, exponent) with an exponent that is not 0.
        self._known: dict[tuple[tuple[int, int], ...], Stream] = {(): constant(self.kernel, 1)}

    def get(self, exponents: Exponents) -> Stream:
        """Return a monomial: the square of another, or another times one argument."""
        path, powers = [], tuple(compress(enumerate(exponents), exponents))
        while powers not in self._known:
            odd = max((i for i, e in powers if e % 2), default=None)
            path.append((powers, odd))
            lower = ((i, e // 2 if odd is None else e - (i == odd)) for i, e in powers)
            powers = tuple(pair for pair in lower if pair[1])
        result = self._known[powers]
        for powers, odd in reversed(path):
            other = result if odd is None else self.arguments[odd]
            if powers == ((odd, 1),):
                result = other
            else:
                result = shared("*", (result, other), partial(product, result, other))
            self._known[powers] = result
        return result

    def summands(self, source: Kernel, polynomial: Graded) -> list[tuple[Component, Stream]]:
        """Return the terms of a polynomial of the kernel `source`, with the arguments put in."""
        return [
            (self.kernel.constant(c), self.get(decode(key, degree, source.count)))
            for degree, part in polynomial.items()
            for key, c in source.terms(part).items()
        ]

    def image(self, source: Kernel, polynomial: Graded) -> Sum:
        """Return the polynomial with the arguments put in."""
        return Sum(self.kernel, self.summands(source, polynomial))


class Substitution(Stream):
    """Coefficients of f times monomials in the arguments, over some `degrees` of f."""

    #: The exponents of those terms of f count as lower by so much.
    shift = 0

    def __init__(
        self, f: Stream, monomials: Monomials, low: int = 0, high: int = UNBOUNDED
    ) -> None:
        super().__init__(monomials.kernel, (f, *monomials.arguments), low, high)
        self.f, self.monomials = f, monomials
        self._summands: dict[int, list[tuple[Component, Stream]]] = {}

    def degrees(self, degree: int) -> Task[range]:
        """Return the degrees of f that take part in one of the result."""
        raise NotImplementedError

    def rule(self, degree: int) -> Task[Component]:
        """f(G)[d] is the sum of c * (G^a)[d], over the terms c * x^a of f."""
        f, weights, parts = self.f, [], []
        for k in (yield from self.degrees(degree)):
            if k not in self._summands:
                terms = {k - self.shift: (yield f, k)}
                self._summands[k] = self.monomials.summands(f.kernel, terms)
            for weight, monomial in self._summands[k]:
                if monomial.high >= degree:
                    memo = monomial.memo
                    weights.append(weight)
                    parts.append(memo[degree] if degree < len(memo) else (yield monomial, degree))
        return self.kernel.combine(weights, parts)

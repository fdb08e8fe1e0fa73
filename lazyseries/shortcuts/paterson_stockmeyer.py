"""f(g), for an f in one variable that is known only by its coefficients, over any ring.

In f[s] + f[s+1]*g + f[s+2]*g^2 + ..., the first m terms are summed, and the rest is g^m times the
next such series, which has m + 1. So degree n takes about 3*sqrt(n) products, where the tree of
monomials takes n. This is the scheme of Paterson and Stockmeyer, with blocks that grow since n is
unknown.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..core.polynomials.kernels.kernel import Component
from ..core.streams.rules.composition import Affine, HigherTerms
from ..core.streams.rules.literals import is_monomial
from ..core.streams.rules.monomial_tree import Monomials, Substitution
from ..core.streams.rules.products import Product
from ..core.streams.rules.sums import Combination, add
from ..core.streams.stream import Stream, Task, done, valuation
from .shortcut import Shortcut

if TYPE_CHECKING:
    from ..equations.shadows import SubstitutionShadow


class _Block(Substitution):
    """The first m terms, for a g that starts at degree v."""

    def __init__(self, f: Stream, powers: Monomials, v: int, s: int, m: int) -> None:
        super().__init__(f, powers)
        self.v, self.shift, self.m = v, s, m

    def degrees(self, degree: int) -> Task[range]:
        return done(range(self.shift, self.shift + min(self.m, degree // self.v + 1)))


class _Tail(Combination):
    """All the terms from f[s] on."""

    def __init__(self, block: _Block) -> None:
        super().__init__(block.kernel, block.operands)
        self.block = block

    def define(self) -> Task[Stream]:
        block, end = self.block, self.block.shift + self.block.m
        if end > block.f.high:
            return done(block)
        return done(add(block, _shifted(block.f, block.monomials, block.v, end, block.m)))


def _shifted(f: Stream, powers: Monomials, v: int, s: int, m: int) -> Stream:
    """Return g^m * (f[s] + f[s+1]*g + ...)."""
    return Product(powers.get((m,)), _Tail(_Block(f, powers, v, s, m + 1)), (m * v, 0))


class PatersonStockmeyer(Shortcut):
    """For the terms of f from degree 2 on. In equations, for their shadow."""

    _whole: Stream | None = None

    def __init__(self, stream: HigherTerms | SubstitutionShadow) -> None:
        real = stream if isinstance(stream, HigherTerms) else stream.real
        g, *others = real.monomials.arguments
        # The powers of a monomial are too cheap to be worth saving.
        self.is_spent = not isinstance(real, HigherTerms) or bool(others) or is_monomial(g)

    def _equal_stream(self, real: Affine | Substitution, degree: int) -> Task[Stream | None]:
        if self._whole is None:
            v = yield from valuation(real.monomials.arguments, 1, degree // 2 + 1)
            self._whole = None if v is None else _shifted(real.f, real.monomials, v, 2, 2)
        return self._whole

    def step(self, stream: HigherTerms | SubstitutionShadow, degree: int) -> Task[Component | None]:
        if isinstance(stream, HigherTerms):
            whole = yield from self._equal_stream(stream, degree)
            return whole and (yield whole, degree)
        whole = yield from stream.plainly(self._equal_stream(stream.real, degree))
        if whole is None:
            return None
        return stream.noted(degree, (yield from stream.read(stream.trial.view(whole), degree)))

"""f(g), for an f in one variable that is known only by its coefficients, over any ring.

In f[s] + f[s+1]*g + f[s+2]*g^2 + ..., the first m terms are summed, and the rest is g^m times the
next such series, which has m + 1. So degree n takes about 3*sqrt(n) products, where the tree of
monomials takes n. This is the scheme of Paterson and Stockmeyer, with blocks that grow since n is
unknown.
"""

from ..core.streams.rules.composition import HigherTerms
from ..core.streams.rules.literals import is_monomial
from ..core.streams.rules.monomial_tree import Monomials, Substitution
from ..core.streams.rules.products import Product
from ..core.streams.rules.sums import Combination, add
from ..core.streams.stream import Stream, Task, done, valuation
from .substitution import ByEqualStream

#: With more, the blocks have so many terms that their products cost more than all powers of g do.
_MOST_PARAMETERS = 8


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


class PatersonStockmeyer(ByEqualStream):
    """For one argument. The powers of a monomial are too cheap to be worth saving."""

    def suits(self, real: HigherTerms) -> bool:
        g, *others = real.arguments
        return not (others or is_monomial(g) or len(real.kernel.domain.names) > _MOST_PARAMETERS)

    def equal_stream(self, real: HigherTerms, degree: int) -> Task[Stream | None]:
        v = yield from valuation(real.arguments, 1, degree // 2 + 1)
        return None if v is None else _shifted(real.f, real.monomials, v, 2, 2)

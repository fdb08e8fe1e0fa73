"""Composition modulo a number, one degree after another, in nearly linear time.

Cut the inputs at degree m, as f = F + d and g = G + e. Up to degree 2*m - 2, the tails d and e
count only linearly:

    f(g) = F(G) + F'(G)*e + d(G).

F(G) and F'(G) are batches that read nothing new. What is left is to put a known series into d,
whose coefficients come one by one. Those from a to a + k first count for the degrees from a + k
to a + 2*k in one composition of length 2*k, as the squares of a relaxed product do.

Every attribute is a cache that is replaced or filled in one step, so an interrupt does no harm.
"""

from collections.abc import Callable
from functools import partial
from operator import mul

from gmpy2 import mpz

from ...core.domains.exact_numbers import Integer
from ...core.polynomials.kernels.kernel import Component, Run
from ...core.polynomials.kernels.rows import IntegerRow
from ...core.powers import square_and_multiply
from . import kinoshita_li, rows
from .relaxed import Factor, RelaxedProduct

#: A shorter block of coefficients costs less term by term than in a composition.
_BLOCK = 32
_ZERO = mpz(0)


def _between(run: Run, start: int, end: int) -> list[Integer]:
    found = list(run[start:end])
    return found + [_ZERO] * (end - start - len(found))


def _derivative(run: Run) -> list[Integer]:
    return [k * run[k] for k in range(1, len(run))]


def _product(modulus: Integer, length: int, a: list[Integer], b: list[Integer]) -> list[Integer]:
    return rows.product(IntegerRow(a), IntegerRow(b), length).reduced(modulus).numerators


class _Tail:
    """d(g) up to degree 2*m - 2, where d has the terms of f from degree m on."""

    def __init__(self, f: Run, m: int, g: Run, modulus: Integer) -> None:
        self.f, self.m, self.modulus = f, m, modulus
        self.g = _between(g, 0, 2 * m + _BLOCK)
        self._times = partial(_product, modulus)
        #: By a, the first terms of (g/x)^(m + a).
        self._factors = {0: self._unit_power(m, m)}
        self._powers: dict[int, list[Integer]] = {}
        self._blocks: dict[int, list[Integer]] = {}
        powers = [[mpz(1), *[_ZERO] * (_BLOCK - 1)]]
        while len(powers) < min(_BLOCK, m):
            powers.append(self._times(_BLOCK, powers[-1], self.g))
        #: Degree j of g^i, by j and then i.
        self._table = list(zip(*powers, strict=True))
        #: Where the last short block starts, and the first terms of that block with g put in.
        self._inner: tuple[int, list[Integer]] = 0, []

    def _unit_power(self, exponent: int, length: int) -> list[Integer]:
        return square_and_multiply(self.g[1 : length + 1], exponent, partial(self._times, length))

    def _factor(self, a: int) -> list[Integer]:
        if a not in self._factors:
            k = a & -a  # no block that starts at a reaches further
            if k not in self._powers:
                self._powers[k] = self._unit_power(k, k)
            self._factors[a] = self._times(k, self._factor(a - k), self._powers[k])
        return self._factors[a]

    def _block(self, end: int) -> list[Integer]:
        """Return what the k coefficients before `end` add to the next k, for its lowest bit k."""
        if end not in self._blocks:
            k = end & -end
            length = min(2 * k, self.m - (end - k))
            block = _between(self.f, self.m + end - k, self.m + end)
            value = kinoshita_li.composition(block, self.g[:length], self.modulus)
            self._blocks[end] = self._times(length, self._factor(end - k), value)[k:]
        return self._blocks[end]

    def __call__(self, degree: int) -> Integer:
        j = degree - self.m
        start = end = j - j % _BLOCK
        latest = self.f[self.m + start : degree + 1]
        inner = self._inner[1] if self._inner[0] == start else []
        for column in self._table[len(inner) : j - start + 1]:
            inner.append(sum(map(mul, latest, column), _ZERO))
        self._inner = start, inner
        total = sum(map(mul, self._factor(start), inner[j - start :: -1]), _ZERO)
        while end:
            total += self._block(end)[j - end]
            end &= end - 1
        return total


#: The degrees for which a cut serves, and the function from such a degree to the coefficient.
_Cut = tuple[range, Callable[[int], Integer]]


class StepwiseComposition:
    """The function from n to degree n of f(g), with only the terms of f from degree k >= 2 on.

    Degree n needs f up to n and g up to n - k + 1, and n is at least 2*k.
    """

    def __init__(self, f: Run, g: list[Component], k: int, modulus: Integer) -> None:
        self.f, self.g, self.k, self.modulus = f, g, k, modulus
        self._cut: _Cut = range(0), mpz

    def __call__(self, degree: int) -> Component:
        if degree not in self._cut[0]:
            self._cut = self._cut_at(degree - self.k + 2)
        return self._cut[1](degree) % self.modulus

    def _cut_at(self, m: int) -> _Cut:
        k, modulus, end = self.k, self.modulus, 2 * m - 1
        F, G = [*[_ZERO] * k, *_between(self.f, k, m)], _between(self.g, 0, m)
        value = kinoshita_li.composition(F, _between(G, 0, end), modulus)
        slope = kinoshita_li.composition(_derivative(F), G, modulus)
        linear = RelaxedProduct(Factor(slope, k - 1), Factor(self.g, m), modulus, False)
        tail = _Tail(self.f, m, G, modulus)

        def coefficient(degree: int) -> Integer:
            return value[degree] + tail(degree) + (linear(degree) if degree >= m + k - 1 else 0)

        return range(m + k - 2, end), coefficient

"""A polynomial map carried into a large finite ring, where values are cheap.

The carrying respects sums and products. So a value that is not zero there proves that a
polynomial is not zero. A value that is zero proves nothing, and only says where to look.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import count
from math import gcd, log

from gmpy2 import next_prime

from ..domains import univariate
from ..domains.builtin import BuiltinDomain
from ..domains.domain import Domain, Element
from ..domains.extension import Extension, extend_finite
from ..domains.modular import Residues
from ..domains.numbers import exact
from ..domains.symbolic import SympyDomain
from ..errors import NotInvertibleError
from ..polynomials.evaluation import Point
from .polynomial_map import PolynomialMap

Carry = Callable[[Element], Element]

_LEAST_SIZE = 2**20
_PRIMES = 16
_SPLIT_DEGREE = 8


def _enlarged(ring: BuiltinDomain) -> BuiltinDomain:
    """Return a finite ring, or an extension of it with enough points."""
    if ring._size >= _LEAST_SIZE:
        return ring
    # At a degree prime to that of the ring, a polynomial over the prime field will do.
    own = round(log(ring._size, ring._characteristic))
    degree = next(k for k in count(2) if ring._size**k >= _LEAST_SIZE and gcd(k, own) == 1)
    return extend_finite(ring, degree, "_")


class Probe:
    """The image of a map in `domain`. Each seed gives other primes and points, reproducibly."""

    def __init__(self, F: PolynomialMap, seed: int) -> None:
        self._random = random.Random(seed)
        self._source = source = F.kernel.domain
        for attempt in range(_PRIMES):
            with suppress(NotInvertibleError):  # the prime divides a denominator, or has no root
                self._take(F, *self._image(source, split=attempt < _PRIMES - 2))
                return
        self._take(F, source, source.convert)

    def _take(self, F: PolynomialMap, domain: Domain, carry: Carry) -> None:
        self.terms = [{m: carry(c) for m, c in terms.items()} for terms in F.terms]
        self.domain = domain

    @property
    def is_finite(self) -> bool:
        """Whether values stay small. Over a user's own domain the probe is the map itself."""
        return isinstance(self.domain, BuiltinDomain) and self.domain._size > 0

    def point(self) -> list[Element]:
        """Return a random point."""
        domain, draw = self.domain, self._random.randrange
        if isinstance(domain, BuiltinDomain) and domain._size:
            return [domain._element(draw(domain._size)) for _ in self.terms]
        return [domain.convert(draw(1, 100)) for _ in self.terms]

    def value(self, point: Sequence[Element]) -> list[Element]:
        """Return the value of the map."""
        return list(map(Point(self.domain, point).value, self.terms))

    def jacobian(self, point: Sequence[Element]) -> list[list[Element]]:
        """Return the value of the Jacobian matrix."""
        convert, value = self.domain.convert, Point(self.domain, point).value
        return [
            [
                value(
                    {
                        (*m[:j], m[j] - 1, *m[j + 1 :]): c * convert(m[j])
                        for m, c in terms.items()
                        if m[j]
                    }
                )
                for j in range(len(point))
            ]
            for terms in self.terms
        ]

    def place(self) -> str:
        """Return where a witness was found, for a message."""
        if self.domain == self._source:
            return ""
        if isinstance(self._source, BuiltinDomain) and self._source._size:
            return f" over an extension of {self._source}"
        assert isinstance(self.domain, BuiltinDomain)
        return f" modulo {self.domain._characteristic}"

    def _image(self, source: Domain, split: bool) -> tuple[Domain, Carry]:
        if isinstance(source, BuiltinDomain) and source._size:
            larger = _enlarged(source)
            return larger, larger.convert
        field = Residues(int(next_prime(2**60 + self._random.randrange(2**60))))
        if isinstance(source, BuiltinDomain):
            return self._reduction(source, field, split)
        if isinstance(source, SympyDomain) and source.has_characteristic_zero:
            return field, self._specialization(source, field)
        return source, source.convert

    def _reduction(
        self, source: BuiltinDomain, field: Residues, split: bool
    ) -> tuple[BuiltinDomain, Carry]:
        """Reduce a number field modulo a prime. With `split`, its generator goes to a residue."""
        if not isinstance(source, Extension):
            return field, field
        base, carry = self._reduction(source._base, field, split)
        modulus = list(map(carry, source._modulus))
        target: BuiltinDomain
        if split and base is field and source._degree <= _SPLIT_DEGREE:
            roots = univariate.roots(field, field._size, field._element, modulus, 2)
            if not roots:
                raise NotInvertibleError
            target, root = base, roots[0]
        else:
            root = Extension(base, source._name, modulus).gen
            target = root._field
        powers = Point(target, [root])
        return target, lambda a: powers.value(
            {(k,): carry(c) for k, c in enumerate(a._coefficients)}
        )

    def _specialization(self, source: SympyDomain, field: Residues) -> Carry:
        """Put numbers in for the parameters."""
        symbols = map(source._to_sympy, source.symbols.values())
        values = {s: self._random.randrange(2**40) for s in symbols if s.is_Symbol}

        def carry(a: Element) -> Element:
            number = exact(source._to_sympy(a).subs(values))
            if number is None:
                raise NotInvertibleError
            return field(number)

        return carry

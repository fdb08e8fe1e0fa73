"""A polynomial map carried into a large finite ring, where values are cheap.

The carrying respects sums and products. So a value that is not zero there proves that a
polynomial is not zero. A value that is zero proves nothing, and only says where to look.
"""

from __future__ import annotations

import random
from collections.abc import Sequence
from contextlib import suppress

from ..domains.base_ring import BaseRing, Homomorphism
from ..domains.domain import Element
from ..domains.matrices import Matrix
from ..errors import NotInvertibleError
from ..polynomials.evaluation import Point
from ..polynomials.kernels.keys import Exponents
from .polynomial_map import PolynomialMap

#: Draws of a finite image. The last few may end in an extension, where work is slower.
_DRAWS, _LAST_DRAWS = 16, 2


class Probe:
    """The image of a map in `domain`. Each seed gives other primes and points, reproducibly."""

    def __init__(self, F: PolynomialMap, seed: int) -> None:
        self._random = random.Random(seed)
        self._source = source = F.kernel.domain
        for left in range(_DRAWS, 0, -1):
            with suppress(NotInvertibleError):  # the prime divides a denominator, or has no root
                image = source.finite_image(self._random, may_extend=left <= _LAST_DRAWS)
                if image is not None:
                    self._take(F, *image)
                    return
        self._take(F, source, source.convert)

    def _take(self, F: PolynomialMap, domain: BaseRing, carry: Homomorphism) -> None:
        self.terms = [{m: carry(c) for m, c in terms.items()} for terms in F.terms]
        self.domain = domain

    @property
    def is_finite(self) -> bool:
        """Whether values stay small. Where no finite image is known, the probe is the map."""
        return self.domain.size > 0

    def point(self) -> list[Element]:
        """Return a random point."""
        return [self.domain.random_element(self._random) for _ in self.terms]

    def value(self, point: Sequence[Element]) -> list[Element]:
        """Return the value of the map."""
        return list(map(Point(self.domain, point).value, self.terms))

    def jacobian(self, point: Sequence[Element]) -> Matrix[Element]:
        """Return the value of the Jacobian matrix."""
        convert, value, rows = self.domain.convert, Point(self.domain, point).value, []
        for terms in self.terms:
            derivatives: dict[int, dict[Exponents, Element]] = {}
            for m, c in terms.items():
                for j, e in enumerate(m):
                    if e:
                        lower = (*m[:j], e - 1, *m[j + 1 :])
                        derivatives.setdefault(j, {})[lower] = c * convert(e)
            rows.append({j: value(derivative) for j, derivative in derivatives.items()})
        return rows

    def place(self) -> str:
        """Return where a witness was found, for a message."""
        if self.domain == self._source:
            return ""
        if self._source.characteristic():
            return f" over an extension of {self._source}"
        return f" modulo {self.domain.characteristic()}"

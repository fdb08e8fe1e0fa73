"""A polynomial map carried into a large finite ring, where values are cheap.

The carrying respects sums and products. So a value that is not zero there proves that a
polynomial is not zero. A value that is zero proves nothing, and only says where to look.
"""

import random
from collections.abc import Sequence
from contextlib import suppress
from functools import cache, partial
from typing import cast

from ..core.domains.base_ring import BaseRing, Homomorphism
from ..core.domains.domain import Element
from ..core.domains.extensions.irreducibility import is_irreducible
from ..core.domains.matrices import Matrix
from ..core.domains.residues import Residues
from ..core.errors import NotInvertibleError
from ..core.polynomials import graded
from ..core.polynomials.evaluation import Point
from ..core.polynomials.kernels.selection import kernel_for
from ..core.polynomials.keys import Exponents
from ..core.streams.rules.literals import Literal
from ..core.streams.stream import Node, Stream
from ..core.walks import postorder
from .polynomial_map import PolynomialMap

#: Draws of a finite image. The last few may end in an extension, where work is slower.
_DRAWS, _LAST_DRAWS = 16, 2
#: A polynomial over QQ is irreducible if it is so modulo one of these.
_SMALL_PRIMES = 2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47


def _may_split(domain: BaseRing) -> bool:
    """Tell whether the adjoined roots are not known to make a field."""
    polynomials = domain.minimal_polynomials()
    if domain.characteristic() or not polynomials:  # a finite extension was tested when made
        return False
    if len(polynomials) == 1:
        for field in map(Residues, _SMALL_PRIMES):
            with suppress(NotInvertibleError):
                if is_irreducible(field, list(map(field, polynomials[0][1]))):
                    return False
    return True


class Probe:
    """The image of a map in `domain`. Each seed gives other primes and points, reproducibly.

    A root goes to one residue if it can, which for r^2 = 1 hides either r + 1 or r - 1.
    A probe that is `whole` keeps every factor of a polynomial that may have several.
    """

    def __init__(self, F: PolynomialMap, seed: int | None, whole: bool = False) -> None:
        self._random = random.Random(seed)
        self._source = source = F.kernel.domain
        keeps_roots = whole and _may_split(source)
        for left in range(_DRAWS, 0, -1):
            with suppress(NotInvertibleError):  # the prime divides a denominator, or has no root
                image = source.finite_image(self._random, keeps_roots or left <= _LAST_DRAWS)
                if image is not None:
                    self._take(F, *image)
                    return
        self._take(F, source, source.convert)

    def _take(self, F: PolynomialMap, domain: BaseRing, carry: Homomorphism) -> None:
        self.terms = [{m: carry(c) for m, c in terms.items()} for terms in F.terms]
        self.domain, self._carry, self._recipes = domain, carry, F.streams

    def streams(self) -> tuple[list[Stream], int]:
        """Return the map as recipes or as terms, whichever has fewer products; and those."""
        nodes = postorder(list[Node](self._recipes), lambda node: node.operands)
        products = sum(sum(m) > 1 for terms in self.terms for m in terms)
        steps = sum(2 if n.parts is None else graded.length(n.kernel, n.parts) for n in nodes)
        kernel_in = cache(partial(kernel_for, self.domain))
        if steps >= products or not all(node.is_arithmetic for node in nodes):
            kernel = kernel_in(len(self.terms))
            return [Literal(kernel, graded.from_terms(kernel, t)) for t in self.terms], products
        images: dict[Node, Node] = {}
        for node in nodes:
            operands = [images[operand] for operand in node.operands]
            images[node] = node.rebuilt(operands, kernel_in(node.kernel.count), self._carry)
        return [cast(Stream, images[root]) for root in self._recipes], steps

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
        convert, value = self.domain.convert, Point(self.domain, point).value
        rows = []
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

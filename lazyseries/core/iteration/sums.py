"""The t-th iterate and the vector field of a map, as sums of the paper's P_k.

Composing with F is the operator 1 + D, where D(P) = P(F) - P. So P_k is D^k(Id), and the paper's
inverse is the geometric series of (1 + D)^-1. Any other series in D works alike:

    (1 + D)^t      sum of binomial(t, k) * P_k      the t-th iterate
    log(1 + D)     sum of (-1)^(k+1)/k * P_k        the vector field whose flow is F

For F = x + x^2, P_1 is x^2 and P_2 is 2*x^3 + x^4. So the half iterate, P_0 + P_1/2 - P_2/8 + ...,
and the vector field, P_1 - P_2/2 + ..., start like this:

>>> from lazyseries import expand
>>> F = expand(["x + x^2"])
>>> F.iterate("1/2").truncate(4), F.vector_field().truncate(4)
((x + 1/2*x^2 - 1/4*x^3,), (x^2 - x^3,))
"""

from collections.abc import Sequence

from gmpy2 import mpq

from ..domains.base_ring import Homomorphism, quotient
from ..domains.domain import Element
from ..domains.exact_numbers import Rational
from ..domains.rationals import QQ
from ..errors import NotInvertibleError, brief
from ..inversion.pascal import PascalSequence, PascalSum
from ..polynomials.kernels.kernel import ZERO, Component
from ..streams.rules.sums import Summand
from ..streams.stream import Parameter


class DividingSum(PascalSum):
    """A sum that ends at the first degree whose bound takes in a division that the ring lacks.

    It ends there even if that P_k has no term. Modulo 3, the 6*x^4 in P_3 of x + x^2 is 0, but
    its share of the vector field is 2*x^4.
    """

    #: What the sum is, for a message.
    title: str

    def __init__(self, sequence: PascalSequence, i: int) -> None:
        super().__init__(sequence, i)
        self._summands: list[Summand] = []

    def divisor(self, k: int) -> int:
        """Return the number without whose inverse summand k is missing, if the others are there."""
        return k

    def summands(self, mu: int) -> Sequence[Summand]:
        for k in range(len(self._summands), mu):
            try:
                self._summands.append((self.weight(k), self.sequence.term(k, self.i)))
            except NotInvertibleError:
                raise NotInvertibleError(
                    f"{self.title} ends before degree {len(self.memo)}: there its sum must divide "
                    f"by {brief(self.divisor(k))}, which has no inverse in {self.kernel.domain}. "
                    "Stay below that degree, or work over QQ."
                ) from None
        return self._summands[:mu]


class Iterate(DividingSum):
    """Coordinate i of the t-th iterate. t is an `mpq` in any characteristic, or a coefficient."""

    settings = ("i", "t")
    title = "the iterate"

    def __init__(self, sequence: PascalSequence, i: int, t: Rational | Element) -> None:
        super().__init__(sequence, i)
        # In the rationals, the p of k! cancels unless p divides the denominator of t.
        self._ring = QQ if isinstance(t, type(mpq())) else self.kernel.domain
        self.t = self._ring.convert(t)
        self._binomials = [self._ring.convert(1)]

    def parameters(self, carry: Homomorphism) -> tuple[Parameter, ...]:
        return self.i, self.t if self._ring is QQ else carry(self.t)

    def divisor(self, k: int) -> int:
        return self.t.denominator if self._ring is QQ else k

    def weight(self, k: int) -> Component:
        ring, binomials = self._ring, self._binomials
        for j in range(len(binomials), k + 1):
            top = ring.convert(binomials[-1] * (self.t - ring.convert(j - 1)))
            binomials.append(quotient(ring, top, ring(j)))
        return self.kernel.constant(self.kernel.domain(binomials[k]))


class VectorField(DividingSum):
    """Coordinate i of the vector field."""

    title = "the vector field"

    def weight(self, k: int) -> Component:
        return self.kernel.constant(self.kernel.domain(mpq((-1) ** (k + 1), k))) if k else ZERO

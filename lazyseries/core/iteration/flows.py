"""The flow of a vector field V for a time t, as the Lie series exp(t*D)(Id).

Here D(f) is the derivative of f along V. It raises degrees just as the paper's difference does, so
the same sum and the same bound serve:

    T_0 = Id,    T_k = t * D(T_(k-1)) / k,    flow = T_0 + T_1 + T_2 + ...

For V = x^2 and t = 1, T_k is x^(k+1), and the flow is x/(1 - x):

>>> from lazyseries import expand
>>> expand(["x^2"]).flow().truncate(5)
(x + x^2 + x^3 + x^4,)
"""

from collections.abc import Sequence

from ..domains.base_ring import Homomorphism, quotient
from ..domains.domain import Element
from ..polynomials.kernels.kernel import Component, Kernel
from ..streams.rules.calculus import Derivative
from ..streams.rules.products import Product
from ..streams.rules.sums import Sum, weighted
from ..streams.stream import Node, Parameter, Stream
from .sums import DividingSum
from .unipotent import BoundedSequence


def along(V: Sequence[Stream], f: Stream, starts: tuple[int, int] = (1, 0)) -> Stream:
    """Return the sum of V_j * df/dx_j, with the two factors from these degrees on."""
    moving = [(j, V_j) for j, V_j in enumerate(V) if not V_j.is_zero]
    products = [Product(V_j, Derivative(f, j), starts) for j, V_j in moving]
    return Sum(f.kernel, [(f.kernel.one, term) for term in products])


class LieSequence(BoundedSequence):
    """The T_k. Its `F` is the vector field, which is 0 at the origin."""

    way_out = (
        "For the flow as a series in the time too, write V in a ring with one more variable t, "
        "and take SeriesMap([*(t * V), 0]).flow()."
    )
    refusal = (
        "cannot take the flow: that needs a nilpotent linear part, of which a power is 0, but it "
        f"is {{}}. {way_out}"
    )

    def __init__(self, t: Element, *V: Stream) -> None:
        super().__init__(*V)
        self.t = self.kernel.domain.convert(t)

    def parameters(self, carry: Homomorphism) -> tuple[Parameter, ...]:
        return (carry(self.t),)

    @classmethod
    def build(cls, kernel: Kernel, operands: Sequence[Stream], *parameters: Parameter) -> Node:
        return cls(*parameters, *operands)

    def first_term(self) -> Sequence[Stream]:
        return self.F

    def next_term(self, k: int, i: int) -> Stream:
        domain, V = self.kernel.domain, self.F
        derivative = along(V, self.term(k - 1, i)) if k > 1 else V[i]
        return weighted((self.t * quotient(domain, domain(1), domain(k)), derivative))


class Flow(DividingSum):
    """Coordinate i of the flow."""

    title = "the flow"

    def weight(self, k: int) -> Component:
        return self.kernel.one

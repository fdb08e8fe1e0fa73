"""A function of a stream, as its Taylor series at the constant term with the rest put in.

Over floats the coefficients are found with more digits, and rounded once. They take in the size of
the argument: J_0(100*x) has 9e28 at degree 182, where J_0 has 9e-336 and (100*x)^182 has 1e364.
"""

from collections.abc import Sequence
from typing import Any, TypeAlias

from ...domains.base_ring import Homomorphism
from ...domains.domain import Element
from ...domains.element_formulas import Elements
from ...domains.taylor import Expansion
from ...formulas.functions.table import FUNCTIONS
from ...polynomials.kernels.kernel import Component, Kernel
from ...polynomials.kernels.selection import kernel_for
from ..recipes import is_all_formula
from ..stream import Parameter, Stream, Task, constant_term, done
from .composition import Composition, is_long
from .literals import Literal, constant
from .products import product
from .sums import subtract

#: The operands of a function beside u: numbers, or lists of coefficients. If u is not simply the
#: last, None marks its place.
Orders: TypeAlias = Sequence[Any]

#: An argument of up to this degree is read whole to find its size. Of any other, two degrees are.
_SHORT_DEGREE = 8
#: The least scale. The reciprocal of a smaller float may overflow.
_LEAST_SCALE = 1e-300


def carried(orders: Orders, carry: Homomorphism) -> Orders:
    """Return orders whose lists and floats have gone through a map of coefficients."""

    def image(k: Any) -> Any:
        if isinstance(k, list):
            return list(map(carry, k))
        return carry(k) if isinstance(k, float | complex) else k

    return list(map(image, orders))


class Taylor(Stream):
    """The series in t of a function at c + scale*t. The scale is 1 unless it is over floats."""

    def __init__(
        self, kernel: Kernel, name: str, orders: Orders, c: Element, scale: float = 1
    ) -> None:
        super().__init__(kernel)
        domain, record = kernel.domain, FUNCTIONS[name]
        self.name, self.orders, self.c = name, carried(orders, domain.convert), domain.convert(c)
        self.scale = scale
        self._expansion = (
            Expansion(Elements(domain), record, self.orders, self.c)
            if domain.is_exact
            else domain.rounded_expansion(record, self.orders, self.c, scale)
        )

    def parameters(self, carry: Homomorphism) -> tuple[Parameter, ...]:
        unscaled = self.name, carried(self.orders, carry), carry(self.c)
        return unscaled if self.scale == 1 else (*unscaled, self.scale)

    def rule(self, degree: int) -> Task[Component]:
        return done(self.kernel.constant(self._expansion.coefficient(degree)))


def may_read_ahead(u: Stream) -> bool:
    """Tell whether the first degrees of a stream are cheap, and need no unknown and no source."""
    return not is_long(u) and is_all_formula(u)


def rounded_function(name: str, orders: Orders, u: Stream) -> Task[Stream]:
    """Return a function of a stream over floats, by its `Taylor` series."""
    kernel, c = u.kernel, (yield from constant_term(u))
    step: Stream = subtract(u, constant(kernel, c))
    scale = 1.0
    if may_read_ahead(u):
        is_short = u.high <= _SHORT_DEGREE
        parts = {}
        for degree in range(1, 1 + (u.high if is_short else 2)):
            if part := (yield u, degree):
                parts[degree] = part
        scale = _scale([kernel.norm(part) for part in parts.values()])
        if is_short:  # the powers of a single term then cost nothing
            step = Literal(kernel, parts)
    if scale != 1:
        step = product(constant(kernel, 1 / scale), step)
    return Composition(Taylor(kernel_for(kernel.domain, 1), name, orders, c, scale), step)


def _scale(sizes: Sequence[float]) -> float:
    """Return the size of the first term, unless dividing by it would make a later one large."""
    if not sizes:
        return 1.0
    return max(sizes[0], min(max(sizes), 1.0), _LEAST_SCALE)

"""The roots of a polynomial over any field of coefficients, as far as they can be found."""

from collections.abc import Callable, Collection, Sequence
from typing import TypeVar

from ..core.domains.base_ring import BaseRing, quotient
from ..core.domains.domain import Element
from ..core.domains.element_formulas import Elements
from ..core.domains.extensions import univariate
from ..core.domains.points import adjoining
from ..core.errors import NotRealError, UndecidableError, brief
from .by_name import extended
from .letters import algebraic
from .letters.constants import Constants
from .letters.ratios import Ratio
from .letters.shapes import tree_of

T = TypeVar("T")


def roots_in(domain: BaseRing, coefficients: Sequence[Element]) -> list[Element]:
    """Return the distinct roots of c0 + c1*X + ..., of which a field without i has the real ones.

    If one is a constant that the domain lacks, this raises `MissingConstantError`.
    """
    p = univariate.normalize(domain, coefficients)
    if len(p) <= 2:
        return [quotient(domain, -1 * p[0], p[1])] if len(p) == 2 else []
    if domain.size and domain.is_field:
        return domain.finite_roots(p)
    field = domain.with_constants()
    if isinstance(field, Constants):
        found = algebraic.roots(field, list(map(field.convert, p)))
        if field == domain:
            return list(found)
        return [element_in(domain, root.ratio) for root in found]
    if len(p) == 3 and not domain.vanishes(2 * p[2]):
        root = domain.root(domain.convert(p[1] * p[1] - 4 * p[0] * p[2]), 2)
        if root is None:
            return []
        signs = (1,) if domain.vanishes(root) else (1, -1)
        return [quotient(domain, domain.convert(s * root - p[1]), 2 * p[2]) for s in signs]
    raise UndecidableError(
        f"cannot find the roots over {domain} of the polynomial with the coefficients "
        f"{brief(p, 100)}. Work over QQ, QQ(i) or GF(q)."
    )


def element_in(domain: BaseRing, ratio: Ratio) -> Element:
    """Return a quotient from a field with more letters, which it does not use."""
    return Elements(domain).evaluate([tree_of(ratio)], {})[0]


def with_all_roots(domain: BaseRing, taken: Collection[str], attempt: Callable[[BaseRing], T]) -> T:
    """Return attempt(domain), with the constants and the i that it turns out to need."""
    try:
        return adjoining(domain, attempt)
    except NotRealError:
        if domain.is_complex or not domain.takes_constants:
            raise
    unit = next(name for name in ("i", "I", "i_", "I_") if name not in (*taken, *domain.symbols))
    return adjoining(extended(domain, f"{unit}^2 + 1"), attempt)

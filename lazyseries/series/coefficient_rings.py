"""From what a user gives as `over=` to a ring of coefficients."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..core import extras
from ..core.domains.base_ring import BaseRing
from ..core.domains.domain import Domain
from ..core.domains.user_rings import UserRing
from ..core.errors import brief_repr
from ..core.loading import later

if TYPE_CHECKING:
    from ..coefficients import by_name
    from ..coefficients.symbolic import sympy_domains
else:
    by_name = later("coefficients.by_name")
    sympy_domains = later("coefficients.symbolic.sympy_domains")


def as_domain(over: object) -> BaseRing:
    """Return the ring for an `over=` argument."""
    if isinstance(over, str):
        return by_name.read_domain(over)
    if isinstance(over, BaseRing):
        return over
    if isinstance(over, Domain) or (isinstance(over, type) and issubclass(over, Domain)):
        return UserRing(over)
    if extras.is_instance(over, "sympy.polys.domains.domain", "Domain"):
        return sympy_domains.SympyDomain(over)
    raise TypeError(
        "over= takes QQ, ZZ, RR, CC, GF(q), Zmod(n), an extension, parameters, a SymPy domain or "
        f"a subclass of lazyseries.Domain, not {brief_repr(over)}"
    )

"""Where pFq(upper; lower; u) has a value: as a finite sum, or by analytic continuation."""

from collections.abc import Sequence
from math import prod

from .. import limits
from ..errors import NotInvertibleError, brief
from .base_ring import BaseRing, quotient
from .conditions import OFF_THE_POLES, Condition
from .domain import Element


def last_degree(domain: BaseRing, items: Sequence[Element]) -> int | None:
    """Return the least m for which -m is in a list. In the upper one, it ends the series."""
    numbers = map(domain.rational, items) if domain.characteristic() == 0 else ()
    ends = [int(-a) for a in numbers if a is not None and a <= 0 and a.denominator == 1]
    return min(ends, default=None)


def cancellations(
    domain: BaseRing, upper: Sequence[Element], lower: Sequence[Element]
) -> list[Condition]:
    """Return the conditions on the lower parameters that share a letter with an upper one.

    Their factors may cancel, as in 1F1(a; 2*a; u), and then no denominator tells where they are 0.
    """
    letters = {name for a in upper for name in domain.parameters_in(a)}
    shared = [b for b in lower if letters & domain.parameters_in(b)]
    return [Condition(b, OFF_THE_POLES) for b in shared] if domain.characteristic() == 0 else []


def finite_terms(
    domain: BaseRing, upper: Sequence[Element], lower: Sequence[Element], u: Element
) -> list[Element] | None:
    """Return the terms of the series at u, if there are only finitely many."""
    end = 0 if domain.vanishes(u) else last_degree(domain, upper)
    if end is None:
        return None
    limits.require(end, limits.FUNCTION_ORDER, "the degree of a hypergeometric polynomial")
    terms = [domain.convert(1)]
    for n in range(end):
        top = prod((a + n for a in upper), start=terms[-1] * u)
        bottom = prod((b + n for b in lower), start=domain.convert(n + 1))
        terms.append(quotient(domain, domain.convert(top), domain.convert(bottom)))
    return terms


def continuation(
    domain: BaseRing, upper: Sequence[Element], lower: Sequence[Element], u: Element
) -> list[Condition]:
    """Return the conditions under which an infinite series is known at u != 0, or raise."""

    def refusal(reason: str) -> NotInvertibleError:
        return NotInvertibleError(
            f"this hypergeometric series is known around 0, but not {brief(domain.text(u))}: "
            f"{reason}. Take another point."
        )

    excess = len(upper) - len(lower)
    if excess > 1:
        raise refusal("it diverges")
    if last_degree(domain, lower) is not None:
        raise refusal("a lower parameter is 0 or a negative integer")
    on_lower = [Condition(b, OFF_THE_POLES) for b in lower if domain.has_parameters(b)]
    if excess < 1 or not domain.takes_constants:
        return on_lower
    rest = domain.convert(1 - u)
    conditions = [Condition(rest, "!= 0"), Condition(rest, "is not negative")]
    if domain.has_parameters(u):
        return [*on_lower, *domain.nonzero(rest), conditions[1]]
    if not all(condition.admits(*domain.signs(rest)) for condition in conditions):
        raise refusal("its cut runs from 1 to infinity")
    real, imaginary = domain.split(u, 64).top[()]
    if len(lower) > 1 and real**2 + imaginary**2 >= 1:
        raise refusal("beyond 2F1, it is not continued past the unit circle")
    return on_lower

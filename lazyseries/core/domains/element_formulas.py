"""From a formula without variables to an element."""

import operator
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import reduce
from typing import Any

from .. import limits
from ..errors import MissingConstantError, NotFiniteError, NotInvertibleError, NotRealError, brief
from ..extras import is_sympy
from ..formulas.binding import parse
from ..formulas.functions.records import Contiguous, Function, Kind, Singularity
from ..formulas.functions.table import SIGNATURES
from . import hypergeometric
from .base_ring import BaseRing, missing_constant, power, quotient
from .conditions import Condition
from .domain import Element
from .exact_numbers import Rational, exact, is_float, require_exponent
from .sympy_conventions import SympyAlgebra
from .sympy_trees import tree_of_sympy
from .taylor import Expansion


class Elements(SympyAlgebra[Element]):
    """Formulas whose values are coefficients. Conditions may join `assumed`, if there is one."""

    def __init__(self, domain: BaseRing, assumed: list[Condition] | None = None) -> None:
        super().__init__(domain)
        self.assumed = assumed

    def assume(self, condition: Condition) -> None:
        if self.assumed is not None:
            self.assumed.append(condition)

    def constant(self, c: Element) -> Element:
        return c

    def element(self, a: Element) -> Element:
        return a

    def sum(self, terms: Sequence[Element]) -> Element:
        return self.domain.convert(reduce(operator.add, terms))

    def negation(self, a: Element) -> Element:
        return self.product(self.domain.convert(-1), a)  # elements need no unary minus

    def product(self, a: Element, b: Element) -> Element:
        return self.domain.convert(a * b)

    def quotient(self, a: Element, b: Element) -> Element:
        return quotient(self.domain, a, b)

    def power(self, a: Element, exponent: Rational) -> Element:
        return raised(self.domain, a, exponent, self.assumed)

    def function(self, record: Function, settings: Sequence[Any], u: Element) -> Element:
        domain = self.domain
        if record.only_at:
            require_known_at(domain, record, u)
            return Expansion(self, record, settings, u).coefficient(0)
        if record.centre and is_at_centre(domain, record, u):
            return domain.convert(record.centre.value)
        if isinstance(record.taylor, Contiguous):
            upper, lower = settings
            terms = hypergeometric.finite_terms(domain, upper, lower, u)
            if terms is None:
                conditions = hypergeometric.continuation(domain, upper, lower, u)
            else:
                conditions = hypergeometric.cancellations(domain, upper, lower)
            if self.assumed is not None:
                self.assumed += conditions
            if terms is not None:
                return self.sum(terms)
        return domain.function_value(record.name, *map(domain, record.flattened(settings)), u)


def is_at_centre(domain: BaseRing, record: Function, c: Element) -> bool:
    """Tell whether c is the point around which a function has a rational series."""
    return record.centre is not None and domain.vanishes(c - domain.convert(record.centre.point))


def require_known_at(domain: BaseRing, record: Function, c: Element) -> None:
    """Raise if a function is known around one point only, and that is not c."""
    if (known := record.only_at) and not domain.vanishes(c - domain.convert(known.point)):
        raise NotInvertibleError(
            f"{known.title} is known only around {known.point}, not {brief(domain.text(c))}"
        )


def law_value(domain: BaseRing, text: str, c: Element) -> Element:
    """Return the value of a formula in a record, where u = c."""
    elements = Elements(domain)
    return elements.value(elements.by_law(text, u=c))


def singularity_at(
    domain: BaseRing, record: Function, c: Element, settings: Sequence[Any] = ()
) -> Singularity | None:
    """Return the singularity that a function has at c, as far as the coefficients show one."""
    if record.poles and (m := domain.negated_natural(c)) is not None:
        limits.require(m, limits.FUNCTION_ORDER, f"the distance from 0 of a pole of {record.name}")
        kind, instead = record.poles
        return Singularity(f"u + {m}", kind, instead(m, *settings) if instead else None)
    for singularity in record.singularities:
        # Without the constant, the function's own value is missing too. What overflows is not 0.
        with suppress(MissingConstantError, NotFiniteError):
            gap = law_value(domain, singularity.where, c)
            if domain.vanishes(gap):
                return singularity
            if not domain.is_exact and singularity.kind is Kind.POLE:
                # No float is pi/2, so the floats next to a pole stand for it.
                next_gap = law_value(domain, singularity.where, c * (1 - 2.0**-51))
                if abs(gap) <= abs(next_gap - gap):
                    return singularity
    return None


def regularity(domain: BaseRing, record: Function, c: Element) -> list[Condition]:
    """Return the conditions on the parameters in c that keep it off the singularities."""
    conditions = []
    for singularity in record.singularities if domain.has_parameters(c) else ():
        with suppress(MissingConstantError):
            conditions += domain.nonzero(law_value(domain, singularity.where, c))
    return conditions


def missing_root(domain: BaseRing, a: Element, n: int) -> NotInvertibleError:
    """Return the error for an element that has no n-th root."""
    text = brief(domain.text(a))
    if n % 2 == 0 and domain.sign(a) == -1 and (domain.has_constants or not domain.symbols):
        return NotRealError(f"{text} is negative, so its root of index {n} is not real")
    return missing_constant(domain, f"the root of index {n} of {text}")


def raised(
    domain: BaseRing, base: Element, exponent: Rational, assumed: list[Condition] | None = None
) -> Element:
    """Return base^exponent, for any rational exponent."""
    require_exponent(exponent)
    n = int(exponent.denominator)
    root = base if n == 1 else domain.root_assuming(base, n, assumed)
    if root is None:
        raise missing_root(domain, base, n)
    result = power(domain, root, abs(int(exponent.numerator)))
    return quotient(domain, domain.convert(1), result) if exponent < 0 else result


def read_element(domain: BaseRing, value: object) -> Element:
    """Return a number, an element, a formula or a SymPy expression as an element.

    >>> from lazyseries import GF
    >>> read_element(GF(9), "(1 + a)^2/2")
    a
    """
    if isinstance(value, str):
        return evaluate_formula(domain, value, {})
    if is_sympy(value) and not is_float(value) and exact(value) is None:
        return Elements(domain).evaluate([tree_of_sympy(value, domain)], {})[0]
    return domain(value)


def evaluate_formula(
    domain: BaseRing,
    text: str,
    values: Mapping[str, Element],
    calls_first: bool = False,
    assumed: list[Condition] | None = None,
) -> Element:
    """Return the value of a formula, in which some names of elements stand for other values.

    `calls_first` is for text that we printed, where the name of a function is always the function.
    """
    tree = parse(text, [*domain.symbols, *values], SIGNATURES, calls_first)
    return Elements(domain, assumed).evaluate([tree], values)[0]

"""From a formula without variables to an element."""

from __future__ import annotations

import operator
from collections.abc import Mapping
from functools import partial
from typing import Any

from gmpy2 import mpq

from ..errors import InputError, NotInvertibleError, NotRealError, brief
from ..syntax.parser import Step, evaluate, parse
from .base_ring import BaseRing, missing_constant, power, quotient
from .domain import Element
from .expressions import expression_text
from .numbers import Rational, exact, factorial_of, rational_power, require_exponent

_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_OPERATORS = {*_ARITHMETIC, "/", "^"}


class _Number:
    """A rational that is not yet in the ring, so that it can still be an exponent."""

    def __init__(self, value: Rational) -> None:
        self.value = value


def _element(domain: BaseRing, value: Any) -> Element:
    return domain(value.value) if isinstance(value, _Number) else value


def missing_root(domain: BaseRing, a: Element, n: int) -> NotInvertibleError:
    """Return the error for an element that has no n-th root."""
    text = brief(domain.text(a))
    if n % 2 == 0 and domain.sign(a) == -1 and (domain.has_constants or not domain.symbols):
        return NotRealError(f"{text} is negative, and has no real root of index {n}")
    return missing_constant(domain, f"the root of index {n} of {text}")


def raised(domain: BaseRing, base: Element, exponent: Rational) -> Element:
    """Return base^exponent, for any rational exponent."""
    require_exponent(exponent)
    n = int(exponent.denominator)
    root = base if n == 1 else domain.root(base, n)
    if root is None:
        raise missing_root(domain, base, n)
    result = power(domain, root, abs(int(exponent.numerator)))
    return quotient(domain, domain.convert(1), result) if exponent < 0 else result


def _apply(domain: BaseRing, operation: str, *operands: Any) -> Any:
    if operation == "!":
        return _Number(factorial_of(getattr(operands[0], "value", None)))
    if operation == "sqrt":
        return raised(domain, _element(domain, *operands), mpq(1, 2))
    if operation not in _OPERATORS:
        if operation in ("list", "hypergeometric"):
            raise InputError("a coefficient or a point cannot hold a hypergeometric function")
        return domain.function_value(operation, *(_element(domain, a) for a in operands))
    a, b = operands
    if isinstance(a, _Number) and isinstance(b, _Number):
        if operation in _ARITHMETIC:
            return _Number(_ARITHMETIC[operation](a.value, b.value))
        if operation == "/" and b.value:
            return _Number(a.value / b.value)
        if operation == "^" and b.value.denominator == 1:
            return _Number(rational_power(a.value, b.value))
    if operation == "^" and isinstance(b, _Number):
        return raised(domain, _element(domain, a), b.value)
    a, b = _element(domain, a), _element(domain, b)
    if operation == "^":
        return _apply(domain, "exp", b * _apply(domain, "log", a))
    if operation == "/":
        return quotient(domain, a, b)
    return domain.convert(_ARITHMETIC[operation](a, b))


def read_element(domain: BaseRing, value: Any) -> Element:
    """Return a number, an element, a formula or a SymPy expression as an element.

    >>> from lazyseries import GF
    >>> read_element(GF(9), "(1 + a)^2/2")
    a
    """
    if hasattr(value, "free_symbols") and exact(value) is None:
        element = domain.from_sympy(value)
        if element is not None:
            return element
        for atom in value.atoms():
            exact(atom)  # a float is refused
        value = expression_text(value, spells_e=True)
    return evaluate_formula(domain, value, {}) if isinstance(value, str) else domain(value)


def evaluate_formula(domain: BaseRing, text: str, values: Mapping[str, Element]) -> Element:
    """Return the value of a formula, in which some names of elements stand for other values."""
    symbols = {**domain.symbols, **values}
    steps = [
        step if step.arity or isinstance(step.value, str) else Step(0, _Number(step.value))
        for step in parse(text, symbols)
    ]
    return _element(domain, evaluate(steps, symbols, partial(_apply, domain)))

"""From a formula without variables to an element."""

from __future__ import annotations

import operator
from functools import partial
from typing import Any

from gmpy2 import mpq

from ..errors import NotInvertibleError, brief
from ..syntax.parser import Step, evaluate, parse
from .base_ring import BaseRing, power, quotient
from .domain import Element
from .numbers import Rational, exact, factorial_of, rational_power, require_exponent

_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul}


class _Number:
    """A rational that is not yet in the ring, so that it can still be an exponent."""

    def __init__(self, value: Rational) -> None:
        self.value = value


def _element(domain: BaseRing, value: Any) -> Element:
    return domain(value.value) if isinstance(value, _Number) else value


def raised(domain: BaseRing, base: Element, exponent: Rational) -> Element:
    """Return base^exponent, for any rational exponent."""
    require_exponent(exponent)
    n = int(exponent.denominator)
    root = base if n == 1 else domain.root(base, n)
    if root is None:
        raise NotInvertibleError(f"{brief(domain.text(base))} has no root of index {n} in {domain}")
    result = power(domain, root, abs(int(exponent.numerator)))
    return quotient(domain, domain.convert(1), result) if exponent < 0 else result


def _apply(domain: BaseRing, operation: str, *operands: Any) -> Any:
    if operation == "!":
        return _Number(factorial_of(getattr(operands[0], "value", None)))
    if operation == "sqrt":
        return raised(domain, _element(domain, *operands), mpq(1, 2))
    if len(operands) == 1:
        raise NotInvertibleError(f"{operation} of a constant is no element of {domain}")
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
        value = str(value)
    if not isinstance(value, str):
        return domain(value)
    symbols = domain.symbols
    steps = [
        step if step.arity or isinstance(step.value, str) else Step(0, _Number(step.value))
        for step in parse(value, symbols)
    ]
    return _element(domain, evaluate(steps, symbols, partial(_apply, domain)))

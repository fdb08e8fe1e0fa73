"""Dense polynomials in one variable over a field: what extensions and roots are made of.

A polynomial is the list of its coefficients from degree 0 up, without trailing zeros.
"""

import random
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import zip_longest

from ...powers import square_and_multiply
from ..base_ring import BaseRing
from ..domain import Element

Dense = list[Element]


def normalize(field: BaseRing, coefficients: Iterable[Element]) -> Dense:
    """Return the coefficients in normal form."""
    result = list(map(field.convert, coefficients))
    while result and not result[-1]:
        result.pop()
    return result


def value(field: BaseRing, a: Sequence[Element], point: Element) -> Element:
    """Return the value of a at a point."""
    result = field.convert(0)
    for c in reversed(a):
        result = field.convert(result * point + c)
    return result


def add(field: BaseRing, a: Sequence[Element], b: Sequence[Element], sign: int = 1) -> Dense:
    """Return a + sign*b."""
    return normalize(field, (x + sign * y for x, y in zip_longest(a, b, fillvalue=0)))


def multiply(field: BaseRing, a: Sequence[Element], b: Sequence[Element]) -> Dense:
    """Return a*b."""
    result: Dense = [0] * (len(a) + len(b))
    right = [(j, y) for j, y in enumerate(b) if y]
    for i, x in enumerate(a):
        if x:
            for j, y in right:
                result[i + j] += x * y
    return normalize(field, result)


def divide(field: BaseRing, a: Sequence[Element], b: Sequence[Element]) -> tuple[Dense, Dense]:
    """Return the quotient and the remainder of a by b."""
    degree = len(b) - 1
    if len(a) <= degree:
        return [], list(a)
    rest, result = list(a), []
    scale = field.divide(field.convert(1), b[-1])
    tail = [(j, y) for j, y in enumerate(b[:-1]) if y]
    for i in reversed(range(len(a) - degree)):
        result.append(field.convert(rest.pop() * scale))
        for j, y in tail:
            rest[i + j] -= result[-1] * y
    return result[::-1], normalize(field, rest)


def bezout(field: BaseRing, a: Sequence[Element], b: Sequence[Element]) -> tuple[Dense, Dense]:
    """Return the monic gcd g of a and b, and s with s*a = g modulo b."""
    r, next_r = list(a), list(b)
    s, next_s = normalize(field, [1]), normalize(field, [])
    while next_r:
        q, rest = divide(field, r, next_r)
        r, next_r = next_r, rest
        s, next_s = next_s, add(field, s, multiply(field, q, next_s), -1)
    return divide(field, r, r[-1:])[0], divide(field, s, r[-1:])[0]


def gcd(field: BaseRing, a: Dense, b: Dense) -> Dense:
    """Return the monic gcd."""
    return bezout(field, a, b)[0]


def multiply_modulo(field: BaseRing, modulus: Dense, a: Dense, b: Dense) -> Dense:
    """Return a*b modulo `modulus`."""
    return divide(field, multiply(field, a, b), modulus)[1]


def _power_less(field: BaseRing, a: Dense, n: int, b: Dense, modulus: Dense) -> Dense:
    """Return a^n - b, up to a multiple of `modulus`, for n >= 1."""
    return add(field, square_and_multiply(a, n, partial(multiply_modulo, field, modulus)), b, -1)


def roots(
    field: BaseRing, size: int, element: Callable[[int], Element], f: Dense, divisor: int
) -> list[Element]:
    """Return the roots of f in a finite field, by the method of Cantor and Zassenhaus.

    `element` numbers the `size` elements, and `divisor` is a factor of size - 1 above 1.
    """
    x = normalize(field, [0, 1])
    pending = [gcd(field, _power_less(field, x, size, x, f), f)]
    found, draw = [], random.Random(0).randrange
    while pending:
        g = pending.pop()
        if len(g) == 2:
            found.append(field.convert(-g[0]))
        elif len(g) > 2:
            sample = normalize(field, [element(draw(size)) for _ in range(2)])
            factor = gcd(field, _power_less(field, sample, (size - 1) // divisor, [1], g), g)
            pending += [factor, divide(field, g, factor)[0]]
    return found

"""One step of a linear recurrence over QQ, ZZ or GF(p), with small integers for its weights."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import lcm
from operator import mul

from gmpy2 import invert, mpq, mpz

from ...core.domains.exact_numbers import Integer
from ...core.polynomials.kernels.kernel import Component, Run
from ...core.polynomials.kernels.rows import IntegerRow

_ZERO = mpz(0)


def _value(polynomial: Sequence[int], m: int) -> int:
    """Return the value of a polynomial whose highest coefficient comes first."""
    result = 0
    for c in polynomial:
        result = result * m + c
    return result


class RecurrenceStep:
    """What `Kernel.recurrence` returns."""

    def __init__(self, weights: Mapping[int, Run], modulus: Integer, has_fractions: bool) -> None:
        self.modulus, self.has_fractions = modulus, has_fractions
        self.scale = lcm(*(int(c.denominator) for p in weights.values() for c in p))
        self.lead = [int(c * self.scale) for c in reversed(weights[0])]
        self.others = [
            (k, [int(-c * self.scale) for c in p[::-1]]) for k, p in weights.items() if k
        ]

    def __call__(self, known: Run, source: Component) -> Component | None:
        n, modulus, has_fractions = len(known), self.modulus, self.has_fractions
        lead = _value(self.lead, n)
        if not (lead % modulus if modulus else lead):
            return None
        if source and source.denominator != 1:
            return self._fraction(known, source, lead)
        total = source.numerator * self.scale if source else _ZERO
        for k, polynomial in self.others:
            m = n - k
            if m < 0 or not (value := known[m]):
                continue
            if has_fractions:
                if value.denominator != 1:
                    return self._fraction(known, source, lead)
                value = value.numerator
            weight = 0
            for c in polynomial:  # as in `_value`, whose call would cost as much as the product
                weight = weight * m + c
            total = total + weight * value if total else weight * value
        if modulus:
            return total * invert(lead, modulus) % modulus
        whole, rest = divmod(total, lead)
        if has_fractions:
            return mpq(total, lead) if rest else mpq(whole)
        return None if rest else whole

    def _fraction(self, known: Run, source: Component, lead: int) -> Component:
        """Return the step where a term is no integer, with at most one gcd of two long numbers."""
        n = len(known)
        weights, values = ([self.scale], [source]) if source else ([], [])
        for k, polynomial in self.others:
            if k <= n and (value := known[n - k]):
                weights.append(_value(polynomial, n - k))
                values.append(value)
        if len(values) == 1:
            return values[0] * mpq(weights[0], lead)
        numerators, denominator = IntegerRow.of(values)
        return mpq(sum(map(mul, weights, numerators)), denominator * lead)

"""One step of a linear recurrence: the sum of P_k(n - k)*f[n - k] over k is a source.

`weights[k]` has the coefficients of P_k from the constant on, as components of degree k. A step
takes n, the last components of f below n, and the source. It returns f[n], or None if it cannot
divide by P_0(n).
"""

from collections.abc import Mapping, Sequence
from math import lcm
from operator import mul

from gmpy2 import invert, mpq, mpz

from ...core.domains.base_ring import reciprocal
from ...core.polynomials.kernels.kernel import Component, Kernel, Run
from ...core.polynomials.kernels.rows import IntegerRow

_ZERO = mpz(0)


def _value(polynomial: Sequence[int], m: int) -> int:
    """Return the value of a polynomial whose highest coefficient comes first."""
    result = 0
    for c in polynomial:
        result = result * m + c
    return result


class ComponentStep:
    """In any number of variables, over any field."""

    def __init__(self, kernel: Kernel, weights: Mapping[int, Run]) -> None:
        self.kernel, self.weights = kernel, weights

    def __call__(self, n: int, known: Run, source: Component) -> Component | None:
        kernel, weights = self.kernel, self.weights

        def weight(k: int) -> Component:
            powers = [kernel.constant((n - k) ** j) for j in range(len(weights[k]))]
            return kernel.combine(powers, weights[k])

        inverse = reciprocal(kernel.domain, kernel.coefficient(kernel.settled(weight(0))))
        if inverse is None:
            return None
        steps = [k for k in weights if 0 < k <= n and known[-k]]
        total = kernel.dot(list(map(weight, steps)), [known[-k] for k in steps])
        if source:
            total = kernel.combine([kernel.one, kernel.minus_one], [total, source])
        return kernel.combine([kernel.constant(kernel.domain.convert(-1) * inverse)], [total])


class NumberStep:
    """In one variable over QQ, ZZ or GF(p), with small integers for its weights."""

    def __init__(self, kernel: Kernel, weights: Mapping[int, Run]) -> None:
        self.modulus = mpz(kernel.domain.characteristic())
        self.has_fractions = kernel.domain.is_field and not self.modulus
        self.scale = lcm(*(int(c.denominator) for p in weights.values() for c in p))
        self.lead = [int(c * self.scale) for c in reversed(weights[0])]
        self.others = [
            (k, [int(-c * self.scale) for c in p[::-1]]) for k, p in weights.items() if k
        ]

    def __call__(self, n: int, known: Run, source: Component) -> Component | None:
        modulus, has_fractions = self.modulus, self.has_fractions
        lead = _value(self.lead, n)
        if not (lead % modulus if modulus else lead):
            return None
        if source and source.denominator != 1:
            return self._fraction(n, known, source, lead)
        total = source.numerator * self.scale if source else _ZERO
        for k, polynomial in self.others:
            m = n - k
            if m < 0 or not (value := known[-k]):
                continue
            if has_fractions:
                if value.denominator != 1:
                    return self._fraction(n, known, source, lead)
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

    def _fraction(self, n: int, known: Run, source: Component, lead: int) -> Component:
        """Return the step where a term is no integer, with at most one gcd of two long numbers."""
        weights, values = ([self.scale], [source]) if source else ([], [])
        for k, polynomial in self.others:
            if k <= n and (value := known[-k]):
                weights.append(_value(polynomial, n - k))
                values.append(value)
        if len(values) == 1:
            return values[0] * mpq(weights[0], lead)
        numerators, denominator = IntegerRow.of(values)
        return mpq(sum(map(mul, weights, numerators)), denominator * lead)

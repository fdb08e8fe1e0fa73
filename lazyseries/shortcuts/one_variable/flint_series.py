"""Whole truncated series in one variable, handed to FLINT: composition and reversion."""

from collections.abc import Callable, Mapping
from functools import cache, partial
from math import isqrt
from types import ModuleType
from typing import Any, TypeAlias

from gmpy2 import mpq, mpz

from ...core import extras, resources
from ...core.domains.base_ring import BaseRing
from ...core.polynomials.kernels.kernel import Component, Run
from ...core.polynomials.kernels.rows import IntegerRow
from .flint_precision import to_precision

#: One of FLINT's kinds of polynomial or truncated series, for which it has no common type.
FlintPolynomial: TypeAlias = Any

#: A result is first taken to so many terms, to see how fast its coefficients grow. They may
#: start late, so each further sample is at most so many times as long as the last.
_SAMPLE, _SAMPLE_RATIO = 24, 12


class FlintBatches:
    """For QQ, ZZ or GF(p)."""

    def __init__(self, flint: ModuleType, domain: BaseRing) -> None:
        self.flint, self.domain, self.modulus = flint, domain, domain.characteristic() or 0

    def _polynomial(self, run: Run) -> FlintPolynomial:
        flint, p = self.flint, self.modulus
        numerators, denominator = IntegerRow.of(run)
        numbers = list(map(int, numerators))
        if not p:
            return flint.fmpq_poly(numbers, int(denominator))
        return flint.nmod_poly(numbers, p) if p < 2**64 else flint.fmpz_mod_poly_ctx(p)(numbers)

    def _series(self, run: Run) -> FlintPolynomial:
        p = self._polynomial(run)
        return self.flint.fmpq_series(p, prec=len(run))

    def _run(self, p: FlintPolynomial, length: int) -> list[Component]:
        if self.domain.is_field and not self.modulus:
            denominator = mpz(int(p.denom()))
            run = [mpq(int(c), denominator) for c in p.numer().coeffs()]
        else:
            run = list(map(mpz, map(int, p.coeffs())))
        return run[:length] + [self.domain.convert(0)] * (length - len(run))

    def _claimed(
        self, batch: Callable[[int], FlintPolynomial], length: int, copies: int
    ) -> list[Component]:
        """Return batch(length), if there is room for so many series of its size."""
        lengths = [length]
        while not self.modulus and lengths[0] > _SAMPLE:
            lengths.insert(0, max(lengths[0] // _SAMPLE_RATIO, _SAMPLE))
        run: list[Component] = []
        for n in lengths:
            grown = max(map(self.domain.height, run)) * n // len(run) if run else 0
            bits = self.modulus.bit_length() or grown
            resources.claim((copies + 2 * resources.SCRATCH) * n * (bits // 8 + 8))
            run = self._run(batch(n), n)
        return run

    def composition(self, f: Run, g: Run) -> list[Component]:
        """Return f(g), in characteristic 0."""

        def batch(n: int) -> FlintPolynomial:
            if not (any(f[1:n]) and any(g[:n])):  # FLINT refuses to put in a series that is 0
                return self._polynomial(f[:1])
            outer = self._series([*f[:n], *[0] * (n - len(f))])
            return to_precision(self.flint, n, partial(outer, self._series(g[:n])))

        return self._claimed(batch, len(g), isqrt(len(g)))

    def reversion(self, f: Run) -> list[Component]:
        """Return the inverse, in characteristic 0."""
        if not any(f[::2]) and len(f) > _SAMPLE:
            return self._odd_reversion(f)
        flint = self.flint

        def batch(n: int) -> FlintPolynomial:
            if abs(f[1]) == 1 and all(c.denominator == 1 for c in f[:n]):
                integers = flint.fmpz_series(list(map(int, f[:n])), prec=n)
                return flint.fmpq_poly(to_precision(flint, n, partial(integers.reversion)).coeffs())
            return to_precision(flint, n, partial(self._series(f[:n]).reversion))

        return self._claimed(batch, len(f), isqrt(len(f)))

    def _odd_reversion(self, f: Run) -> list[Component]:
        """For f = x*h(x^2), the square of the inverse comes from s*h(s)^2, of half the length."""
        h, slope, n = self._polynomial(f[1::2]), mpq(f[1]), len(f) // 2
        inverse = self.reversion([0, *self._run(h.mul_low(h, n), n)])
        square = self._series([c * slope**2 for c in inverse[1:]])
        root = self._run(to_precision(self.flint, n, partial(square.sqrt)), n)
        result = [self.domain.convert(0)] * len(f)
        result[1::2] = [self.domain.convert(c / slope) for c in root]
        return result

    def polynomial_reversion(self, f: Mapping[int, Component], length: int) -> list[Component]:
        """Return the inverse by Newton's iteration g - (f(g) - x)*g', with g' for 1/f'(g)."""
        x = self._polynomial([0, 1])
        weights = {degree: self._polynomial([c]) for degree, c in f.items()}

        def value(g: FlintPolynomial, n: int) -> FlintPolynomial:
            @cache
            def power(k: int) -> FlintPolynomial:
                a = k - 1 if k % 2 else k // 2
                return g if k == 1 else power(a).mul_low(power(k - a), n)

            return sum((c * power(k) for k, c in weights.items() if k < n), 0 * x)

        def batch(n: int) -> FlintPolynomial:
            if n <= 2:
                return self._polynomial([0, self.domain.divide(self.domain.convert(1), f[1])])
            known = n // 2 + 1  # the derivative has one term less than g
            g = batch(known)
            error = (value(g, n) - x).right_shift(known)
            return g - error.mul_low(g.derivative(), n - known).left_shift(known)

        return self._claimed(batch, length, 2 * len(f))


def flint_batches(domain: BaseRing) -> FlintBatches | None:
    """Return the batches for a ring of numbers, if FLINT is there and takes that ring."""
    flint = extras.optional("flint") if domain.is_field or not domain.size else None
    return None if flint is None else FlintBatches(flint, domain)

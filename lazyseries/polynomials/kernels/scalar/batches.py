"""Whole truncated series in one variable, handed to FLINT: composition and reversion."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from math import isqrt
from typing import Any

from gmpy2 import mpq, mpz

from .... import resources
from ....domains.builtin import BuiltinDomain
from ..kernel import Component, Run
from .rows import Row

#: A result is first taken to so many terms, to see how fast its coefficients grow.
_SAMPLE = 24


class Batches:
    """For QQ, ZZ or GF(p)."""

    def __init__(self, flint: Any, domain: BuiltinDomain) -> None:
        self.flint, self.domain, self.modulus = flint, domain, domain.characteristic()

    def _polynomial(self, run: Run) -> Any:
        flint, p = self.flint, self.modulus
        numerators, denominator = Row.of(run)
        numbers = list(map(int, numerators))
        if not p:
            return flint.fmpq_poly(numbers, int(denominator))
        return flint.nmod_poly(numbers, p) if p < 2**64 else flint.fmpz_mod_poly_ctx(p)(numbers)

    def _series(self, run: Run) -> Any:
        p = self._polynomial(run)
        return self.flint.fmpq_series(p, prec=len(run))

    def _run(self, p: Any, length: int) -> list[Component]:
        if self.domain.is_field and not self.modulus:
            denominator = mpz(int(p.denom()))
            run = [mpq(int(c), denominator) for c in p.numer().coeffs()]
        else:
            run = list(map(mpz, map(int, p.coeffs())))
        return run[:length] + [self.domain.convert(0)] * (length - len(run))

    @contextmanager
    def _precision(self, length: int) -> Iterator[None]:
        before = self.flint.ctx.cap
        try:
            self.flint.ctx.cap = length
            yield
        finally:
            self.flint.ctx.cap = before

    def _claimed(self, batch: Callable[[int], Any], length: int, copies: int) -> list[Component]:
        """Return batch(length), if there is room for so many series of its size."""
        bits = self.modulus.bit_length()
        with self._precision(length):
            if not bits:
                sample = self._run(batch(min(_SAMPLE, length)), _SAMPLE)
                bits = max(map(self.domain.height, sample)) * length // _SAMPLE
            resources.claim((copies + 2 * resources.SCRATCH) * length * (bits // 8 + 8))
            return self._run(batch(length), length)

    def composition(self, f: Run, g: Run) -> list[Component]:
        """Return f(g)."""

        def batch(n: int) -> Any:
            if self.modulus:
                power = self._polynomial([1]).left_shift(n)
                return self._polynomial(f[:n]).compose_mod(self._polynomial(g[:n]), power)
            return self._series([*f[:n], *[0] * (n - len(f))])(self._series(g[:n]))

        return self._claimed(batch, len(g), isqrt(len(g)))

    def reversion(self, f: Run) -> list[Component]:
        """Return the inverse, in characteristic 0."""
        if not any(f[::2]) and len(f) > _SAMPLE:
            return self._odd_reversion(f)

        def batch(n: int) -> Any:
            if abs(f[1]) == 1 and all(c.denominator == 1 for c in f[:n]):
                integers = self.flint.fmpz_series(list(map(int, f[:n])), prec=n)
                return self.flint.fmpq_poly(integers.reversion().coeffs())
            return self._series(f[:n]).reversion()

        return self._claimed(batch, len(f), isqrt(len(f)))

    def _odd_reversion(self, f: Run) -> list[Component]:
        """For f = x*h(x^2), the square of the inverse comes from s*h(s)^2, of half the length."""
        h, slope = f[1::2], mpq(f[1])
        with self._precision(len(h)):
            inverse = self.reversion([0, *self._run(self._series(h) ** 2, len(h))])
            root = self._run(self._series([c * slope**2 for c in inverse[1:]]).sqrt(), len(h))
        result = [self.domain.convert(0)] * len(f)
        result[1::2] = [self.domain.convert(c / slope) for c in root]
        return result

    def polynomial_reversion(self, f: Mapping[int, Component], length: int) -> list[Component]:
        """Return the inverse by Newton's iteration g - (f(g) - x)*g', with g' for 1/f'(g)."""
        x = self._polynomial([0, 1])
        weights = {degree: self._polynomial([c]) for degree, c in f.items()}

        def value(g: Any, n: int) -> Any:
            @cache
            def power(k: int) -> Any:
                a = k - 1 if k % 2 else k // 2
                return g if k == 1 else power(a).mul_low(power(k - a), n)

            return sum((c * power(k) for k, c in weights.items() if k < n), 0 * x)

        def batch(n: int) -> Any:
            if n <= 2:
                return self._polynomial([0, self.domain.divide(self.domain.convert(1), f[1])])
            known = n // 2 + 1  # the derivative has one term less than g
            g = batch(known)
            error = (value(g, n) - x).right_shift(known)
            return g - error.mul_low(g.derivative(), n - known).left_shift(known)

        return self._claimed(batch, length, 2 * len(f))

"""One variable, one degree at a time.

With M[r, s] the coefficient of x^s in F^r, degree s of P_(k+1) is the sum of P_k[r] * M[r, s] over
r < s. For F = x + x^2, column 4 of M is (0, 1, 3) and P_2 = 2x^3 + ..., so P_3 starts with 6x^4.

A line has the coefficients of all P_k up to its `degree`. `extend` finishes the next degree, given
that coefficient of F. If it is dropped halfway, it may be called again.
"""

from math import gcd
from operator import mul

from gmpy2 import divexact, f_mod_2exp, mpq, mpz, pack, unpack

from ...core import limits, resources
from ...core.domains.domain import Element
from ...core.domains.exact_numbers import Integer
from .denominators import next_denominator


class RationalLine:
    """All lists go by excess, and hold integers over its denominator. So no step takes a gcd."""

    def __init__(self) -> None:
        self.degree, one = 1, mpz(1)
        self.numerators, self.denominators, self.common = [one], [one], [one]
        #: For each excess, what takes the lower ones of F^(r - 1) to that of F^r.
        self.factors: list[list[Integer]] = [[one]]
        #: The rows of M from F^1 on, and the P_k.
        self.powers: list[list[Integer]] = [[one]]
        self.P: list[list[Integer]] = [[one]]
        #: All excesses that occur are multiples of the step, and `first` is the least.
        self.step = self.first = 0

    def extend(self, c: Element) -> None:
        e = self.degree
        self.numerators[e:], self.denominators[e:] = [c.numerator], [c.denominator]
        if c:
            self.step, self.first = gcd(self.step, e), self.first or e
        self.common[e:] = [next_denominator(self.denominators, self.common[:e])]
        self.factors[e:] = [self._factors(e)]
        self._extend_powers(e)
        self._extend_terms(e)
        self.degree = e + 1

    def _occurs(self, e: int) -> bool:
        return bool(self.step) and e % self.step == 0

    def _factors(self, e: int) -> list[Integer]:
        common, own = self.common, self.denominators
        last = max(j for j in range(e + 1) if self.numerators[j])
        numerators = enumerate(self.numerators[: last + 1])
        return [n and n * divexact(common[e], own[j] * common[e - j]) for j, n in numerators]

    def _extend_powers(self, e: int) -> None:
        """Add the column of degree 1 + e, in which F^(1 + i) has the excess e - i."""
        powers, step = self.powers, self.step
        powers[0][e:] = [self.factors[e][e] if self.numerators[e] else mpz()]
        for i in range(1, e):
            j, entry = e - i, mpz()
            if self._occurs(j):
                factors = self.factors[j]
                lower = powers[i - 1][max(j + 1 - len(factors), 0) : j + 1]
                entry = sum(map(mul, factors[::step], lower[::-step]))
                resources.claim(entry.bit_length() // 4)
            powers[i][j:] = [entry]
        powers[e:] = [[mpz(1)]]

    def _extend_terms(self, e: int) -> None:
        P, common, step = self.P, self.common, self.step
        entries = [mpz()]
        if self._occurs(e):
            column = [
                self.powers[i][e - i] * divexact(common[e], common[i] * common[e - i])
                for i in range(0, e, step)
            ]
            first_entry = next((i for i, entry in enumerate(column) if entry), len(column))
            for k in range(e // self.first):
                start = max(k * self.first // step, first_entry)
                entries.append(sum(map(mul, P[k][start * step : e : step], column[start:]), mpz()))
                resources.claim(entries[-1].bit_length() // 4)
        P += [[mpz()] * e for _ in range(len(entries) - len(P))]
        for k, P_k in enumerate(P):
            P_k[e:] = [entries[k] if k < len(entries) else mpz()]

    def coefficient(self, k: int, degree: int) -> Element:
        return mpq(self.P[k][degree - 1] if k < len(self.P) else 0, self.common[degree - 1])


class ResidueLine:
    """One integer holds a degree of all F^r, and another that of all P_k, each in a slot."""

    def __init__(self, modulus: Integer) -> None:
        self.degree, self.modulus = 1, modulus
        self.width = 2 * modulus.bit_length() + limits.STREAM_DEGREE.bit_length()
        #: By degree.
        self.F = [mpz(0), mpz(1)]
        self.columns = [mpz(1), mpz(1) << self.width]
        self.P = [mpz(0), mpz(1)]

    def _shifted(self, total: Integer) -> list[Integer]:
        """Return the reduced slots of a sum, each one place further on."""
        resources.claim(total.bit_length())
        return [mpz(), *[n % self.modulus for n in unpack(total, self.width)]]

    def extend(self, c: Element) -> None:
        s = self.degree + 1
        self.F[s:] = [mpz(c) % self.modulus]
        column = self._shifted(sum(map(mul, self.F[1:], self.columns[s - 1 :: -1])))
        self.columns[s:] = [pack(column, self.width)]
        self.P[s:] = [pack(self._shifted(sum(map(mul, column, self.P[:s]))), self.width)]
        self.degree = s

    def coefficient(self, k: int, degree: int) -> Element:
        return f_mod_2exp(self.P[degree] >> k * self.width, self.width)

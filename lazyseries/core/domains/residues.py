"""Residues modulo n, and finite fields."""

from random import Random

import gmpy2
from gmpy2 import gcd, invert, iroot, is_prime, mpq, mpz, primorial

from .. import limits
from ..errors import DivisionByZeroError, InputError, brief
from .domain import Element, not_divisible
from .exact_numbers import Integer, Rational, natural, rational_root
from .extensions.extension import Extensible, Extension, extend_finite

_MPZ = type(mpz())
_SEARCH = 10**5  # how far small factors and small roots are looked for
_MODULUS_BITS = 2**14  # a primality test of more bits takes seconds


class Residues(Extensible):
    """The ring of integers modulo n. Its elements are the `mpz` from 0 to n - 1."""

    element_kind = "numbers"
    gen = mpz(1)

    def __init__(self, n: int) -> None:
        self.modulus = mpz(n)
        self.size = n
        self.is_field = bool(is_prime(n))
        self.is_reduced = self.is_field or _is_surely_squarefree(self.modulus)

    def characteristic(self) -> int:
        return self.size

    def convert(self, value: Element) -> Integer:
        return value % self.modulus if type(value) in (_MPZ, int) else super().convert(value)

    def divide(self, a: Integer, b: Integer) -> Integer:
        if not b % self.modulus:
            raise DivisionByZeroError(f"cannot divide by {brief(b)}, which is 0 in {self}")
        if gcd(b, self.modulus) != 1:
            raise not_divisible(self, a, b)
        return a * invert(b, self.modulus) % self.modulus

    def root(self, a: Integer, n: int) -> Integer | None:
        if self.is_field:
            return self._finite_field_root(a, n)
        if self.size <= _SEARCH:
            return next((mpz(r) for r in range(self.size) if pow(r, n, self.size) == a), None)
        root = rational_root(mpq(a), n)
        return super().root(a, n) if root is None else root.numerator

    def from_rational(self, number: Rational) -> Integer:
        if number.denominator == 1:
            return number.numerator % self.modulus
        return self.divide(number.numerator, number.denominator)

    def __repr__(self) -> str:
        return f"{'GF' if self.is_field else 'Zmod'}({self.modulus})"


def random_prime_field(random: Random) -> Residues:
    """Return the residues modulo a random prime of 61 bits."""
    return Residues(int(gmpy2.next_prime(2**60 + random.randrange(2**60))))


def _is_surely_squarefree(n: Integer) -> bool:
    small = gcd(n, primorial(_SEARCH))
    rest = n // small
    return bool(gcd(rest, small) == 1 and (rest == 1 or is_prime(rest)))


def _read_size(value: int, name: str) -> int:
    size = natural(value, f"the argument of {name}")
    if size < 2:
        raise InputError(f"{name}({size}) has no 1 apart from 0. Its argument must be at least 2.")
    limits.require(size.bit_length(), _MODULUS_BITS, "the number of bits of a modulus")
    return size


def Zmod(n: int) -> Residues:
    """Return the ring of integers modulo n, for any n from 2 up. Only units can be divided by.

    >>> Zmod(6)(-1)
    mpz(5)
    """
    return Residues(_read_size(n, "Zmod"))


def GF(q: int) -> Residues | Extension:
    """Return the field with q elements, where q is a prime p or a power of one.

    The elements of GF(p) are the `mpz` from 0 to p - 1. Those of a larger field are polynomials
    in a root, which formulas call a, and Python `.gen`.

    >>> GF(7), GF(9)
    (GF(7), GF(3).extension("a^2 + 1"))
    """
    q = _read_size(q, "GF")
    for degree in range(1, q.bit_length()):
        p, is_exact = iroot(q, degree)
        if is_exact and is_prime(p):
            limits.require(degree, limits.EXTENSION_DEGREE, "the degree of an extension")
            prime_field = Residues(int(p))
            return prime_field if degree == 1 else extend_finite(prime_field, degree, "a")
    size = brief(mpz(q))
    raise InputError(
        f"there is no field with {size} elements: GF needs a prime or a prime power. "
        f"For the integers modulo {size}, use Zmod({size})."
    )

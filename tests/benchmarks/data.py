"""The seeded coefficients that all sides of a comparison share."""

from functools import cache
from itertools import combinations_with_replacement
from random import Random

PRIME, LARGE_PRIME = 65537, 998244353


def quadratic_forms(n):
    """Return, for each of n coordinates, a nonzero weight for every product of two variables."""
    source, pairs = Random(1), list(combinations_with_replacement(range(n), 2))
    return [{pair: source.choice((-3, -2, -1, 1, 2, 3)) for pair in pairs} for _ in range(n)]


@cache
def dense_terms(n, degree):
    """Return, for each of n coordinates, a nonzero weight for all exponents from degree 2 on."""
    source = Random(1)
    monomials = [m for m in all_exponents(n, degree) if sum(m) > 1]
    return [{m: source.choice((-3, -2, -1, 1, 2, 3)) for m in monomials} for _ in range(n)]


def all_exponents(n, degree):
    """Return the exponents of the degrees from 1 up to this one, in the order of `to_dict`."""
    indices = (m for d in range(degree) for m in combinations_with_replacement(range(n), d + 1))
    return [tuple(m.count(i) for i in range(n)) for m in indices]


def noise(*label):
    """Return a digit with a sign that follows no pattern."""
    return Random(str(label)).randint(-9, 9)


def noisy_series(k):
    return noise(k) if k > 1 else k


def residues(degree):
    """Return the coefficients of x + ..., which are random modulo the large prime."""
    source = Random(1)
    return [0, 1, *(source.randrange(LARGE_PRIME) for _ in range(degree - 1))]


def sparse_cubics(n=24, count=50):
    """Return n formulas x_i + cubic terms, with `count` such terms in all."""
    source, formulas = Random(1), [f"x{i}" for i in range(n)]
    for k in range(count):
        monomial = "*".join(f"x{source.randrange(n)}" for _ in range(3))
        formulas[k % n] += f" + {source.randint(1, 3)}*{monomial}"
    return formulas


def sample_values(names):
    """Return the values at which the sides compare a result with parameters."""
    return {name: 3 + k for k, name in enumerate(names)}


def generic_series(degree, first):
    """Return the names and the formula of the series with letters from degree `first` on."""
    terms = [f"a{k}*x^{k}" if k >= first else "x" for k in range(1, degree + 1)]
    return [f"a{k}" for k in range(first, degree + 1)], " + ".join(terms)


#: The lens model of Brown and Conrady, with three radial and two tangential parameters.
LENS_PARAMETERS = ["k1", "k2", "k3", "p1", "p2"]
_GAIN = "(1 + k1*(x^2 + y^2) + k2*(x^2 + y^2)^2 + k3*(x^2 + y^2)^3)"
LENS = [f"{_GAIN}*x + p1*2*x*y + p2*(3*x^2 + y^2)", f"{_GAIN}*y + p2*2*x*y + p1*(x^2 + 3*y^2)"]


def alcohols(f, z):
    """Return Polya's equation for the alcohols, with their stereoisomers."""
    return 3 - 3 * f + z * (f**3 + 2 * f(z**3))


def walks(F, t, u):
    """Return the equation of a family of lattice walks, with the catalytic variable u."""
    return u + (t * u**2 - u + t) * F - t * (1 - t * u - t * u**2) * F(t, 0)

"""Stirling's series, from an inverse that starts with a square root.

With t = n*exp(x), Euler's integral for n! is n^(n+1) * e^-n times the integral of exp(-n*y) dx,
where y = exp(x) - 1 - x. So one needs x in terms of y, at the minimum.

>>> invert("exp(x) - 1 - x", names="y").truncate(2)
sqrt(2)*y^(1/2) - 1/3*y + sqrt(2)/18*y^(3/2)

The whole powers cancel between the two branches, and y^(k + 1/2) gives a value of the gamma
function. That makes n! = sqrt(2*pi*n) * (n/e)^n * (1 + 1/(12*n) + ...), which converges for no n.

>>> stirling(4)
[1, 1/12, 1/288, -139/51840]

The constant sqrt(2) needs the extras `flint` and `sympy`.
"""

from fractions import Fraction
from math import prod

from lazyseries import invert


def stirling(count: int) -> list[object]:
    """Return the coefficients of 1, 1/n, 1/n^2, ..."""
    x, half = invert("exp(x) - 1 - x"), Fraction(1, 2)
    gamma_ratios = [prod(j + half for j in range(1, k + 1)) for k in range(count)]
    return [x.coefficient(k + half) / x.coefficient(half) * g for k, g in enumerate(gamma_ratios)]


if __name__ == "__main__":
    for k, c in enumerate(stirling(8)):
        print(f"the coefficient of 1/n^{k} in Stirling's series: {c}")

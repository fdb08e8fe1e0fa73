"""Reversion and composition modulo a prime on FLINT's products, in nearly linear time.

The method is that of Y. Kinoshita and B. Li, arXiv:2404.05177. An array is a polynomial with a row
for each power of x and a column for each power of y.
"""

import numpy
from flint import nmod_poly

from . import data

P = data.LARGE_PRIME


def _packed(a, width):
    wide = numpy.zeros((len(a), width), int)
    wide[:, : a.shape[1]] = a
    return nmod_poly(wide.ravel().tolist(), P)


def _unpacked(p, rows, width):
    flat = numpy.zeros(rows * width, int)
    numbers = list(map(int, p.truncate(rows * width).coeffs()))
    flat[: len(numbers)] = numbers
    return flat.reshape(rows, width)


def _halves(a, width):
    """Return e and o, packed, where a = e(x^2) + x*o(x^2)."""
    return _packed(a[::2], width), _packed(a[1::2], width)


def _norm(even, odd, rows, width):
    """Return the v with v(x^2) = q(x)*q(-x), from the halves of q."""
    return _unpacked(even * even - (odd * odd).left_shift(width), rows, width)


def _one_minus_y_times(f):
    return numpy.array([[1, 0]] + [[0, -c % P] for c in f[1:]])


def modular_opaque(degree, stepwise=False):
    """Lagrange's formula gives (x/g)^degree from coefficient `degree` of all powers of f."""
    top, bottom, n = numpy.ones((1, 1), int), _one_minus_y_times(data.residues(degree)), degree
    while n:
        width = 2 * bottom.shape[1] - 1
        (a, b), (even, odd) = _halves(top, width), _halves(bottom, width)
        half = b * even - a * odd if n % 2 else a * even - (b * odd).left_shift(width)
        n //= 2
        top, bottom = _unpacked(half, n + 1, width), _norm(even, odd, n + 1, width)
    of_powers = top[0].tolist()
    terms = [degree * of_powers[k] * pow(k, -1, P) for k in range(degree, 0, -1)]
    over_x = nmod_poly(terms, P).pow_trunc(pow(-degree, -1, P), degree)
    return {(degree,): over_x[degree - 1]}


def modular_composition(degree):
    """f(g) is the coefficient of y^0 in f(1/y)/(1 - y*g)."""
    f = data.residues(degree)

    def last_powers(q):
        """Return the m powers of y up to y^0 in f(1/y)/q, where q has degree m in y."""
        rows, m = len(q), q.shape[1] - 1
        if rows == 1:
            return numpy.array([(f + [0] * m)[:m][::-1]])
        width, half = 2 * m + 1, (rows + 1) // 2
        even, odd = _halves(q, width)
        inner = _packed(last_powers(_norm(even, odd, half, width)), width)
        # What runs over the end of a row lands in the columns below m, which are dropped.
        result = numpy.empty((rows, m), int)
        result[::2] = _unpacked(inner * even, half, width)[:, m : 2 * m]
        result[1::2] = _unpacked(-inner * odd, rows // 2, width)[:, m : 2 * m]
        return result

    return {(degree,): last_powers(_one_minus_y_times(f))[degree, 0]}

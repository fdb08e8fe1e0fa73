"""The workloads in one variable, with FLINT's truncated series."""

from math import comb, factorial

from flint import ctx, fmpq, fmpq_series, fmpz_series, nmod_poly

from . import data


def _series(coefficients, degree):
    ctx.cap = degree + 1
    return fmpq_series(list(coefficients), prec=degree + 1)


def arcsin(degree):
    return {(degree,): _series([0, 1], degree).sin().reversion()[degree]}


def _sum_of_differences(function, weight, degree):
    """The sum of weight(k) * P_k, in which each P_k costs a composition."""
    P = [_series([0, 1], degree)]
    F = function(P[0])
    while (difference := P[-1](F) - P[-1]).coeffs():
        P.append(difference)
    return {(degree,): sum(weight(k) * P_k[degree] for k, P_k in enumerate(P))}


def pascal_sine(degree):
    return _sum_of_differences(fmpq_series.sin, lambda k: (-1) ** k, degree)


def half_sine(degree):
    def binomial(k):
        return fmpq((-1) ** k * comb(2 * k, k), 4**k * (1 - 2 * k))

    return _sum_of_differences(fmpq_series.sin, binomial, degree)


def field_of_exp(degree):
    return _sum_of_differences(lambda z: z.exp() - 1, lambda k: k and fmpq(-((-1) ** k), k), degree)


def ramification(degree):
    """Cube seven times."""
    f, modulus = nmod_poly([0, 1, 1], 3), nmod_poly([0, 1], 3) ** (degree + 1)
    for _ in range(7):
        f = f.compose_mod(f, modulus).compose_mod(f, modulus)
    return {(d,): c for d, c in enumerate(f.coeffs())}


def lambert(degree):
    t = _series([0, 1], degree)
    return {(degree,): (t * t.exp()).reversion()[degree]}


def opaque(degree):
    return {
        (degree,): _series(map(data.noisy_series, range(degree + 1)), degree).reversion()[degree]
    }


def opaque_composition(degree):
    f = _series(map(data.noisy_series, range(degree + 1)), degree)
    return {(degree,): f(f)[degree]}


def discriminant(degree):
    ctx.cap = degree + 1
    x = f = fmpz_series([0, 1], prec=degree + 1)
    for k in range(1, degree):
        f *= (1 - x**k) ** 24
    return {(degree,): f.reversion()[degree]}


def langevin(degree):
    """coth(x) - 1/x is the logarithmic derivative of sinh(x)/x."""
    terms = [fmpq(1 - k % 2, factorial(k + 1)) for k in range(degree + 2)]
    s = _series(terms, degree + 1)
    return {(degree,): (s.derivative() / s).reversion()[degree]}


def stirling(count):
    """Revert z = sqrt(2*(exp(x) - 1 - x)), and write its powers z^count as those of y = z^2/2."""
    unit = _series((fmpq(2, factorial(k + 2)) for k in range(count + 1)), count).sqrt()
    inverse = (_series([0, 1], count) * unit).reversion()
    return {(count // 2,): inverse[count] * 2 ** (count // 2)}

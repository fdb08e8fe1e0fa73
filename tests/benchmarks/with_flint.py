"""The workloads in one variable over QQ, with FLINT's truncated series."""

from flint import ctx, fmpq_series

from . import data


def _series(coefficients, degree):
    ctx.cap = degree + 1
    return fmpq_series(list(coefficients), prec=degree + 1)


def arcsin(degree):
    return {(degree,): _series([0, 1], degree).sin().reversion()[degree]}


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

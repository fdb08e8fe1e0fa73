"""The bare recurrences of some series in one variable, on gmpy2's numbers."""

from gmpy2 import mpq, mpz


def trinomial(degree):
    a = [mpz(1), mpz(1)]
    for n in range(1, degree):
        a.append(((2 * n + 1) * a[n] + 3 * n * a[n - 1]) // (n + 1))
    return {(degree,): a[degree]}


def root(degree):
    r = mpq(3, 7)
    a = [mpq(1), -2 * r]
    for n in range(1, degree):
        a.append((2 * (n - r) * a[n] + 3 * (n - 1 - 2 * r) * a[n - 1]) / (n + 1))
    return {(degree,): a[degree]}


def bessel(degree):
    coefficients = [mpq(1), mpq(0)]
    for n in range(2, degree + 1):
        coefficients.append(coefficients[n - 2] / -(n * n))
    return {(degree,): coefficients[degree]}


def catalan(degree):
    coefficients = [mpz(0), mpz(1)]
    for n in range(2, degree + 1):
        coefficients.append(coefficients[n - 1] * (4 * n - 6) // n)
    return {(degree,): coefficients[degree]}

"""The workloads in lazyseries. Each returns the last component of the first coordinate."""

from lazyseries import GF, QQ, SeriesMap, SeriesRing

from . import data


def _last(G, degree, stepwise=False):
    for d in range(0 if stepwise else degree, degree + 1):
        components = [g.component(d) for g in G]
    return components[0].to_dict()


def _map(names, formulas, over=QQ):
    return SeriesMap(map(SeriesRing(names, over), formulas))


def _numbered(formulas):
    return _map([f"x{i}" for i in range(len(formulas))], formulas)


def paper(degree, method="auto", stepwise=False):
    return _last(
        _map("x, y", ["sin(x+y) - y", "cos(x*y) - 1 + y"]).inverse(method), degree, stepwise
    )


def pascal(degree):
    return paper(degree, "pascal")


def arcsin(degree):
    return _last(_map("x", ["sin(x)"]).inverse(), degree)


def lambert(degree, stepwise=False):
    return _last(_map("x", ["x*exp(x)"]).inverse(), degree, stepwise)


def quadratic(degree, n):
    formulas = [
        " + ".join([f"x{k}", *(f"({c})*x{i}*x{j}" for (i, j), c in form.items())])
        for k, form in enumerate(data.quadratic_forms(n))
    ]
    return _last(_numbered(formulas).inverse(), degree)


def opaque(degree, stepwise=False):
    return _last([SeriesRing("x").from_coefficients(data.noisy_series).revert()], degree, stepwise)


def opaque_stepwise(degree):
    return opaque(degree, stepwise=True)


def opaque_plane(degree):
    R = SeriesRing("x, y")
    H = SeriesMap(
        R.from_coefficients(lambda *m, k=k: data.noise(k, *m) if sum(m) >= 2 else 0) for k in (0, 1)
    )
    return _last((R.identity + H).inverse(), degree)


def opaque_composition(degree):
    f = SeriesRing("x").from_coefficients(data.noisy_series)
    return _last([f(f)], degree)


def modular(degree, stepwise=False):
    return _last(_map("x", ["x + x^2 - 3*x^5"], GF(data.PRIME)).inverse(), degree, stepwise)


def sparse(degree):
    G = _numbered(data.sparse_cubics()).inverse()
    return sum(len(p.to_dict()) for p in G.truncate(degree + 1))


def automorphism(case):
    over = QQ.extension("i^2 + 1") if case["over"] == "QQ(i)" else QQ
    F = _map(case["variables"], case["map"], over)
    G = [g.to_polynomial() for g in F.polynomial_inverse()]
    return (
        F.is_keller(),
        [g.degree() for g in G],
        [len(g.to_dict()) for g in G],
        F.pascal_index(200),
    )

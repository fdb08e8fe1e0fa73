"""The workloads in lazyseries. Each returns the last component of the first coordinate."""

from lazyseries import GF, QQ, SeriesMap, SeriesRing, invert, solve_implicit, sqrt

from . import data, doubles, programs


def _last(G, degree, stepwise=False):
    for d in range(0 if stepwise else degree, degree + 1):
        components = [g.component(d) for g in G]
    return components[0].to_dict()


def _map(names, formulas, over=QQ):
    return SeriesMap(map(SeriesRing(names, over), formulas))


def _numbered(formulas, over=QQ):
    return _map([f"x{i}" for i in range(len(formulas))], formulas, over)


def paper(degree, method="auto", stepwise=False):
    return _last(
        _map("x, y", ["sin(x+y) - y", "cos(x*y) - 1 + y"]).inverse(method), degree, stepwise
    )


def pascal(degree):
    return paper(degree, "pascal")


def pascal_sine(degree):
    return pascal_of(degree, "x", ["sin(x)"])


def pascal_of(degree, names, formulas, over="QQ", stepwise=False):
    return _last(_map(names, formulas, over).inverse("pascal"), degree, stepwise)


def arcsin(degree):
    return _last(_map("x", ["sin(x)"]).inverse(), degree)


def lambert(degree, stepwise=False):
    return _last(_map("x", ["x*exp(x)"]).inverse(), degree, stepwise)


def quadratic(degree, n, over=QQ, method="auto"):
    root = " + i" * ("i" in over.symbols)
    formulas = [
        " + ".join([f"x{k}", *(f"({c}{root})*x{i}*x{j}" for (i, j), c in form.items())])
        for k, form in enumerate(data.quadratic_forms(n))
    ]
    return _last(_numbered(formulas, over).inverse(method), degree)


def dense(degree, n, prime=0):
    R = SeriesRing([f"x{i}" for i in range(n)], GF(prime) if prime else QQ)
    H = SeriesMap(map(R, data.dense_terms(n, degree)))
    return _last((R.identity + H).inverse(), degree)


def opaque(degree, stepwise=False):
    return _last([SeriesRing("x").from_coefficients(data.noisy_series).revert()], degree, stepwise)


def opaque_stepwise(degree):
    return opaque(degree, stepwise=True)


def opaque_plane(degree, method="auto", stepwise=False):
    R = SeriesRing("x, y")
    H = SeriesMap(
        R.from_coefficients(lambda *m, k=k: data.noise(k, *m) if sum(m) >= 2 else 0) for k in (0, 1)
    )
    return _last((R.identity + H).inverse(method), degree, stepwise)


def opaque_composition(degree):
    f = SeriesRing("x").from_coefficients(data.noisy_series)
    return _last([f(f)], degree)


def slope_of_composition(degree):
    f = SeriesRing("x").from_coefficients(data.noisy_series)
    return _last([f(f).derivative()], degree)


def composition_of_doubles(degree, n):
    _, coefficients = doubles.composition(*doubles.problem_of(n, degree), degree)
    return f"{abs(coefficients).max():.8e}"


def inverse_of_doubles(degree, n):
    _, coefficients = doubles.ours(*doubles.problem_of(n, degree), degree)
    return f"{abs(coefficients).max():.8e}"


def four_variables(degree):
    return _last([SeriesRing("x, y, z, w")("tan(x + y + z + w)*exp(x + 2*y + z*w)")], degree)


def binomials(n):
    return int(SeriesRing("x")(f"(1 + x)^{n}").to_polynomial().coefficient(n // 2))


def late_pascal_term(degree):
    return _last([1 + _map("x", ["sin(x)"]).pascal_term(100)[0]], degree)


def modular(degree, stepwise=False):
    return _last(_map("x", ["x + x^2 - 3*x^5"], GF(data.PRIME)).inverse(), degree, stepwise)


def _opaque_residues(degree):
    return SeriesRing("x", GF(data.LARGE_PRIME)).from_coefficients(
        data.residues(degree).__getitem__
    )


def modular_opaque(degree, stepwise=False):
    return _last([_opaque_residues(degree).revert()], degree, stepwise)


def modular_composition(degree):
    f = _opaque_residues(degree)
    return _last([f(f)], degree)


def modular_square(degree):
    f = _opaque_residues(degree)
    return _last([f * f], degree)


def _one_by_one(f, degree):
    return {(degree,): [f.coefficient(d) for d in range(degree + 1)][-1]}


def trinomial(degree):
    return _one_by_one(SeriesRing("x")("1/sqrt(1 - 2*x - 3*x^2)"), degree)


def root(degree):
    return _one_by_one(SeriesRing("x")("(1 - 2*x - 3*x^2)^(3/7)"), degree)


def catalan(degree):
    return _one_by_one(SeriesRing("x")("x - x^2").revert(), degree)


def bessel(degree):
    R = SeriesRing("x")
    (x,), f = R.gens, R.undefined()
    R.define_implicitly([(f, [1, 0])], [x * (x * f.derivative()).derivative() + x**2 * f])
    return _one_by_one(f, degree)


def sparse(degree):
    G = _numbered(data.sparse_cubics()).inverse()
    return sum(len(p.to_dict()) for p in G.truncate(degree + 1))


def discriminant(degree):
    R = SeriesRing("q")
    (q,) = R.gens
    return _last([(q * R.product(lambda k: (1 - q**k) ** 24)).revert()], degree)


def partitions(degree):
    R = SeriesRing("q")
    (q,) = R.gens
    return int(R.product(lambda k: 1 / (1 - q**k)).coefficient(degree))


def partitions_of_formula(degree):
    return int(SeriesRing("q")("product(1/(1 - q^k), k, 1, inf)").coefficient(degree))


def _with_parameters(formulas, variables, names, degree):
    G = invert(formulas, variables, parameters=names)
    return G.component(degree)[0].subs(**data.sample_values(names)).to_dict()


def generic(degree, first):
    names, formula = data.generic_series(degree, first)
    return _with_parameters([formula], "x", names, degree)


def kepler(degree):
    return _with_parameters(["x - e*sin(x)"], "x", ["e"], degree)


def lens(degree):
    return _with_parameters(data.LENS, "x, y", data.LENS_PARAMETERS, degree)


def at_a_point(degree):
    return _last([invert("x + log(x)", at=1)], degree)


def kepler_at_any_anomaly(degree):
    E = solve_implicit("E - e*sin(E) = M", "E", parameters="M", at={"E": "M"})["E"]
    return bool(E.component(degree))


def langevin(degree):
    return _last([invert("coth(x) - 1/x")], degree)


def stirling(count):
    return {(count // 2,): invert("exp(x) - 1 - x").coefficient(count // 2)}


def inverse_of_gamma(degree, over="QQ"):
    return bool(invert("gamma(x)", at=2, over=over).coefficient(degree))


def _solved(equation, names, degree, initial=()):
    R = SeriesRing(names)
    f = R.undefined(valuation=len(initial))
    R.define_implicitly([(f, initial)], [equation(f, *R.gens)])
    return _last([f], degree)


def polya(degree):
    return _solved(data.alcohols, "z", degree)


def walks(degree):
    return _solved(data.walks, "t, u", degree)


def half_iterate(degree):
    return _solved(lambda f, z: f(f) - z - z**2, "z", degree, initial=[1])


def _first_of_inverse(program, degree):
    G = SeriesMap(program(SeriesRing("a, b, c, d, e, f", "RR").gens)).local_inverse()
    G.to_arrays(degree + 1)
    return programs.to_eight_digits(degree, G[0].coefficient(degree, *[0] * 5))


def orbit(degree, steps=100):
    return _first_of_inverse(lambda z: programs.satellite(z, sqrt, steps), degree)


def magnets(degree):
    import numpy

    return _first_of_inverse(lambda z: programs.ring_of_magnets(z, numpy.sqrt, numpy.sin), degree)


def elimination(degree):
    R = SeriesRing("z")
    return _last([programs.determinant(R(1), *R.gens)], degree)


def squaring(degree):
    return _last([programs.squared(SeriesRing("z")("sin(z)"))], degree)


def ramification(degree):
    (t,) = SeriesRing("t", GF(3)).gens
    return (t + t**2).iterate(3**7).truncate(degree + 1).to_dict()


def half_sine(degree):
    return _last(_map("z", ["sin(z)"]).iterate("1/2"), degree)


def field_of_exp(degree):
    return _last(_map("z", ["exp(z) - 1"]).vector_field(), degree)


def far_iterate(degree):
    return _last(_map("x, y", ["sin(x+y) - y", "cos(x*y) - 1 + y"]).iterate(2**20), degree)


def on_a_line(degree):
    """A long recipe in four variables, with multiples of t put in."""
    state = SeriesRing("x, y, z, w", GF(data.PRIME)).gens
    for _ in range(100):
        state = *state[1:], state[0] + state[1] * state[3]
    (t,) = SeriesRing("t", GF(data.PRIME)).gens
    return _last([state[-1](t, 2 * t, 3 * t, 4 * t)], degree)


def grid(order):
    import numpy

    points = numpy.meshgrid(*[numpy.linspace(-0.1, 0.1, 400)] * 2)
    G = invert(["x + x*y + x^2/3", "y - x^2 + y^2/5"])
    return G.to_function(order)(*points)[0].shape


def _published(case):
    over = QQ.extension("i^2 + 1") if case["over"] == "QQ(i)" else QQ
    over = over.parameters(case["parameters"]) if "parameters" in case else over
    return _map(case["variables"], case["map"], over)


def automorphism(case):
    """Return the verdict, the degrees and lengths of the inverse, and the Pascal index."""
    F = _published(case)
    is_proved = F.is_keller() and F.is_automorphism()
    G = [g.to_polynomial() for g in F.polynomial_inverse()]
    lengths = [len(g.to_dict()) for g in G] if "inverse_terms" in case else None
    index = F.pascal_index(200) if "pascal_index" in case else None
    return is_proved, [g.degree() for g in G], lengths, index


def refutation(case):
    F = _published(case | {"map": [case["map"][0] + " + X1*X4^2", *case["map"][1:]]})
    return F.is_keller() or F.is_automorphism()

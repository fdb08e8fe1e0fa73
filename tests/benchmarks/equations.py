"""What it costs to give an equation as text, and all branches of a quintic."""

from lazyseries import SeriesRing, branches, exp, sin, solve_implicit

from .measuring import heading, measure, row

R = SeriesRing("x")
(x,) = R.gens
#: By name: the texts; the same in series, with the valuation and the first coefficients; a degree.
CASES = {
    "tangent": (["y' = 1 + y^2", "y(0) = 0"], lambda y: y.derivative() - 1 - y**2, 1, [], 1000),
    "half of the sine": (["y(y(x)) = sin(x)", "y'(0) = 1"], lambda y: y(y) - sin(x), 1, [1], 100),
    "rooted trees": (
        ["y = x*exp(sum(y(x^k)/k, k, 1, inf))"],
        lambda y: y - x * exp(R.sum(lambda k: y(x**k) / k, start=1)),
        1,
        [],
        200,
    ),
}
#: The text may take so many times as long.
MOST_LOSS = 1.2
QUINTIC, TERMS, MOST_SECONDS, MOST_MEGABYTES = "x^5 - x - 1 = e", 50, 2, 300


def as_text(name):
    texts, *_, degree = CASES[name]
    return str(solve_implicit(texts, "y")["y"].coefficient(degree - 1))


def as_series(name):
    _, equation, valuation, initial, degree = CASES[name]
    y = R.undefined(valuation)
    R.define_implicitly([(y, initial)], [equation(y)])
    return str(y.coefficient(degree - 1))


def quintic():
    return len([f.truncate(TERMS) for f in branches(QUINTIC, "x")])


def equations():
    heading("Equation", "Terms", "As text, s", "By `define_implicitly`, s", "MB")
    for name, (*_, degree) in CASES.items():
        text, series = (measure("equations", way, name) for way in ("as_text", "as_series"))
        row(name, degree, text.seconds, series.seconds, text.megabytes)
        if text.result != series.result or text.seconds > MOST_LOSS * series.seconds:
            yield f"{name} as text"
    found = measure("equations", "quintic", most_runs=1)  # a second run would find the roots known
    row("all branches of a quintic", TERMS, found.seconds, "", found.megabytes)
    if found.result != 5 or found.seconds > MOST_SECONDS or found.megabytes > MOST_MEGABYTES:
        yield "the branches of a quintic"

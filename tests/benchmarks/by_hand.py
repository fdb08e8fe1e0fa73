"""One special program for each map, on FLINT's polynomials, with the degree known in advance.

A series is the list of its homogeneous components.
"""

from flint import fmpq_poly, fmpz_mpoly_ctx, nmod_mpoly_ctx, nmod_poly

from . import data


def _next_product(a, b):
    """Return the next component of a*b, where neither has a constant term and both are as long."""
    d = len(a)
    return sum((a[k] * b[d - k] for k in range(1, d)), a[0])


class _SineAndCosine:
    """sin(w) and cos(w) - 1, from E(sin w) = cos(w) E(w) for the Euler operator E."""

    def __init__(self, first):
        zero = fmpq_poly()
        self.euler, self.sine, self.cosine = [zero, first], [zero, first], [zero, zero]

    def prepare(self):
        """Return the next components of sin(w) - w and of cos(w), which need no more of w."""
        d = len(self.euler)
        self.rest = [_next_product(self.euler, f) / d for f in (self.cosine, self.sine)]
        return self.rest[0], -self.rest[1]

    def append(self, w):
        self.euler.append(len(self.euler) * w)
        self.sine.append(w + self.rest[0])
        self.cosine.append(-self.rest[1])


def paper(degree):
    """A component is a polynomial in y, with x = 1."""
    zero, one, y = fmpq_poly(), fmpq_poly([1]), fmpq_poly([0, 1])
    g, h = [zero, one], [zero, y]
    of_sum, of_product = _SineAndCosine(one + y), _SineAndCosine(zero)
    while len(g) <= degree:
        of_product_cosine = of_product.prepare()[1]
        of_product.append(_next_product(g, h))
        g.append(-of_sum.prepare()[0])
        h.append(-of_product_cosine)
        of_sum.append(g[-1] + h[-1])
    return {(degree - k, k): c for k, c in enumerate(g[-1].coeffs())}


def quadratic(degree, n):
    context, forms = fmpz_mpoly_ctx.get(("v", n), "lex"), data.quadratic_forms(n)
    G = [[context.constant(0), v] for v in context.gens()]
    while len(G[0]) <= degree:
        pairs = {(i, j): _next_product(G[i], G[j]) for i, j in forms[0]}
        for g, form in zip(G, forms, strict=True):
            g.append(sum((pairs[m] * -c for m, c in form.items()), g[0]))
    return G[0][-1].to_dict()


def dense(degree, n, prime=0):
    """Horner's tree for each coordinate. A node is its exponents, and holds a series."""
    names = ("v", n)
    context = nmod_mpoly_ctx.get(names, prime, "lex") if prime else fmpz_mpoly_ctx.get(names, "lex")
    zero, root = context.constant(0), (0,) * n
    G = [[zero, v] for v in context.gens()]
    nodes = [*reversed(data.all_exponents(n, degree)), root]
    children = {}
    for m in nodes:
        first = next((i for i, e in enumerate(m) if e), n - 1)
        children[m] = [(G[i], (*m[:i], m[i] + 1, *m[i + 1 :])) for i in range(first + 1)]
    trees = [{m: [zero + H.get(m, 0)] for m in nodes} for H in data.dense_terms(n, degree)]
    for s in range(2, degree + 1):
        due = [(m, s - sum(m)) for m in nodes if sum(m) < s]
        for V in trees:
            for m, d in due:
                ks = range(1, min(d, s - 1) + 1)
                V[m].append(sum((g[k] * V[c][d - k] for g, c in children[m] for k in ks), zero))
        for g, V in zip(G, trees, strict=True):
            g.append(-V[root][-1])
    return G[0][-1].to_dict()


def modular(degree):
    """Newton's iteration, which doubles the number of correct terms."""
    x = nmod_poly([0, 1], data.PRIME)

    def inverse(n):
        if n <= 2:
            return x
        g = inverse((n + 1) // 2)
        g2 = g.mul_low(g, n)
        g4 = g2.mul_low(g2, n)
        slope = (1 + 2 * g - 15 * g4).inverse_series_trunc(n)
        return g + (x - g - g2 + 3 * g4.mul_low(g, n)).mul_low(slope, n)

    return {(degree,): inverse(degree + 1)[degree]}


def lens(degree):
    context = fmpz_mpoly_ctx.get(("x", "y", *data.LENS_PARAMETERS), "lex")
    x, y, k1, k2, k3, p1, p2 = context.gens()
    zero = 0 * x
    g, h = [zero, x], [zero, y]
    square, fourth, gain = [zero] * 2, [zero] * 2, [zero] * 2
    while len(g) <= degree:
        gg, gh, hh = _next_product(g, g), _next_product(g, h), _next_product(h, h)
        r2, r4, r6 = gg + hh, _next_product(square, square), _next_product(square, fourth)
        new_g = _next_product(g, gain) + 2 * p1 * gh + p2 * (r2 + 2 * gg)
        new_h = _next_product(h, gain) + 2 * p2 * gh + p1 * (r2 + 2 * hh)
        news = -new_g, -new_h, r2, r4, k1 * r2 + k2 * r4 + k3 * r6
        for series, new in zip((g, h, square, fourth, gain), news, strict=True):
            series.append(new)
    last = g[-1].subs(data.sample_values(data.LENS_PARAMETERS))
    return {m[:2]: c for m, c in last.to_dict().items()}

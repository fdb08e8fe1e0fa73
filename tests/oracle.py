"""Truncated series as plain dicts {exponents: mpq}. It shares no code with the package."""

from operator import add

from gmpy2 import mpq


class Oracle:
    """Arithmetic in n variables below an order, over QQ or modulo `modulus`."""

    def __init__(self, n, order, modulus=0):
        self.n, self.order, self.modulus = n, order, modulus
        self.one = {(0,) * n: mpq(1)}
        self.identity = [{tuple(int(i == j) for j in range(n)): mpq(1)} for i in range(n)]

    def clean(self, p):
        kept = {m: mpq(c) for m, c in p.items() if sum(m) < self.order}
        if q := self.modulus:
            kept = {m: mpq(c.numerator * pow(c.denominator, -1, q) % q) for m, c in kept.items()}
        return {m: c for m, c in kept.items() if c}

    def combine(self, *summands):
        total = {}
        for weight, p in summands:
            for m, c in p.items():
                total[m] = total.get(m, 0) + weight * c
        return self.clean(total)

    def multiply(self, p, q):
        total, right = {}, sorted((sum(m), m, c) for m, c in q.items())
        for left, a in p.items():
            room = self.order - sum(left)
            for degree, m, b in right:
                if degree >= room:
                    break
                key = tuple(map(add, left, m))
                total[key] = total.get(key, 0) + a * b
        return self.clean(total)

    def compose(self, p, arguments):
        known = {(0,) * len(arguments): self.one}

        def monomial(m):
            if m not in known:
                i = next(i for i, e in enumerate(m) if e)
                known[m] = self.multiply(monomial((*m[:i], m[i] - 1, *m[i + 1 :])), arguments[i])
            return known[m]

        return self.combine(*[(p[m], monomial(m)) for m in sorted(p)])

    def after(self, F, G):
        return [self.compose(f, G) for f in F]

    def taylor(self, coefficient, u):
        return self.compose({(k,): coefficient(k) for k in range(self.order)}, [u])

    def pascal(self, F, count):
        P = [self.identity]
        while len(P) < count:
            P.append([self.combine((1, self.compose(p, F)), (-1, p)) for p in P[-1]])
        return P

    def iterate(self, F, count):
        G = self.identity
        for _ in range(count):
            G = self.after(F, G)
        return G

    def along(self, V, p):
        """Return the derivative of p along a vector field."""
        slopes = [
            {(*m[:j], m[j] - 1, *m[j + 1 :]): m[j] * c for m, c in p.items() if m[j]}
            for j in range(self.n)
        ]
        return self.combine(*[(1, self.multiply(v, d)) for v, d in zip(V, slopes, strict=True)])

    def flow(self, V, t):
        """Return the Lie series of a vector field with a nilpotent linear part, until it ends."""
        total, term, k = self.identity, self.identity, 0
        while any(term := [self.along(V, p) for p in term]):
            k += 1
            term = [self.combine((mpq(t) / k, p)) for p in term]
            total = [self.combine((1, p), (1, q)) for p, q in zip(total, term, strict=True)]
        return total

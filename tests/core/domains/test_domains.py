import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from lazyseries import GF, QQ, ZZ, Domain, NotInvertibleError, SeriesError, SeriesRing, Zmod, sqrt
from lazyseries.core.domains import matrices
from lazyseries.core.polynomials.kernels.packed.packed import PackedKernel
from tests.support import coefficients, flint, needs, sympy


def test_reversion_over_the_field_of_nine_elements():
    field = GF(3).extension("a^2 + 1")
    a, g = field.gen, SeriesRing("x", field)("(1 + a)x + 2x^2").revert()
    assert coefficients(g, 3) == [0, 2 + a, 2 + 2 * a]
    assert isinstance(g._space.kernel, PackedKernel)


@needs("sympy")
def test_reversion_with_a_parameter():
    x, k = sympy.symbols("x k")
    R = SeriesRing("x", sympy.QQ.frac_field(k))
    for f in R("k*x + x^2"), R(k * x + x**2), k * R("x") + R("x^2"):
        assert f.revert().truncate(4).to_sympy() == x / k - x**2 / k**3 + 2 * x**3 / k**5
    assert R("x/k")._repr_latex_() == r"$\left(1/k\right) x$"
    assert ((1 + R("x")) ** k).truncate(3).to_sympy().expand() == (
        1 + k * x + k * (k - 1) / 2 * x**2
    ).expand()


@pytest.mark.parametrize("q", [4, 8, 9, 27, 49])
def test_finite_fields_are_fields_and_know_their_squares(q):
    field = GF(q)
    elements = [field.element(number) for number in range(q)]
    assert len(set(elements)) == q
    assert all(a**q == a and (not a or a / a == 1) for a in elements)
    squares = {a * a for a in elements}
    for a in elements:
        root = field.root(a, 2)
        assert root * root == a if a in squares else root is None


def test_roots_in_extensions():
    R = SeriesRing("x", QQ.extension("i^2 + 1"))
    for text in "-1 + x", "2i + x", "3 + 4i + x":
        assert (sqrt(R(text)) ** 2).agrees_with(R(text), 6)


@pytest.mark.parametrize(
    ("build", "error", "message"),
    [
        (lambda: GF(6), SeriesError, r"use Zmod\(6\)"),
        (lambda: GF(1), SeriesError, "at least 2"),
        (lambda: GF(5.0), TypeError, "integer"),
        (lambda: GF(5).extension("a^2 + 1"), SeriesError, "reducible"),
        (lambda: QQ.extension("a^2 + 2a + 1"), SeriesError, "reducible"),
        (lambda: 1 / (QQ.extension("a^2 - 1").gen - 1), SeriesError, "reducible"),
        (lambda: QQ.extension("a + b"), SeriesError, "one new name"),
        (lambda: Zmod(4).extension("a^2 + 1"), SeriesError, "not a field"),
        (lambda: SeriesRing("a", GF(4)), SeriesError, "already names"),
        (lambda: SeriesRing("x", GF(5))(mpq(1, 5)), NotInvertibleError, "0 in GF"),
        (lambda: SeriesRing("x", ZZ)("x/2").component(1), NotInvertibleError, "in ZZ"),
        pytest.param(lambda: SeriesRing("x", sympy.RR), TypeError, "floats", marks=needs("sympy")),
    ],
)
def test_bad_input(build, error, message):
    with pytest.raises(error, match=message):
        build()


@needs("sympy")
@pytest.mark.parametrize("modulus", [6, 7, 30])
@given(n=st.integers(1, 4), data=st.data())
def test_matrices_against_sympy(modulus, n, data):
    domain = Zmod(modulus)
    row = st.lists(st.integers(0, modulus - 1), min_size=n, max_size=n)
    rows = data.draw(st.lists(row, min_size=n, max_size=n))
    matrix, entries = sympy.Matrix(rows), [dict(enumerate(map(domain, row))) for row in rows]
    assert (
        matrices.determinant(entries, matrices.arithmetic_of(domain)) == int(matrix.det()) % modulus
    )
    inverse = matrices.inverse(entries, domain)
    assert (inverse is None) == (sympy.gcd(matrix.det(), modulus) != 1)
    if inverse is not None:
        product = matrix * sympy.Matrix([[int(row.get(j, 0)) for j in range(n)] for row in inverse])
        assert product % modulus == sympy.eye(n)


@pytest.mark.parametrize(
    ("over", "text"),
    [
        (ZZ, "9 + 108x"),
        (Zmod(35), "4 + x"),
        (Zmod(3**20), "4 + x"),
        (GF(2**127 - 1), "2 + x"),
        *([(sympy.QQ.frac_field(sympy.Symbol("k")), "4k^2 + x")] if sympy else []),
        *([(K.parameters("k"), "4(1 - k)^2/k^4 + x") for K in (QQ, GF(7))] if flint else []),
    ],
    ids=lambda value: str(value)[:12],
)
def test_square_roots_in_other_rings(over, text):
    f = SeriesRing("x", over)(text)
    assert (sqrt(f) * sqrt(f)).agrees_with(f, 3)


class Matrix(tuple):
    """((a, b), (c, d)) as (a, b, c, d)."""

    def __add__(self, other):
        return Matrix(p + q for p, q in zip(self, other, strict=True))

    def __sub__(self, other):
        return Matrix(p - q for p, q in zip(self, other, strict=True))

    def __mul__(self, other):
        if not isinstance(other, Matrix):
            return NotImplemented
        (a, b, c, d), (e, f, g, h) = self, other
        return Matrix([a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h])


class Matrices(Domain):
    def convert(self, value):
        return value if isinstance(value, Matrix) else Matrix([mpq(value), 0, 0, mpq(value)])

    def divide(self, a, b):
        assert b == self.convert(b[0])
        return Matrix(c / b[0] for c in a)


A, B = Matrix([1, 1, 0, 1]), Matrix([1, 0, 1, 1])


@pytest.mark.parametrize(
    "bring",
    [
        lambda R: R("t") * B,
        lambda R: R({1: B}),
        lambda R: R("t") * SeriesRing("t", Matrices())({1: B}),
        lambda R: R.from_coefficients([0, B]).component(1),
        lambda R: R("t").map_coefficients(lambda c: B).component(1),
    ],
)
def test_elements_that_do_not_commute_are_refused(bring):
    R = SeriesRing("t", Matrices())
    powers = R.from_coefficients(lambda n: Matrix([1, n, 0, 1]))
    assert powers.agrees_with(1 / (1 - R("t") * A), 20)
    with pytest.raises(SeriesError, match="must commute"):
        bring(R)


def test_symbols_that_do_not_commute_are_refused_at_once():
    class Named(Matrices):
        @property
        def symbols(self):
            return {"A": A, "B": B}

    with pytest.raises(SeriesError, match="must commute"):
        SeriesRing("t", Named())

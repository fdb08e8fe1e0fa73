"""The public `Polynomial`."""

from __future__ import annotations

import operator
from collections.abc import Mapping, Sequence
from math import prod
from typing import Any, NoReturn, Protocol

from .. import extras
from ..domains.base_ring import quotient
from ..domains.domain import Element
from ..domains.letters.fields import common_field
from ..domains.numbers import exact, require_exponent
from ..errors import DivisionByZeroError, InputError, NotInvertibleError, brief
from ..limits import Budget
from ..syntax.printing import monomial_text, sum_text
from . import graded
from .evaluation import Point
from .graded import Graded
from .kernels.kernel import ZERO
from .kernels.keys import Exponents, encode
from .space import InSpace, Space, space_with


class Printer(Protocol):
    """What prints coefficients: their ring, or something that rounds them."""

    def text(self, a: Element) -> str: ...
    def latex(self, a: Element) -> str | None: ...


def refuse_xor(self: object, other: object) -> NoReturn:
    """Explain the commonest slip of those who come from other systems."""
    raise TypeError(
        "^ is not a power in Python code: write x**2 for x^2. "
        'In a formula given as text, such as R("x^2"), both work.'
    )


class Polynomial(InSpace):
    """An immutable polynomial, as `component`, `truncate` and `to_polynomial` return it.

    >>> from lazyseries import SeriesRing
    >>> p = SeriesRing("x, y")("x - y").to_polynomial()
    >>> p**2
    x^2 - 2*x*y + y^2
    >>> p.degree(), p.coefficient(0, 1), p(5, 3)
    (1, mpq(-1,1), mpq(2,1))
    """

    __slots__ = ("_parts",)

    _parts: Graded

    def __init__(self, *arguments: object) -> None:
        raise TypeError('make a Polynomial through its ring, as in R("1 + x").to_polynomial()')

    def to_dict(self) -> dict[Exponents, Element]:
        """Return a new dict {exponents: coefficient} of the nonzero terms."""
        return graded.terms(self._space.kernel, self._parts)

    def coefficient(self, *exponents: int) -> Element:
        """Return the coefficient of the monomial with these exponents."""
        exponents = self._space.exponents(exponents)
        part = self._parts.get(sum(exponents), ZERO)
        return self._space.kernel.coefficient(part, encode(exponents))

    def degree(self) -> int:
        """Return the total degree, which is -1 for the zero polynomial."""
        degrees, vanishes = sorted(self._parts, reverse=True), self._space.kernel.vanishes
        return next((d for d in degrees if not vanishes(self._parts[d])), -1)

    def subs(self, /, **values: Any) -> Polynomial:
        """Return the polynomial with values for parameters."""
        ring, carry = self._space.specialized(values)
        terms = {m: carry(c) for m, c in self.to_dict().items()}
        return polynomial(ring, graded.from_terms(ring.kernel, terms))

    def to_sympy(self) -> Any:
        """Return a SymPy expression in symbols with the names of the variables."""
        sympy = extras.require("sympy", "to_sympy()")
        pairs = zip(self._space.variables, self._space.point, strict=True)
        symbols = [sympy.Symbol(name) - self._space.domain.to_sympy(a) for name, a in pairs]
        terms = (
            sympy.Mul(self._space.domain.to_sympy(c), *map(pow, symbols, exponents))
            for exponents, c in self.to_dict().items()
        )
        return sympy.Add(*terms)

    _sympy_ = to_sympy

    def derivative(self, variable: str | None = None) -> Polynomial:
        """Return the partial derivative. In one variable, the name may be left out."""
        kernel, index = self._space.kernel, self._space.index(variable)
        images = {d - 1: kernel.derivative(part, d, index) for d, part in self._parts.items()}
        return polynomial(self._space, {d: part for d, part in images.items() if part})

    def __call__(self, *point: Any) -> Any:
        """Return the value at a point, whose coordinates may also be polynomials or series."""
        domain, count = self._space.domain, len(self._space.variables)
        if len(point) != count:
            raise InputError(f"a point for {self._space} has {count} coordinates, not {len(point)}")
        elements = [domain.read(value) for value in point]
        others = [value for value, element in zip(point, elements, strict=True) if element is None]
        if not others:
            steps = map(domain.convert, map(operator.sub, elements, self._space.point))
            return Point(domain, list(steps)).value(self.to_dict())
        for value in others:
            if not isinstance(value, InSpace):
                raise TypeError(f"cannot evaluate a polynomial at a {type(value).__name__}")
            if not common_field(value._space.domain, domain):
                self._space.require_same(value._space)
        zero: Any = 0 * sum(others)
        if (wider := common_field(zero._space.domain, domain)) != zero._space.domain:
            zero = zero + polynomial(zero._space.widened(wider), {})
        point = tuple(zero + x - a for x, a in zip(point, self._space.point, strict=True))
        terms = self.to_dict().items()
        return sum((prod(map(pow, point, exponents)) * c for exponents, c in terms), zero)

    def _met(self, other: Any) -> tuple[Polynomial, Any]:
        """Return both operands, each with the letters that the coefficients of the other have."""
        ring = space_with(self._space, other)
        if ring is self._space and not isinstance(other, Polynomial):
            return self, other
        return widened(self, ring), widened(other, ring) if isinstance(other, Polynomial) else other

    def _operand(self, other: Any) -> Graded | None:
        if isinstance(other, Polynomial):
            self._space.require_same(other._space)
            return other._parts
        return self._space.read_constant(other)

    def _combine(self, sign: int, other_sign: int, other: Any) -> Polynomial:
        self, other = self._met(other)
        kernel, parts = self._space.kernel, self._operand(other)
        if parts is None:
            return NotImplemented  # type: ignore[no-any-return]
        weights = {1: kernel.one, -1: kernel.minus_one}
        summands = [(weights[sign], self._parts), (weights[other_sign], parts)]
        return polynomial(self._space, graded.combine(kernel, summands))

    def __add__(self, other: Any) -> Polynomial:
        return self._combine(1, 1, other)

    def __sub__(self, other: Any) -> Polynomial:
        return self._combine(1, -1, other)

    def __rsub__(self, other: Any) -> Polynomial:
        return self._combine(-1, 1, other)

    def __neg__(self) -> Polynomial:
        return 0 - self

    def __pos__(self) -> Polynomial:
        return self

    def __mul__(self, other: Any) -> Polynomial:
        self, other = self._met(other)
        parts = self._operand(other)
        if parts is None:
            return NotImplemented
        return polynomial(
            self._space, graded.multiply(self._space.kernel, self._parts, parts, Budget())
        )

    def __truediv__(self, other: Any) -> Polynomial:
        self, other = self._met(other)
        parts = self._operand(other)
        if parts is None:
            return NotImplemented
        if not parts:
            raise DivisionByZeroError("cannot divide a polynomial by 0")
        if max(parts) > 0:
            raise NotInvertibleError(
                "a polynomial can be divided only by a constant. For a series, write R(p) / R(q)."
            )
        kernel = self._space.kernel
        divisor = kernel.coefficient(parts[0])
        terms = {m: quotient(kernel.domain, c, divisor) for m, c in self.to_dict().items()}
        return polynomial(self._space, graded.from_terms(kernel, terms))

    def __rtruediv__(self, other: Any) -> Polynomial:
        parts = self._operand(other)
        return NotImplemented if parts is None else polynomial(self._space, parts) / self

    def __pow__(self, exponent: Any) -> Polynomial:
        n = exact(exponent)
        if n is None:
            return NotImplemented
        if n < 0 or n.denominator != 1:
            raise InputError(
                f"a power of a polynomial needs a whole exponent from 0 up, not {brief(n)}. "
                "For a series, write R(p) ** exponent."
            )
        require_exponent(n)
        return polynomial(
            self._space, graded.power(self._space.kernel, self._parts, int(n), Budget())
        )

    __radd__ = __add__
    __rmul__ = __mul__
    __xor__ = __rxor__ = refuse_xor

    def __eq__(self, other: object) -> bool:
        try:
            self, other = self._met(other)
            parts = self._operand(other)
        except (InputError, NotInvertibleError):  # another ring, or a fraction that is not in this
            return False
        if parts is None:
            return NotImplemented
        return graded.are_equal(self._space.kernel, self._parts, parts)

    def __hash__(self) -> int:
        kernel = self._space.kernel
        terms = graded.terms(kernel, graded.settled(kernel, self._parts))
        try:
            if self.degree() > 0:
                return hash(frozenset(terms.items() if kernel.domain.has_plain_zero else terms))
            return hash(next(iter(terms.values()), 0))
        except TypeError:  # the elements of a user's domain need not be hashable
            return hash(frozenset(terms))

    def __bool__(self) -> bool:
        return self.degree() >= 0

    def __repr__(self) -> str:
        return polynomial_text(self)

    def _repr_latex_(self) -> str:
        return f"${polynomial_text(self, latex=True)}$"


def polynomial(ring: Space, parts: Graded) -> Polynomial:
    """Return a bare polynomial as a `Polynomial` of `ring`."""
    result = object.__new__(Polynomial)
    result._space, result._parts = ring, parts
    return result


def widened(p: Polynomial, ring: Space) -> Polynomial:
    """Return a polynomial in a ring whose coefficients contain its own."""
    if p._space is ring or p._space.domain == ring.domain:
        return p
    terms = {m: ring.domain.convert(c) for m, c in p.to_dict().items()}
    return polynomial(ring, graded.from_terms(ring.kernel, terms))


def parts_of(p: Polynomial) -> Graded:
    """Undo `polynomial`."""
    return p._parts


def polynomial_text(p: Polynomial, latex: bool = False) -> str:
    """Return a polynomial as a formula that parses back, or as LaTeX."""
    return terms_text(p._space.domain, p._space.bases(latex), p.to_dict(), latex)


def terms_text(
    domain: Printer, bases: Sequence[str], terms: Mapping[Any, Element], latex: bool
) -> str:
    """Return the sum of terms, by their exponents, in bases that are printed already."""
    typeset = [text for c in terms.values() if latex and (text := domain.latex(c))]
    texts = typeset or list(map(domain.text, terms.values()))
    monomials = (monomial_text(bases, m, latex) for m in terms)
    return sum_text(zip(texts, monomials, strict=True), latex, bool(typeset))

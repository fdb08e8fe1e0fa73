"""The public `Polynomial`."""

from __future__ import annotations

from math import prod
from typing import Any, NoReturn

from .. import extras
from ..domains.base_ring import quotient
from ..domains.domain import Element
from ..domains.numbers import exact, require_exponent
from ..errors import DivisionByZeroError, InputError, NotInvertibleError, brief
from ..limits import Budget
from ..syntax.printing import monomial_latex, monomial_text, sum_text
from . import graded
from .evaluation import Point
from .graded import Graded
from .kernels.kernel import ZERO, Component
from .kernels.keys import Exponents, encode
from .space import InSpace, Space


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
        symbols = [sympy.Symbol(name) for name in self._space.variables]
        terms = (
            sympy.Mul(self._space.domain.to_sympy(c), *map(pow, symbols, exponents))
            for exponents, c in self.to_dict().items()
        )
        return sympy.Add(*terms)

    def __call__(self, *point: Any) -> Any:
        """Return the value at a point, whose coordinates may also be polynomials or series."""
        domain, count = self._space.domain, len(self._space.variables)
        if len(point) != count:
            raise InputError(f"a point for {self._space} has {count} coordinates, not {len(point)}")
        elements = [domain.read(value) for value in point]
        others = [value for value, element in zip(point, elements, strict=True) if element is None]
        if not others:
            return Point(domain, elements).value(self.to_dict())
        for value in others:
            if not isinstance(value, InSpace):
                raise TypeError(f"cannot evaluate a polynomial at a {type(value).__name__}")
            if value._space.domain != domain:
                self._space.require_same(value._space)
        zero = 0 * sum(others)
        point = tuple(zero + value for value in point)
        terms = self.to_dict().items()
        return sum((prod(map(pow, point, exponents)) * c for exponents, c in terms), zero)

    def _operand(self, other: Any) -> Graded | None:
        if isinstance(other, Polynomial):
            self._space.require_same(other._space)
            return other._parts
        return self._space.read_constant(other)

    def _combine(self, weight: Component, other_weight: Component, other: Any) -> Polynomial:
        parts = self._operand(other)
        if parts is None:
            return NotImplemented  # type: ignore[no-any-return]
        summands = [(weight, self._parts), (other_weight, parts)]
        return polynomial(self._space, graded.combine(self._space.kernel, summands))

    def __add__(self, other: Any) -> Polynomial:
        return self._combine(self._space.kernel.one, self._space.kernel.one, other)

    def __sub__(self, other: Any) -> Polynomial:
        return self._combine(self._space.kernel.one, self._space.kernel.minus_one, other)

    def __rsub__(self, other: Any) -> Polynomial:
        return self._combine(self._space.kernel.minus_one, self._space.kernel.one, other)

    def __neg__(self) -> Polynomial:
        return 0 - self

    def __pos__(self) -> Polynomial:
        return self

    def __mul__(self, other: Any) -> Polynomial:
        parts = self._operand(other)
        if parts is None:
            return NotImplemented
        return polynomial(
            self._space, graded.multiply(self._space.kernel, self._parts, parts, Budget())
        )

    def __truediv__(self, other: Any) -> Polynomial:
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
        if isinstance(other, Polynomial) and other._space != self._space:
            return False
        try:
            parts = self._operand(other)
        except NotInvertibleError:  # a fraction that is not in the ring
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


def parts_of(p: Polynomial) -> Graded:
    """Undo `polynomial`."""
    return p._parts


def polynomial_text(p: Polynomial, latex: bool = False) -> str:
    """Return a polynomial as a formula that parses back, or as LaTeX."""
    names, domain, terms = p._space.variables, p._space.domain, p.to_dict()
    monomial = monomial_latex if latex else monomial_text
    typeset = [text for c in terms.values() if latex and (text := domain.latex(c))]
    texts = typeset or list(map(domain.text, terms.values()))
    return sum_text(
        zip(texts, (monomial(names, m) for m in terms), strict=True), latex, bool(typeset)
    )

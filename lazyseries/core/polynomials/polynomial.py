"""The public `Polynomial`."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from math import prod
from typing import Any, NoReturn, Protocol

from .. import extras, outside
from ..domains.base_ring import quotient
from ..domains.conditions import Conditions, joined
from ..domains.domain import Element
from ..domains.element_formulas import raised
from ..domains.exact_numbers import Rational, exact, require_exponent
from ..domains.rationals import QQ
from ..domains.sympy_names import require_consistent, symbol_of
from ..errors import DivisionByZeroError, InputError, NotInvertibleError, brief
from ..formulas.printing import monomial_text, sum_text
from ..limits import Budget
from ..powers import square_and_multiply
from . import graded
from .evaluation import Point
from .graded import Graded
from .kernels.kernel import ZERO
from .keys import Exponents, encode
from .space import Degree, InSpace, Space, space_with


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

    In a `PuiseuxRing`, its exponents may be negative or fractions.

    >>> from lazyseries import SeriesRing
    >>> p = SeriesRing("x, y")("x - y").to_polynomial()
    >>> p**2
    x^2 - 2*x*y + y^2
    >>> p.degree(), p.coefficient(0, 1), p(5, 3)
    (1, mpq(-1,1), mpq(2,1))
    """

    __slots__ = ("_conditions", "_parts")

    _parts: Graded
    _conditions: Conditions

    def __init__(self, *arguments: object) -> None:
        raise TypeError('make a Polynomial through its ring, as in R("1 + x").to_polynomial()')

    @property
    def ring(self) -> Any:
        """The `SeriesRing` or the `PuiseuxRing` that the polynomial belongs to.

        >>> from lazyseries import expand
        >>> expand("x + y").truncate(2).ring
        SeriesRing("x, y")
        """
        return outside.rings.ring_of(self._space)

    def to_dict(self) -> dict[Exponents, Element]:
        """Return a new dict {exponents: coefficient} of the nonzero terms.

        >>> from lazyseries import expand
        >>> expand("3*x*y^2").truncate(4).to_dict()
        {(1, 2): mpq(3,1)}
        """
        terms = graded.terms(self._space.kernel, self._parts)
        return {m: self._marked(c) for m, c in terms.items()} if self._conditions else terms

    def _marked(self, c: Element) -> Element:
        return self._space.domain.under(c, self._conditions)

    def _like(self, parts: Graded, other: object = None) -> Polynomial:
        """Return the result of an operation, which rests on the conditions of its operands."""
        theirs = other._conditions if isinstance(other, Polynomial) else ()
        conditions = joined(self._conditions, theirs, self._space.domain.conditions_in(other))
        return polynomial(self._space, parts, conditions)

    def coefficient(self, *exponents: Degree) -> Element:
        """Return the coefficient of the monomial with these exponents, one for each variable.

        >>> from lazyseries import expand
        >>> expand("2/x + 3").truncate(1).coefficient(-1)
        mpq(2,1)
        """
        monomial = self._space.exponents(exponents)
        part = self._parts.get(sum(monomial), ZERO)
        return self._marked(self._space.kernel.coefficient(part, encode(monomial)))

    def degree(self) -> Rational:
        """Return the total degree, which is -1 for the zero polynomial.

        >>> from lazyseries import expand
        >>> expand("x + x*y^2").to_polynomial().degree()
        3
        """
        degrees, vanishes = sorted(self._parts, reverse=True), self._space.kernel.vanishes
        return next((d for d in degrees if not vanishes(self._parts[d])), -1)

    def subs(self, /, **values: Any) -> Polynomial:
        """Return the polynomial with values for parameters: numbers, or formulas as text.

        >>> from lazyseries import expand
        >>> expand("a*x", parameters="a").truncate(2).subs(a="1/2")
        1/2*x
        """
        space, carry = self._space.specialized(values)
        left = space.domain.conditions_after(self._conditions, carry, values)
        terms = {m: carry(c) for m, c in self.to_dict().items()}
        return polynomial(space, graded.from_terms(space.kernel, terms), left)

    def to_sympy(self) -> Any:
        """Return a SymPy expression in the symbols that were given, or else in plain ones."""
        sympy = extras.require("sympy", "to_sympy()")
        space, to_sympy = self._space, self._space.domain.to_sympy
        require_consistent(self._conditions, space.domain)
        pairs = zip(space.variables, space.point, strict=True)
        bases = [space.sign * (symbol_of(name) - to_sympy(a)) for name, a in pairs]
        terms = (
            sympy.Mul(to_sympy(c), *map(pow, bases, map(QQ.to_sympy, exponents)))
            for exponents, c in space.as_printed(self.to_dict()).items()
        )
        return sympy.Add(*terms)

    _sympy_ = to_sympy

    def derivative(self, variable: object = None) -> Polynomial:
        """Return the derivative by a variable or a parameter. The only variable may be left out.

        >>> from lazyseries import expand
        >>> expand("x^2*y").to_polynomial().derivative("x")
        2*x*y
        """
        space = self._space
        if space.side is not None or str(variable) in space.domain.names:
            return self._as_series(lambda f: f.derivative(variable))
        kernel, index = space.kernel, space.index(variable)
        images = {d - 1: kernel.derivative(part, d, index) for d, part in self._parts.items()}
        return self._like({d: part for d, part in images.items() if part})

    def integral(self, variable: object = None) -> Polynomial:
        """Return the antiderivative that has no term free of the `variable`.

        >>> from lazyseries import expand
        >>> expand("2*x + y").to_polynomial().integral("x")
        x^2 + x*y
        """
        return self._as_series(lambda f: f.integral(variable))

    def map_coefficients(self, fn: Callable[[Element], Element], over: object = None) -> Polynomial:
        """Return the polynomial with fn(c) for each nonzero coefficient c, over `over` if given.

        >>> from lazyseries import expand
        >>> expand("x - 3*x^2").to_polynomial().map_coefficients(abs)
        x + 3*x^2
        """
        return self._as_series(lambda f: f.map_coefficients(fn, over))

    def _as_series(self, operation: Callable[[Any], Any]) -> Polynomial:
        result: Polynomial = operation(self.ring(self)).to_polynomial()
        return result

    def __call__(self, *point: Any) -> Any:
        """Return the value at a point, whose coordinates may also be polynomials or series.

        >>> from lazyseries import expand
        >>> expand("x^2 + y").to_polynomial()(3, 1)
        mpq(10,1)
        """
        value = self._value(point)
        # The polynomial 0 has no coefficient to bring its conditions along.
        return value + self._marked(self._space.domain.convert(0)) if self._conditions else value

    def _value(self, point: Sequence[Any]) -> Any:
        domain, count = self._space.domain, len(self._space.variables)
        if len(point) != count:
            raise InputError(f"a point for {self._space} has {count} coordinates, not {len(point)}")
        elements = [domain.read(value) for value in point]
        others = [value for value, element in zip(point, elements, strict=True) if element is None]
        if self._space.side is not None:
            return self._value_on_a_side(point[0], elements[0])
        if not others:
            steps = map(domain.convert, map(operator.sub, elements, self._space.point))
            return Point(domain, list(steps)).value(self.to_dict())
        for value in others:
            if not isinstance(value, InSpace):
                raise TypeError(f"cannot evaluate a polynomial at a {type(value).__name__}")
            if not value._space.domain.common_with(domain):
                self._space.require_same(value._space)
        zero: Any = 0 * sum(others)
        if (wider := zero._space.domain.common_with(domain)) != zero._space.domain:
            zero = zero + polynomial(zero._space.widened(wider), {})
        point = tuple(zero + x - a for x, a in zip(point, self._space.point, strict=True))
        terms = self.to_dict().items()
        return sum((prod(map(pow, point, exponents)) * c for exponents, c in terms), zero)

    def _value_on_a_side(self, x: Any, element: Element | None) -> Any:
        space = self._space
        if element is None and not isinstance(x, InSpace):
            raise TypeError(f"cannot evaluate a polynomial at a {type(x).__name__}")
        base = ((x if element is None else element) - space.point[0]) * space.sign
        power = pow if element is None else partial(raised, space.domain)
        terms = space.as_printed(self.to_dict()).items()
        value = sum((power(base, e) * c for (e,), c in terms), 0 * base)
        return value if element is None else space.domain.convert(value)

    def _met(self, other: Any) -> tuple[Polynomial, Any]:
        """Return both operands, each with the letters that the coefficients of the other have."""
        space = space_with(self._space, other)
        if isinstance(other, Polynomial):
            return widened(self, space), widened(other, space)
        return (self if isinstance(other, InSpace) else widened(self, space)), other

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
        return self._like(graded.combine(kernel, summands), other)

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
        kernel = self._space.kernel
        if self._space.side is None:
            return self._like(graded.multiply(kernel, self._parts, parts, Budget()), other)
        Budget().spend(len(parts) * len(self._parts))
        shifted = [(c, {d + e: part for d, part in parts.items()}) for e, c in self._parts.items()]
        return self._like(graded.combine(kernel, shifted), other)

    def __truediv__(self, other: Any) -> Polynomial:
        self, other = self._met(other)
        parts = self._operand(other)
        if parts is None:
            return NotImplemented
        if not parts:
            raise DivisionByZeroError("cannot divide a polynomial by 0")
        if parts.keys() != {0}:
            raise NotInvertibleError(
                "a polynomial can be divided only by a constant. For a series, write R(p) / R(q)."
            )
        kernel = self._space.kernel
        divisor = kernel.coefficient(parts[0])
        terms = {m: quotient(kernel.domain, c, divisor) for m, c in self.to_dict().items()}
        return self._like(graded.from_terms(kernel, terms), other)

    def __rtruediv__(self, other: Any) -> Polynomial:
        parts = self._operand(other)
        return NotImplemented if parts is None else self._like(parts, other) / self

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
        if self._space.side is not None and n:
            return square_and_multiply(self, int(n), operator.mul)
        return self._like(graded.power(self._space.kernel, self._parts, int(n), Budget()))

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
        parts = graded.settled(kernel, self._parts)
        terms = graded.terms(kernel, parts)
        try:
            if parts.keys() - {0}:
                return hash(frozenset(terms.items() if kernel.domain.has_plain_zero else terms))
            return hash(next(iter(terms.values()), 0))
        except TypeError:  # the elements of a user's domain need not be hashable
            return hash(frozenset(terms))

    def __bool__(self) -> bool:
        return not all(map(self._space.kernel.vanishes, self._parts.values()))

    def __repr__(self) -> str:
        return polynomial_text(self)

    def _repr_latex_(self) -> str:
        return f"${polynomial_text(self, latex=True)}$"


def polynomial(space: Space, parts: Graded, conditions: Conditions = ()) -> Polynomial:
    """Return a bare polynomial as a `Polynomial` of `space`."""
    result = object.__new__(Polynomial)
    result._space, result._parts, result._conditions = space, parts, conditions
    return result


def widened(p: Polynomial, space: Space) -> Polynomial:
    """Return a polynomial in a ring whose coefficients contain its own."""
    if p._space is space or p._space.sign != space.sign:
        return p
    if p._space.domain == space.domain:
        return polynomial(space, p._parts, p._conditions)
    terms = {m: space.domain.convert(c) for m, c in p.to_dict().items()}
    return polynomial(space, graded.from_terms(space.kernel, terms), p._conditions)


def conditions_in(p: Polynomial) -> Conditions:
    """Return the conditions of the series that a polynomial came from."""
    return p._conditions


def parts_of(p: Polynomial) -> Graded:
    """Undo `polynomial`."""
    return p._parts


def polynomial_text(p: Polynomial, latex: bool = False) -> str:
    """Return a polynomial as a formula that parses back, or as LaTeX."""
    space = p._space
    return terms_text(space.domain, space.bases(latex), space.as_printed(p.to_dict()), latex)


def terms_text(
    domain: Printer, bases: Sequence[str], terms: Mapping[Any, Element], latex: bool
) -> str:
    """Return the sum of terms, by their exponents, in bases that are printed already."""
    typeset = [text for c in terms.values() if latex and (text := domain.latex(c))]
    texts = typeset or list(map(domain.text, terms.values()))
    monomials = (monomial_text(bases, m, latex) for m in terms)
    return sum_text(zip(texts, monomials, strict=True), latex, bool(typeset))

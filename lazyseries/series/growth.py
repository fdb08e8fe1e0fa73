"""A proof that the terms of an infinite sum grow in degree, from the formula of a term.

Each part of the formula gets a bound on its first degree, as a polynomial in the index:

    x^(2*k)                 starts at degree 2k
    1 - x^k                 is 1, up to terms from degree k on, so it may divide
    x^(2*k)/(1 - x^k)       starts at degree 2k

The bounds hold from some index on, which rises as the proof needs it. No trial of the first
terms could do instead: those of x^((k - 50)^2) look as if they had nothing below degree 1000.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import reduce
from itertools import pairwise, zip_longest
from math import factorial
from typing import Generic

from gmpy2 import mpq

from ..core import limits
from ..core.domains.algebra import Operand, Value
from ..core.domains.domain import Element
from ..core.domains.element_formulas import raised
from ..core.domains.exact_numbers import Rational
from ..core.domains.sympy_conventions import TURN
from ..core.errors import MissingConstantError, NotInvertibleError, SeriesError
from ..core.formulas.functions.table import FUNCTIONS
from ..core.formulas.tree import REPEATED, Name, Operation, Tree, fold, names_in
from ..core.streams.rules.literals import variables
from .forms import Form, FormAlgebra

#: 2^k and k! are bounded by polynomials of this degree. With a lower one, terms far too high to
#: matter would be built, and with a higher one more of the first.
_STEEP = 6
#: A value for the parameters, at which few formulas happen to be 0.
_SAMPLE = mpq(17, 23)
_CALCULUS = ("diff", "integral", "revert")


class Growth:
    """A polynomial in the index, by its coefficients from the constant on."""

    def __init__(self, *coefficients: Rational) -> None:
        kept = list(map(mpq, coefficients))
        while kept and not kept[-1]:
            kept.pop()
        self.coefficients = tuple(kept)
        self.is_constant = len(kept) <= 1
        #: The coefficient that gives the sign for a large index.
        self.last = kept[-1] if kept else mpq(0)

    def __call__(self, k: int) -> mpq:
        return sum((c * k**n for n, c in enumerate(self.coefficients)), mpq(0))

    def __add__(self, other: Growth) -> Growth:
        pairs = zip_longest(self.coefficients, other.coefficients, fillvalue=0)
        return Growth(*(a + b for a, b in pairs))

    def __sub__(self, other: Growth) -> Growth:
        return self + other * Growth(-1)

    def __mul__(self, other: Growth) -> Growth:
        rows = enumerate(self.coefficients)
        shifted = (Growth(*[0] * n, *(c * d for d in other.coefficients)) for n, c in rows)
        return sum(shifted, Growth())

    def falling(self, count: int) -> Growth:
        """Return p*(p - 1)*..., with so many factors."""
        return reduce(Growth.__mul__, (self - Growth(j) for j in range(count)), Growth(1))

    def rises_from(self, k: int) -> bool:
        """Tell whether no difference of any order is negative at k. Then none is later."""
        row = [self(k + j) for j in range(len(self.coefficients))]
        while row := [b - a for a, b in pairwise(row)]:
            if row[0] < 0:
                return False
        return True


_NONE = Growth()


@dataclass(frozen=True)
class _Shape:
    """What is known of a part of a term. It has nothing below degree `low`."""

    low: Growth = _NONE
    #: Whether it starts at just that degree unless it is 0, and whether it is known not to be 0.
    is_tight: bool = False
    is_nonzero: bool = False
    #: Whether no variable is in it.
    is_scalar: bool = False
    #: A constant that it equals up to terms from degree `rest` on. Without a rest, it is that.
    constant: Element | None = None
    rest: Growth | None = None
    #: If it is a rational number: its value, or if it is not `is_exact` a lower bound.
    count: Growth | None = None
    is_exact: bool = False
    #: Its value at the point, if that is known as a number that changes with the index.
    value: _Shape | None = None


_SCALAR = _Shape(is_tight=True, is_scalar=True)


class _NoBoundError(Exception):
    """No rule applies."""


class Proof(Generic[Value]):
    """The bounds for the terms of one sum. They hold for the indices from `start` on."""

    def __init__(self, algebra: FormAlgebra[Value], names: Mapping[str, Operand], first: int):
        self.algebra, self.domain, self.names = algebra, algebra.domain, names
        self.first = self.start = first
        self.forms = {x: algebra.as_form(algebra.value(a)) for x, a in names.items()}

    def growth(self, term: Tree, index: str) -> Growth | None:
        """Return a bound on the first degree of a term that rises without end, if one is found."""
        # An unknown of an equation cannot be read yet.
        endless = {x: f for x, f in self.forms.items() if not f.stream.is_polynomial}
        open_names = {x: self._unread(f) for x, f in endless.items()}
        try:
            low = self._shape(term, {**open_names, index: self._number(Growth(0, 1))}).low
        except _NoBoundError:
            return None
        return low if not low.is_constant and self._is_positive(low) else None

    def _is_positive(self, p: Growth, or_zero: bool = False) -> bool:
        """Tell whether a polynomial is positive in the end, and move the start to there."""
        if p.last <= 0:
            return or_zero and p.last == 0
        while not (
            p.rises_from(self.start) and (p(self.start) > 0 or (or_zero and not p(self.start)))
        ):
            self.start += 1
            limits.require(self.start - self.first, limits.SUM_TERMS, "the number of early terms")
        return True

    def _is_natural(self, p: Growth) -> bool:
        return self._is_positive(p, or_zero=True)

    def _least(self, bounds: Sequence[Growth | None]) -> Growth | None:
        given = [p for p in bounds if p is not None]
        least = given[0] if given else None
        for p in given[1:]:
            if least and not self._is_natural(p - least) and self._is_natural(least - p):
                least = p
        return least

    def _shape(self, tree: Tree, varying: Mapping[str, _Shape]) -> _Shape:
        def is_fixed(node: Tree) -> bool:
            return names_in([node]).isdisjoint(varying)

        def step(node: Tree, shapes: list[_Shape]) -> _Shape:
            if isinstance(node, Name) and node.name in varying:
                return varying[node.name]
            if isinstance(node, Operation) and node.name in ("list", "inf"):
                return _SCALAR if all(a.is_scalar for a in shapes) else _Shape()
            if is_fixed(node):
                try:
                    return self._read(self.algebra.operand(node, self.names))
                except NotInvertibleError as error:  # as 1/x, in an algebra without poles
                    if isinstance(error, MissingConstantError) or not shapes:
                        raise
            assert isinstance(node, Operation)
            if node.name in REPEATED:
                return self._repeated(node, varying)
            if node.name == "sqrt":
                return self._apply("^", [*shapes, self._number(Growth(mpq(1, 2)))])
            if node.name == "hypot":
                squares = [self._apply("^", [a, self._number(Growth(2))]) for a in shapes]
                total = self._apply("+", squares)
                return self._apply("^", [total, self._number(Growth(mpq(1, 2)))])
            is_function = node.name in FUNCTIONS and node.name not in _CALCULUS
            if is_function and not all(a.is_scalar for a in shapes):
                if node.name in ("besselj", "besseli") and not is_fixed(node.operands[0]):
                    return self._bessel(*shapes)
                settings = zip(node.operands[:-1], shapes, strict=False)
                if not all(is_fixed(tree) and a.is_scalar for tree, a in settings):
                    raise _NoBoundError
                return self._function(node, shapes[-1])
            return self._apply(node.name, shapes)

        return fold([tree], step, REPEATED)[0]

    def _number(self, count: Growth, is_exact: bool = True) -> _Shape:
        size = count * Growth(-1) if is_exact and count.last < 0 else count
        is_nonzero = self.domain.characteristic() == 0 and self._is_positive(size)
        shape = replace(_SCALAR, is_nonzero=is_nonzero, count=count, is_exact=is_exact)
        if is_exact and count.is_constant:
            with suppress(NotInvertibleError):  # an exponent need not be in the ring
                c = self.domain(count.last)
                return replace(shape, constant=c, is_nonzero=not self.domain.vanishes(c))
        return shape

    def _read(self, operand: Operand) -> _Shape:
        """Return the shape of a value that is the same in all terms."""
        if isinstance(operand, mpq):
            return self._number(Growth(operand))
        if (c := self.algebra.element(operand)) is not None:
            return self._scalar(c)
        form = self.algebra.as_form(operand)
        low, is_found = _first_exponent(form)
        shape = _Shape(low, is_found, is_found)
        if low.last == 0:
            _, c = form.leading("sum", "term")
            return replace(shape, constant=c, rest=_first_exponent(form.plus(-1 * c))[0])
        return shape

    def _unread(self, f: Form) -> _Shape:
        """Return the shape of a value from its recipe alone."""
        if f.e or not (split := f.stream.split_constant()):
            return _Shape(Growth(f.e + f.stream.low))
        c, low = f.kernel.coefficient(split[0]), Growth(f.exponent(split[1]))
        return self._sum(self._scalar(c), _Shape(low))

    def _scalar(self, c: Element) -> _Shape:
        return replace(_SCALAR, constant=c, is_nonzero=not self.domain.vanishes(c))

    def _near(self, a: _Shape) -> tuple[Element, Growth | None] | None:
        """Return the value at the point, and the degree of the rest, if they are known."""
        if a.constant is not None:
            return a.constant, a.rest
        return (self.domain.convert(0), a.low) if self._is_positive(a.low) else None

    def _apply(self, name: str, shapes: Sequence[_Shape]) -> _Shape:
        minus_one = self._number(Growth(-1))
        match name, shapes:
            case "+", _:
                return reduce(self._sum, shapes)
            case "*", _:
                return reduce(self._product, shapes)
            case "negate", [a]:
                return self._product(minus_one, a)
            case "/", [a, b]:
                return self._product(a, self._power(b, minus_one))
            case "^", [a, b]:
                shape = self._power(a, b)
                return self._with_value(shape, self._power, a, b) if _is_small(b) else shape
            case _, [base, _] if name == TURN:
                return self._turn(base)
            case "call", [f, *arguments]:
                step = self._least([a.low for a in arguments if not a.is_scalar])
                return self._composed(f, _Shape(step or Growth(1)))
            case "diff" | "integral", [a, x, *_]:
                step = x.rest or x.low
                return _Shape(a.low - step if name == "diff" else a.low + step)
            case "revert", [a, x]:
                starts_as_x = a.is_tight and a.is_nonzero and (a.low - x.low).last == 0
                if self.algebra.has_roots and not (starts_as_x and x.low.last):
                    raise _NoBoundError
                return x
            case "factorial", [_Shape(count=Growth() as n)] if self._is_natural(n - Growth(_STEEP)):
                return self._number(n.falling(_STEEP), is_exact=False)
            case "binomial", [_Shape(count=Growth() as n, is_exact=True), m] if _is_small(m):
                size = int((m.count or _NONE).last)
                return self._number(n.falling(size) * Growth(mpq(1, factorial(size))))
        if name == "O":
            raise _NoBoundError
        return _SCALAR

    def _turn(self, base: _Shape) -> _Shape:
        """Return the shape of the root of unity that makes a power principal."""
        value = self._value(base)
        if value and value.count and self._is_positive(value.count):
            return self._number(Growth(1))
        return replace(_SCALAR, is_nonzero=True)

    def _value(self, a: _Shape) -> _Shape | None:
        """Return the value at the point as a number, or as a bound on one, if that is known."""
        if a.count or a.value:
            return a.value or a
        if (near := self._near(a)) is None:
            return None
        domain, c = self.domain, near[0]
        with suppress(SeriesError):
            if domain.has_parameters(c):  # what is not 0 for one value of them is not 0
                domain, carry = domain.specialization(dict.fromkeys(domain.names, _SAMPLE))
                c = carry(c)
            if domain.characteristic() == 0 and (number := domain.rational(c)) is not None:
                return self._number(Growth(number))
            if domain.signs(c) == (1, 0):
                return self._number(_NONE, is_exact=False)
        return None

    def _with_value(
        self, shape: _Shape, operation: Callable[..., _Shape], *operands: _Shape
    ) -> _Shape:
        """Follow the value at the point, which shows that n + e + 1 starts at degree 0."""
        if shape.count or shape.constant is not None or shape.low.last != 0:
            return shape
        values = list(map(self._value, operands))
        if None in values:
            return shape
        value = operation(*values)
        if value.is_nonzero:
            shape = replace(shape, is_tight=True, is_nonzero=True)
        return replace(shape, value=value)

    def _sum(self, a: _Shape, b: _Shape) -> _Shape:
        return self._with_value(self._bare_sum(a, b), self._bare_sum, a, b)

    def _product(self, a: _Shape, b: _Shape) -> _Shape:
        return self._with_value(self._bare_product(a, b), self._bare_product, a, b)

    def _bare_sum(self, a: _Shape, b: _Shape) -> _Shape:
        if a.count and b.count:
            return self._number(a.count + b.count, a.is_exact and b.is_exact)
        if self._least([a.low, b.low]) is not a.low:
            a, b = b, a
        is_scalar = a.is_scalar and b.is_scalar
        leads = a.is_tight and a.is_nonzero and self._is_positive(b.low - a.low)
        shape = _Shape(a.low, leads or is_scalar, leads, is_scalar)
        if (a.constant is None and b.constant is None) or not (
            (near_a := self._near(a)) and (near_b := self._near(b))
        ):
            return shape
        c, rest = self.domain.convert(near_a[0] + near_b[0]), self._least([near_a[1], near_b[1]])
        if rest and self.domain.vanishes(c):
            return _Shape(rest)
        return _Shape(_NONE, True, not self.domain.vanishes(c), is_scalar, c, rest)

    def _bare_product(self, a: _Shape, b: _Shape) -> _Shape:
        if a.count and b.count:
            is_exact = a.is_exact and b.is_exact
            if is_exact or (self._is_natural(a.count) and self._is_natural(b.count)):
                return self._number(a.count * b.count, is_exact)
        is_tight, is_nonzero = a.is_tight and b.is_tight, a.is_nonzero and b.is_nonzero
        shape = _Shape(a.low + b.low, is_tight, is_nonzero, a.is_scalar and b.is_scalar)
        if a.constant is None or b.constant is None:
            return shape
        c = self.domain.convert(a.constant * b.constant)
        return replace(shape, constant=c, rest=self._least([a.rest, b.rest]))

    def _power(self, a: _Shape, exponent: _Shape) -> _Shape:
        n = exponent.count
        if n and a.count and (number := self._power_of_number(a, a.count, exponent, n)):
            return number
        is_unit = a.is_tight and a.low.last == 0
        if is_unit and self._is_natural(exponent.low):
            shape = _Shape(_NONE, True, a.is_nonzero, a.is_scalar and exponent.is_scalar)
            if a.constant is not None and self.domain.vanishes(a.constant - self.domain.convert(1)):
                return replace(shape, constant=a.constant, rest=a.rest)
            if a.constant is not None and a.is_nonzero and n and _is_fixed_number(exponent):
                return replace(shape, constant=raised(self.domain, a.constant, n.last), rest=a.rest)
            return shape
        if n and exponent.is_exact and a.is_tight:
            return _Shape(a.low * n, True, a.is_nonzero)
        if n and self._is_natural(n) and (exponent.is_exact or self._is_natural(a.low)):
            return _Shape(a.low * n)
        raise _NoBoundError

    def _power_of_number(self, a: _Shape, b: Growth, exponent: _Shape, n: Growth) -> _Shape | None:
        if _is_small(exponent) and (a.is_exact or self._is_natural(b)):
            return self._number(reduce(Growth.__mul__, [b] * int(n.last), Growth(1)), a.is_exact)
        if _is_fixed_number(a) and _is_fixed_number(exponent) and b.last and n.last == -1:
            return self._number(Growth(1 / b.last))
        if b.is_constant and b.last > 1 and self._is_natural(n - Growth(_STEEP)):
            # One term of the binomial series of (1 + (b - 1))^n.
            weight = Growth((b.last - 1) ** _STEEP / factorial(_STEEP))
            return self._number(n.falling(_STEEP) * weight, is_exact=False)
        return None

    def _function(self, node: Operation, u: _Shape) -> _Shape:
        algebra, record, near = self.algebra, FUNCTIONS[node.name], self._near(u)
        if near is None:
            if record.derivative and not record.singularities and self._is_natural(u.low):
                return _Shape()
            raise _NoBoundError
        c, rest = near
        kernel = next(iter(self.forms.values())).kernel
        around = algebra.from_form(Form(variables(kernel)[0]).plus(c))
        settings = [algebra.operand(tree, self.names) for tree in node.operands[:-1]]
        f = self._read(algebra.apply(node.name, *settings, around))
        return self._composed(f, u if u.constant is None else _Shape(rest or Growth(1)))

    def _bessel(self, order: _Shape, u: _Shape) -> _Shape:
        """Return the shape of a Bessel function of an order n that varies. It starts with u^|n|."""
        n = order.count
        if n and order.is_exact and n.last < 0:
            n = n * Growth(-1)
        if not (n and self._is_natural(n) and self._is_positive(u.low)):
            raise _NoBoundError
        return _Shape(n * u.low)

    def _composed(self, f: _Shape, step: _Shape) -> _Shape:
        """Return the shape of a series at an argument that tends to its point."""
        if not (step.is_tight or self._is_natural(f.low)):
            raise _NoBoundError
        is_tight = f.is_tight and (f.low.last == 0 or (step.is_tight and step.is_nonzero))
        rest = f.rest and f.rest * step.low
        is_nonzero = is_tight and f.is_nonzero
        return _Shape(f.low * step.low, is_tight, is_nonzero, False, f.constant, rest)

    def _repeated(self, node: Operation, varying: Mapping[str, _Shape]) -> _Shape:
        """Return the shape of an inner sum or product, from one that all its terms have."""
        body, index, first, last = node.operands
        assert isinstance(index, Name)
        begin, stop = self._shape(first, varying), self._shape(last, varying)
        least, end = begin.count, stop.count
        is_product = node.name == "product"
        if is_product and least and end and stop.is_exact and self._is_positive(least - end):
            return self._number(Growth(1))  # it has no factors
        inner = self._number(least, is_exact=False) if least else _SCALAR
        term = self._shape(body, {**varying, index.name: inner})
        if term.is_scalar:
            return _SCALAR
        if not is_product:
            return _Shape(term.low)
        if term.is_tight and term.low.last == 0:
            return self._power(term, _SCALAR)
        if self._is_natural(term.low):
            if least and begin.is_exact and end:  # each factor adds its first degree
                return _Shape(term.low * (end - least + Growth(1)))
            return _Shape()
        raise _NoBoundError


def _is_fixed_number(a: _Shape) -> bool:
    return a.count is not None and a.is_exact and a.count.is_constant


def _is_small(a: _Shape) -> bool:
    """Tell whether a part is a whole number that may be the degree of a bound."""
    return a.count is not None and _is_fixed_number(a) and a.count.last in range(2 * _STEEP + 1)


def _first_exponent(form: Form) -> tuple[Growth, bool]:
    """Return a bound on the first exponent, and whether it is that exponent."""
    end = form.exponent(form.stream.low + limits.VALUATION_SEARCH)
    found = form.first_exponent(end)
    return Growth(end if found is None else found), found is not None

"""Between constants and SymPy, which proposes special values and proves that a sum is 0."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from typing import Any

from gmpy2 import mpz

from ...core import extras
from ...core.domains.algebra import Algebra, Operand
from ...core.domains.base_ring import BaseRing
from ...core.domains.domain import Symbolic
from ...core.domains.exact_numbers import Rational
from ...core.errors import UndecidableError
from ...core.extras import sympy
from ...core.formulas.functions.records import Function
from ...core.formulas.printing import name_latex
from ...core.formulas.tree import Tree
from ...core.loading import load
from .placeholders import with_placeholders


class _Expressions(Algebra[Symbolic]):
    """Formulas whose values are SymPy's expressions."""

    def __init__(self, domain: BaseRing) -> None:
        super().__init__(domain)
        self.sympy = extras.require("sympy", "to_sympy()")

    def number(self, value: Rational) -> Symbolic:
        return self.sympy.Rational(int(value.numerator), int(value.denominator))

    def named_constant(self, record: Function) -> Symbolic:
        return getattr(self.sympy, record.name_in("sympy") or "")

    def sum(self, terms: Sequence[Symbolic]) -> Symbolic:
        return self.sympy.Add(*terms)

    def negation(self, a: Symbolic) -> Symbolic:
        return -a

    def product(self, a: Symbolic, b: Symbolic) -> Symbolic:
        return a * b

    def quotient(self, a: Symbolic, b: Symbolic) -> Symbolic:
        return a / b

    def power(self, a: Symbolic, exponent: Rational) -> Symbolic:
        return a ** self.number(exponent)

    def items(self, name: str, operands: Sequence[Operand]) -> list[Symbolic]:
        return list(map(self.value, operands))

    def _root_of(self, coefficients: Sequence[Symbolic], near: Symbolic) -> Symbolic:
        if not all(c.is_Rational for c in coefficients):
            raise UndecidableError(
                "SymPy has no form for a root of a polynomial whose coefficients are not rational. "
                "complex(c) rounds a coefficient, and to_function a series."
            )
        return _nearest_root(self.sympy.Poly(coefficients[::-1], self.sympy.Symbol("x")), near)

    def function(self, record: Function, settings: Sequence[Any], u: Symbolic) -> Symbolic:
        if record.name == "root_of":
            return self._root_of(settings[0], u)
        # Left to itself, SymPy may take asin(sin(z)) to another branch.
        may_go_wrong = record.cut is not None and u.has(self.sympy.Function)
        # A special value has been looked for already, and gamma(10^9 + 1/2) would never end.
        may_go_wrong |= record.taylor is not None
        if record.name == "digamma":  # which SymPy can round only under its other name
            return self.sympy.polygamma(0, u, evaluate=False)
        return call_in_sympy(record, [*settings, u], evaluate=not may_go_wrong)


@lru_cache(maxsize=256)
def _nearest_root(polynomial: Symbolic, near: Symbolic) -> Symbolic:
    roots = polynomial.all_roots(radicals=False)
    return min(roots, key=lambda root: abs(complex(root.evalf(15) - near)))


def call_in_sympy(record: Function, arguments: Sequence[Symbolic], evaluate: bool) -> Symbolic:
    """Return a function of the table applied to SymPy's expressions."""
    if "sympy" in record.calls:
        return record.calls["sympy"](sympy, *arguments)
    function = getattr(sympy, record.name_in("sympy") or "")
    with suppress(TypeError):  # it may compare numbers that it wrongly holds to be real
        if evaluate:
            return with_placeholders(function, arguments)
        return function(*arguments, evaluate=False)
    with sympy.evaluate(False):  # for this thread alone. hyper ignores the keyword
        return function(*arguments, evaluate=False)


@cache
def _printer() -> Any:
    """Return SymPy's LaTeX printer with GMP's digits, since Python refuses to print a long int."""
    extras.require("sympy", "a constant")

    def rational(_: object, number: Symbolic) -> str:
        if number.q == 1:
            return str(mpz(number.p))
        sign = "- " if number.p < 0 else ""
        return rf"{sign}\frac{{{mpz(abs(number.p))}}}{{{mpz(number.q)}}}"

    methods = {"_print_Rational": rational, "_print_int": lambda _, n: str(mpz(n))}
    return type("Printer", (load("sympy.printing.latex").LatexPrinter,), methods)


def latex_of(expression: Symbolic) -> str:
    """Return an expression as LaTeX."""
    names = {symbol: name_latex(symbol.name) for symbol in expression.free_symbols}
    text = str(_printer()({"symbol_names": names}).doprint(expression))
    return f"-{text[2:]}" if text.startswith("- ") else text


def expression_of(field: BaseRing, tree: Tree, symbols: Mapping[str, Symbolic]) -> Symbolic:
    """Return the formula of an element as a SymPy expression in these parameters."""
    algebra = _Expressions(field)
    names = dict.fromkeys(field.symbols, algebra.sympy.I)
    return algebra.evaluate([tree], {**names, **symbols})[0]

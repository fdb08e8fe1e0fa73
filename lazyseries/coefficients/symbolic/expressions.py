"""SymPy's expressions: telling one, printing it, and deciding whether it is 0."""

from contextlib import suppress
from functools import cache
from typing import Any

from gmpy2 import mpq

from ...core.errors import UndecidableError, brief
from ...core.extras import sympy

#: The correct digits that are asked of a value which is to show that an expression is not 0.
_DIGITS = 20


@cache
def _printer(spells_e: bool) -> Any:
    def number(self: object, value: Any) -> str:
        return str(mpq(int(value.p), int(value.q)))  # Python's str has a limit

    methods: dict[str, Any] = {"_print_Integer": number, "_print_Rational": number}
    methods |= {"_print_Exp1": lambda *_: "exp(1)"} if spells_e else {}
    return type("Printer", (sympy.StrPrinter,), methods)()


def expression_text(expression: Any, spells_e: bool = False) -> str:
    """Return an expression as a formula. With `spells_e`, Euler's number is exp(1) and not E."""
    return str(_printer(spells_e).doprint(expression)).replace("**", "^")


def simplifies_to_zero(expression: Any) -> bool:
    """Tell whether SymPy can rewrite an expression to 0."""
    with suppress(Exception):  # its failures have no common class, and each only means "no"
        if expression.is_number and expression.is_algebraic:
            return bool(sympy.minimal_polynomial(expression).is_Symbol)
    ways = sympy.simplify, lambda e: sympy.simplify(sympy.expand(e.rewrite(sympy.exp)))
    with suppress(TypeError):  # it may compare numbers that it wrongly holds to be real
        return any(way(expression) == 0 for way in ways)
    return False


def doubtful_zero(text: str) -> UndecidableError:
    """Return the error for a value that is neither shown to be 0 nor shown not to be."""
    return UndecidableError(
        f"cannot tell whether {brief(text, 120)} is 0: no value sets it apart from 0, and no "
        "identity that is known makes it 0. If it is, write 0 in its place."
    )


def expression_vanishes(expression: Any) -> bool:
    """Tell whether an expression is 0 for all values of its symbols."""
    symbols = sorted(expression.free_symbols, key=str)
    for scale in sympy.Rational(1, 7), 1, -1:
        point = {s: scale * sympy.prime(k + 2) for k, s in enumerate(symbols)}
        is_allowed = all(sympy.check_assumptions(value, s) for s, value in point.items())
        with suppress(ArithmeticError, TypeError, ValueError):
            value = expression.subs(point).evalf(_DIGITS, strict=True)
            if is_allowed and value.is_finite and abs(value).is_Float and value != 0:
                return False
    if simplifies_to_zero(expression):
        return True
    raise doubtful_zero(expression_text(expression))

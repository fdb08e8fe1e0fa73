"""A function of a constant, rewritten only where that is sure to keep its value.

Our own rules hold for all complex values, or have their condition proved by balls. The special
values, such as sin(pi/6), are SymPy's. Each is taken only after balls have confirmed it, since a
value on another branch is far from the right one.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from contextvars import ContextVar, copy_context
from math import gcd, prod
from typing import Any, cast

from gmpy2 import mpq

from ...core.domains.domain import Symbolic
from ...core.domains.element_formulas import Elements, raised
from ...core.domains.exact_numbers import Rational, height, prime_powers
from ...core.errors import SeriesError
from ...core.extras import sympy
from ...core.formulas.functions.records import Function, TaylorRecurrence
from ...core.formulas.functions.table import FUNCTIONS
from ...core.formulas.tree import Operation
from .balls import LetterValues, ball_of
from .constant import Constant, constants_in
from .expressions import call_in_sympy
from .fields import LetterElement, LetterField
from .frames import Letter
from .placeholders import formula_of
from .ratios import Ratio
from .shapes import exp_tree, tree_of
from .values import substitute

#: exp(k*z) is a power of the letter exp(z) up to this k. Beyond it, gcds would grow costly.
_LARGEST_MULTIPLE = 16
#: exp(i*pi/q) has a short form in radicals for these q.
_SHORT_ANGLES = (1, 2, 3, 4, 6)
#: SymPy is asked only about arguments of so many terms, so deep, and with numbers of so many bits.
#: Of others it knows no special value, and its attempts to find their sign may not end.
_FEW_TERMS, _SHALLOW, _SMALL_BITS = 4, 2, 32
#: SymPy steps from gamma(u) down to gamma(1), so such a function may have only so many bits.
_STEPPED_BITS = 10
#: The bits at which a proposal is checked, of which half must agree.
_CHECKED_BITS = 160
#: A proposal may hold the very value that was asked for, so reading it asks only this deep.
_NESTED_PROPOSALS = 2
_reading = ContextVar("reading", default=0)


def trial_points(names: Sequence[str]) -> list[LetterValues]:
    """Return values for the parameters: small positive ones first, then larger, then negative."""
    scales = (mpq(1), mpq(25), mpq(-29)) if names else (mpq(0),)
    return [{x: (scale / (17 + 2 * k), mpq(0)) for k, x in enumerate(names)} for scale in scales]


def letter_of(field: LetterField, name: str, *arguments: LetterElement) -> LetterElement:
    """Return the letter for a function of elements."""
    square = FUNCTIONS[name].square
    function, ratios = square.partner if square else name, [a.ratio.narrowed() for a in arguments]
    tree = exp_tree(*ratios) if name == "exp" else Operation(function, tuple(map(tree_of, ratios)))
    letter = Constant(function, ratios, tree)
    return field.element(Ratio.letter(0, cast(Constant, letter.cofunction) if square else letter))


def _letter_with_lists(
    field: LetterField, record: Function, arguments: Sequence[LetterElement]
) -> LetterElement:
    ratios = [a.ratio.narrowed() for a in arguments]
    *lists, u = record.grouped(list(map(tree_of, ratios)), lambda length: int(length.value))
    tree = Operation(record.name, (*(Operation("list", tuple(items)) for items in lists), u))
    return field.element(Ratio.letter(0, Constant(record.name, ratios, tree)))


def function_value(
    field: LetterField, record: Function, arguments: Sequence[LetterElement]
) -> LetterElement:
    """Return a function at a point where it has a value."""
    *settings, a = arguments
    if "list" in record.settings:
        return _letter_with_lists(field, record, arguments)
    if record.name == "exp":
        return _exponential(field, a)
    if record.name == "log" and (logarithm := _logarithm(field, a)) is not None:
        return logarithm
    if record.parity in (0, 1) and a.ratio and _looks_negative(field, a):
        mirrored = function_value(field, record, [*settings, -a])
        return -mirrored if record.parity else mirrored
    plain = letter_of(field, record.name, *arguments)
    is_long = record.taylor is not None and a.ratio.number_bits() > _STEPPED_BITS
    # Its few values of K, in powers of gamma(-1/4), would not go with those that it lacks of E.
    is_elliptic = isinstance(record.taylor, TaylorRecurrence) and record.cut is not None
    if is_long or is_elliptic or not _may_be_special(field, a):
        return plain
    given = list(map(field.in_plain_symbols, arguments))
    return by_sympy(field, plain, lambda _: call_in_sympy(record, given, evaluate=True))


def _looks_negative(field: LetterField, a: LetterElement) -> bool:
    """Choose one of a and -a, always the same."""
    return bool((field.sign(a) or int(a.ratio.narrowed().top.leading_coefficient())) < 0)


def _may_be_special(field: LetterField, a: LetterElement) -> bool:
    ratio = a.ratio
    if ratio.parameters() and all(a.parameters and not a.depth for a in ratio.letters()):
        return False
    is_short = len(ratio.top) + len(ratio.bottom or ()) <= _FEW_TERMS
    if any(letter.function == "root_of" for letter in constants_in(ratio)):
        return False
    is_shallow = all(letter.depth <= _SHALLOW for letter in ratio.letters())
    if not (is_short and is_shallow and ratio.number_bits() <= _SMALL_BITS):
        return False
    inner = [ratio, *(argument for letter in constants_in(ratio) for argument in letter.arguments)]
    point = trial_points(field.names)[0]
    return all(abs(ball_of(field, part, point, 64)) < 2**_SMALL_BITS for part in inner)


def proposals_being_read() -> int:
    """Return how many of SymPy's proposals are being read, one within the other."""
    return _reading.get()


def by_sympy(
    field: LetterField, plain: LetterElement, propose: Callable[[Any], Symbolic]
) -> LetterElement:
    """Return propose(sympy) as an element if balls confirm that it is `plain`, and else `plain`."""
    if _reading.get() >= _NESTED_PROPOSALS:
        return plain

    def read() -> list[LetterElement]:
        tree = formula_of(propose(sympy))
        _reading.set(_reading.get() + 1)
        return Elements(field).evaluate([tree], {})

    # It may have a function that we lack or a value outside the field. And SymPy may fail to order
    # it, or go round in a circle when it asks whether a part is imaginary.
    with suppress(SeriesError, TypeError, RecursionError):
        (proposed,) = copy_context().run(read)
        difference = (proposed - plain).ratio
        for point in trial_points(field.names) if difference else ():
            ball = ball_of(field, difference, point, _CHECKED_BITS)
            if not (ball.contains(0) and abs(ball) < 2.0 ** (-_CHECKED_BITS // 2)):
                return plain
        return proposed
    return plain


def _terms(field: LetterField, a: LetterElement) -> list[tuple[Rational, LetterElement]]:
    """Return the coefficients and monomials of a polynomial, and nothing for a quotient."""
    ratio, frame = a.ratio, a.ratio.frame
    return [
        (
            mpq(int(c), int(ratio.divisor)),
            field.element(Ratio(frame, frame.context.from_dict({m: 1}))),
        )
        for m, c in (() if ratio.bottom else ratio.top.terms())
    ]


def _exponential(field: LetterField, a: LetterElement) -> LetterElement:
    """Use exp(z + w) = exp(z)*exp(w) for the terms w that are a turn or a logarithm."""
    result = field.convert(1)
    for c, monomial in _terms(field, a):
        if (factor := _special_exponential(field, c, monomial)) is not None:
            result, a = result * factor, a - c * monomial
    if not a.ratio:
        return result
    c = mpq(int(a.ratio.top.content()), int(a.ratio.divisor))
    # exp(-a) stays as it is, since 1/exp(a) overflows where it does not.
    if not a.ratio.parameters() and _looks_negative(field, a):
        c = -c
    multiple = int(c.numerator) if abs(c.numerator) <= _LARGEST_MULTIPLE else 1 if c > 0 else -1
    return cast(LetterElement, result * letter_of(field, "exp", a / multiple) ** multiple)


def _special_exponential(
    field: LetterField, c: Rational, monomial: LetterElement
) -> LetterElement | None:
    """Return exp(c*monomial), if it has a form without exp."""
    letter = monomial.ratio.as_letter()
    if isinstance(letter, Constant) and letter.function == "log" and height(c) <= 8:
        base = field.element(letter.arguments[0])
        is_positive = not letter.parameters and field.sign(base) == 1
        return raised(field, base, c) if c.denominator == 1 or is_positive else None
    if isinstance(letter, Constant) and letter.function == "lambertw" and not letter.parameters:
        is_whole = c.denominator == 1 and height(c) <= 8
        return raised(field, field.element(letter.arguments[0]) / monomial, c) if is_whole else None
    if not field.is_complex or c.denominator not in _SHORT_ANGLES:
        return None
    i, pi = field.root(field.convert(-1), 2), field.function_value("pi")
    if (monomial - i * pi).ratio:
        return None
    cosine, sine = (field.function_value(name, c % 2 * pi) for name in ("cos", "sin"))
    return cast(LetterElement, cosine + i * sine)


def by_lambertw(top: Ratio) -> Ratio:
    """Return a polynomial with the same zeros, in which exp(W(a)) has become a/W(a).

    With parameters that is no normal form, since it has no value at a = 0.
    """
    values: dict[Letter, Ratio] = {}
    for letter in (letter for letter in constants_in(top) if letter.function == "exp"):
        for sign in 1, -1:
            w = (sign * letter.arguments[0]).as_letter()
            if isinstance(w, Constant) and w.function == "lambertw":
                power = w.arguments[0] / Ratio.letter(0, w)
                values[letter] = power if sign == 1 else 1 / power
    return substitute(top, values).numerator() if values else top


def _logarithm(field: LetterField, a: LetterElement) -> LetterElement | None:
    """Return log(a) for a real number a that is negative, a power, or a value of exp or W."""
    sign = None if a.ratio.parameters() else field.sign(a)
    if sign == -1:
        turn = field.root(field.convert(-1), 2) * field.function_value("pi")
        return cast(LetterElement, Elements(field).apply("log", -a) + turn)
    if sign is None:
        return None
    if (number := field.rational(a)) is not None:
        primes = prime_powers(number)
        count = gcd(*primes.values()) * (1 if number > 1 else -1)
        least = prod(mpq(p) ** (e // count) for p, e in primes.items())
        return count * letter_of(field, "log", field.convert(least))
    direction, power = (-1, a.ratio.denominator()) if a.ratio.top == 1 else (1, a.ratio)
    is_monomial = power.bottom is None and power.divisor == 1 and power.top.coeffs() == [1]
    letter, *others = power.letters()
    if is_monomial and not others and isinstance(letter, Constant) and letter.arguments:
        count, inner = direction * int(power.top.total_degree()), field.element(letter.arguments[0])
        if letter.function == "exp" and field.sign(inner):
            return count * inner
        if letter.function == "lambertw" and field.sign(inner) == 1:
            w = field.element(Ratio.letter(0, letter))
            return cast(LetterElement, count * (Elements(field).apply("log", inner) - w))
    return None

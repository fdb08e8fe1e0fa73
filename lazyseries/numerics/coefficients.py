"""A coefficient as exact numbers that are ready to be rounded, beside what its parameters do."""

from __future__ import annotations

from collections.abc import Sequence
from numbers import Integral
from typing import Any, NamedTuple, TypeAlias

from gmpy2 import mpq

from .. import extras, limits
from ..domains.base_ring import BaseRing
from ..domains.domain import Element
from ..domains.extension import Extension
from ..domains.letters.balls import Constant, balls
from ..domains.letters.constants import takes_constants
from ..domains.letters.fields import LetterField
from ..domains.letters.frames import Letter, Poly
from ..domains.letters.ratios import Ratio
from ..domains.numbers import Rational, exact
from ..domains.symbolic import SympyDomain
from ..errors import InputError, brief

#: The name of a parameter, or a SymPy expression in parameters, such as sin(M).
Atom: TypeAlias = Any


class Value(NamedTuple):
    """A complex number: exact, or to more bits than any rounding here needs."""

    real: Rational
    imag: Rational = mpq(0)


class Quotient(NamedTuple):
    """top / the product of factor^exponent, in polynomials of the atoms.

    The factors stay apart, since (1 - e)^30 multiplied out would lose all its digits.
    """

    atoms: Sequence[Atom]
    top: dict[tuple[int, ...], Value]
    bottom: Sequence[tuple[dict[tuple[int, ...], Value], int]] = ()


def _no_floats(domain: BaseRing) -> InputError:
    return InputError(
        f"the elements of {domain} have no values as floats. Work over QQ or QQ(i), where "
        "parameters and constants such as sqrt(2) are welcome."
    )


def parameters_of(domain: BaseRing) -> list[str]:
    """Return the names that a numerical function needs values for. Raise if there is none."""
    if domain.characteristic():
        raise _no_floats(domain)
    if isinstance(domain, LetterField):
        return list(domain.names)
    is_symbolic = isinstance(domain, SympyDomain)
    return [
        name for name, a in domain.symbols.items() if is_symbolic and domain.to_sympy(a).is_Symbol
    ]


def split(domain: BaseRing, a: Element, bits: int) -> Quotient:
    """Return a coefficient, with each number in it to at least so many bits."""
    if isinstance(domain, LetterField):
        if not takes_constants(domain.base):
            raise _no_floats(domain)
        return _split_letters(domain, a.ratio.narrowed(), bits)
    # An integer in a user's ring may stand for a residue.
    is_number = domain.characteristic() == 0 or not isinstance(a, Integral)
    if is_number and (number := domain.rational(a)) is not None:
        return Quotient((), {(): Value(number)})
    if isinstance(domain, Extension) and takes_constants(domain):
        return Quotient((), {(): Value(*a.vector())})
    if not isinstance(domain, SympyDomain):
        raise _no_floats(domain)
    expression = domain.to_sympy(a)
    if {str(symbol) for symbol in expression.free_symbols} - set(parameters_of(domain)):
        raise InputError(f"the symbols in {brief(expression)} are no parameters of {domain}")
    if expression.free_symbols:
        return Quotient([expression], {(1,): Value(mpq(1))})
    return Quotient((), {(): number_value(expression, bits)})


def number_value(expression: Any, bits: int) -> Value:
    """Return the value of a SymPy expression without symbols."""
    sympy = extras.require("sympy", "a constant")
    parts = expression.evalf(bits // 3).as_real_imag()
    return Value(*(exact(sympy.Rational(part)) for part in parts))


def _atom(field: LetterField, letter: Letter) -> Atom | None:
    if isinstance(letter, Constant):
        return letter.expression if letter.expression.free_symbols else None
    return None if letter in field.embedding.roots else letter.name


def _split_letters(field: LetterField, ratio: Ratio, bits: int) -> Quotient:
    frame = ratio.frame
    atoms = [_atom(field, letter) for letter in frame.letters]
    places = [k for k, atom in enumerate(atoms) if atom is not None]
    factors = [] if ratio.bottom is None else ratio.bottom.factor_squarefree()[1]
    varying = [(p, int(e)) for p, e in factors if any(p.degrees()[k] for k in places)]
    steady = ratio.bottom
    for p, e in varying:
        steady = steady / p**e

    def grouped(p: Poly, divisor: Any, bottom: Poly) -> dict[tuple[int, ...], Value]:
        """Return the number that stands before each monomial in the atoms."""
        if len(places) == len(atoms):
            return {tuple(map(int, m)): Value(mpq(int(c), int(divisor))) for m, c in p.terms()}
        groups: dict[tuple[int, ...], dict[Any, Any]] = {}
        for m, c in p.terms():
            rest = tuple(0 if k in places else e for k, e in enumerate(m))
            groups.setdefault(tuple(int(m[k]) for k in places), {})[rest] = c
        numbers = {
            m: Ratio(frame, frame.context.from_dict(terms), divisor, bottom)
            for m, terms in groups.items()
        }
        return {m: _enclosed(field, number, bits) for m, number in numbers.items()}

    bottom = [(grouped(p, frame.unit, None), e) for p, e in varying]
    return Quotient([atoms[k] for k in places], grouped(ratio.top, ratio.divisor, steady), bottom)


def _enclosed(field: LetterField, ratio: Ratio, bits: int) -> Value:
    """Return a number with constants. One that cannot be told apart from 0 is 0."""
    if not any(isinstance(letter, Constant) for letter in ratio.letters()):
        return split(field.base, field.embedding.element(ratio), bits).top[()]
    for ball in balls(ratio, field.letter_to_sympy, {}, bits):
        if ball.rel_accuracy_bits() >= bits:
            break
    pairs = [(0, 0) if x.contains(0) else x.mid().man_exp() for x in (ball.real, ball.imag)]
    for _, exponent in pairs:
        limits.require_bits(abs(int(exponent)))
    return Value(*(int(mantissa) * mpq(2) ** int(exponent) for mantissa, exponent in pairs))

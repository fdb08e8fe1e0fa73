"""The one way to evaluate a formula: over an algebra, which has seven operations to supply.

The values may be elements, power series, Puiseux series or steps of code. Rational numbers stay
outside the algebra for as long as they can, so that 6 is still an exponent modulo 5.
"""

from __future__ import annotations

import operator
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import reduce
from math import inf
from typing import Any, Generic, TypeAlias, TypeVar

from gmpy2 import mpq

from .. import limits
from ..errors import (
    DivisionByZeroError,
    InputError,
    MissingConstantError,
    NotInvertibleError,
    NotRealError,
    brief,
)
from ..formulas.functions.records import Function
from ..formulas.functions.table import FUNCTIONS, law
from ..formulas.printing import tree_text
from ..formulas.tree import REPEATED, Given, Name, Number, Operation, Tree, fold, substituted
from .base_ring import BaseRing
from .domain import Element
from .exact_numbers import Rational, height, rational_power, require_exponent

Value = TypeVar("Value")
#: A value of the algebra, a rational number, or `Items`.
Operand: TypeAlias = Any

_RATIONAL = type(mpq())
#: Over floats, a power of a root of a higher index loses more digits than exp(b*log(a)) does.
FLOAT_ROOT = 100


class Items(tuple[Operand, ...]):
    """A list in a formula."""


class Algebra(Generic[Value]):
    """What the operations of a formula mean for one kind of value, over a ring of coefficients."""

    #: Where operations on constants are done, if they are not to be left to this algebra.
    elements: Algebra[Element] | None = None

    def __init__(self, domain: BaseRing) -> None:
        self.domain = domain

    def number(self, value: Rational) -> Value:
        return self.constant(self.domain(value))

    def named_constant(self, record: Function) -> Value:
        return self.constant(self.domain.function_value(record.name))

    def constant(self, c: Element) -> Value:
        raise NotImplementedError

    def sum(self, terms: Sequence[Value]) -> Value:
        raise NotImplementedError

    def negation(self, a: Value) -> Value:
        raise NotImplementedError

    def product(self, a: Value, b: Value) -> Value:
        raise NotImplementedError

    def quotient(self, a: Value, b: Value) -> Value:
        raise NotImplementedError

    def power(self, a: Value, exponent: Rational) -> Value:
        raise NotImplementedError

    def function(self, record: Function, settings: Sequence[Any], u: Value) -> Value:
        """Return a function that has no definition in terms of others."""
        raise NotImplementedError

    def without_cancellation(
        self, record: Function, settings: Sequence[Any], arguments: Sequence[Value]
    ) -> Value | None:
        """Return a function over floats, or None if its definition is as good as any other way."""
        return None

    def element(self, a: Value) -> Element | None:
        """Return a value as a coefficient, if it is known to be one."""
        return None

    def start(self, a: Value) -> Element | None:
        """Return the coefficient that gives a value its sign near the point, if it is known."""
        return self.element(a)

    def unknown_terms(self, bounds: Sequence[Value]) -> Value:
        """Return O(bounds)."""
        raise InputError("O(...) stands for the unknown terms of a series, and cannot stand here")

    def derivative(self, a: Value, x: Value) -> Value:
        raise _needs_series("a derivative")

    def integral(self, a: Value, x: Value, start: Value | None = None) -> Value:
        """Return the integral by x, from the point on. `start` must be the value of x there."""
        raise _needs_series("an integral")

    def revert(self, f: Value, x: Value | None = None) -> Value:
        """Return the inverse of f as a function of x, which is the one variable."""
        raise _needs_series("revert")

    def call(self, f: Value, *steps: Value) -> Value:
        """Return an unknown function, where its arguments are so far from the point."""
        raise _needs_series("an unknown function")

    def infinite(self, node: Operation, first: int, names: Mapping[str, Operand]) -> Value:
        """Return a sum or a product over all indices from the first on."""
        raise _needs_series(f"an infinite {node.name}")

    def operand(self, tree: Tree, names: Mapping[str, Operand]) -> Operand:
        """Return the value of a formula in just these names, where a number stays one."""
        return self._operands([tree], names)[0]

    def evaluate(self, trees: Sequence[Tree], names: Mapping[str, Operand]) -> list[Value]:
        """Return the values of formulas. `names` adds to the names of coefficients."""
        symbols = {x: self.constant(c) for x, c in self.domain.symbols.items() if x not in names}
        return list(map(self.value, self._operands(trees, {**symbols, **names})))

    def by_law(self, text: str, **names: Operand) -> Operand:
        """Return the value of a formula in a record."""
        return self._operands([law(text)], names)[0]

    def _operands(self, trees: Sequence[Tree], names: Mapping[str, Operand]) -> list[Operand]:
        def step(node: Tree, operands: list[Operand]) -> Operand:
            if isinstance(node, Number):
                return node.value
            if isinstance(node, Given):
                return self.constant(self.domain.from_sympy(node.value))
            if isinstance(node, Operation) and node.name in REPEATED:
                return self._repeated(node, names)
            if not isinstance(node, Name):
                return self.apply(node.name, *operands)
            if node.name not in names:
                known = brief(", ".join(names)) or "none"
                raise InputError(f"cannot read {brief(node.name)}. The known names are: {known}")
            return names[node.name]

        return fold(trees, step, REPEATED)

    def _repeated(self, node: Operation, names: Mapping[str, Operand]) -> Operand:
        body, index, *ends = node.operands
        assert isinstance(index, Name)
        first, last = (self._limit(node.name, end, names) for end in ends)
        operation, empty = ("+", mpq(0)) if node.name == "sum" else ("*", mpq(1))
        if first == -inf:
            mirrored = substituted(body, {index.name: Operation("negate", (index,))})
            middle = min(last, 0)
            halves = [
                self.infinite(Operation(node.name, (mirrored, index)), int(-middle), names),
                self._repeated(Operation(node.name, (body, index, Number(mpq(1)), ends[1])), names),
            ]
            return self.apply(operation, *halves)
        if first > last or first == inf:
            return empty
        if last == inf:
            return self.infinite(node, int(first), names)
        limits.require(int(last - first), limits.SUM_TERMS, f"the length of a {node.name}")
        indices = range(int(first), int(last) + 1)
        terms = [self.operand(body, {**names, index.name: mpq(k)}) for k in indices]
        return self.apply(operation, *terms)

    def _limit(self, name: str, tree: Tree, names: Mapping[str, Operand]) -> float:
        match tree:
            case Operation("inf"):
                return inf
            case Operation("negate", (Operation("inf"),)):
                return -inf
        number = self._number(self.operand(tree, names))
        if number is None or number.denominator != 1:
            raise InputError(
                f"the limits of a {name} are whole numbers or inf, not {brief(tree_text(tree))}"
            )
        return int(number)

    def value(self, operand: Operand) -> Value:
        """Return an operand as a value of the algebra."""
        if type(operand) is Items:
            raise InputError("a list may stand only as in hypergeometric([1, 2], [3], x)")
        return self.number(operand) if type(operand) is _RATIONAL else operand

    def apply(self, name: str, *operands: Operand) -> Operand:
        """Return one operator or function, named as in a tree, applied to its operands."""
        if name == "list":
            return Items(operands)
        if name == "O":
            return self.unknown_terms(list(map(self.value, operands)))
        if name == "inf":
            raise InputError("infinity may stand only as a limit of a sum or a product")
        if name in _CALCULUS:
            return getattr(self, _CALCULUS[name])(*map(self.value, operands))
        are_numbers = all(type(operand) is _RATIONAL for operand in operands)
        if are_numbers and (number := self._on_numbers(name, operands)) is not None:
            return number
        if self.elements and (constants := self._constants(operands)) is not None:
            result = self.elements.apply(name, *constants)
            return result if type(result) is _RATIONAL else self.constant(result)
        if name in FUNCTIONS:
            result = self._call(FUNCTIONS[name], operands)
            return self.angle(result, *operands) if name == "atan2" else result
        if name == "^":
            return self._power(*operands)
        if name == "/" and not self.domain.is_exact and _is_past_floats(operands[1]):
            return self.apply("*", operands[0], 1 / operands[1])  # as in x^200/200!
        values = list(map(self.value, operands))
        if name == "+":
            return self.sum(values)
        if name == "negate":
            return self.negation(*values)
        return reduce(self.product if name == "*" else self.quotient, values)

    def _on_numbers(self, name: str, numbers: Sequence[Rational]) -> Rational | None:
        if name == "negate":
            return -numbers[0]
        if name == "^":
            # Which root a residue has is for the ring to say.
            is_rational = numbers[1].denominator == 1 or self.domain.characteristic() == 0
            return rational_power(*numbers) if is_rational else None
        if name == "/" and not numbers[1]:
            raise DivisionByZeroError(f"cannot divide {brief(numbers[0])} by 0")
        if name not in _ARITHMETIC:
            return None
        result = numbers[0]
        for number in numbers[1:]:
            result = _ARITHMETIC[name](result, number)
            limits.require_bits(height(result) - 1)
        return result

    def _as_constant(self, operand: Operand) -> Element | Rational | None:
        if type(operand) is Items:
            return None
        return operand if type(operand) is _RATIONAL else self.element(operand)

    def _constants(self, operands: Sequence[Operand]) -> list[Element] | None:
        constants = []
        for operand in operands:
            if (c := self._as_constant(operand)) is None:
                return None
            constants.append(c)
        return constants

    def _number(self, operand: Operand) -> Rational | None:
        """Return an operand as a rational number. A residue is none: modulo 5, x^6 is not x^1."""
        c = self._as_constant(operand)
        if c is None or type(c) is _RATIONAL:
            return c
        return self.domain.rational(c) if self.domain.characteristic() == 0 else None

    def _power(self, base: Operand, exponent: Operand) -> Operand:
        if (number := self._number(exponent)) is not None:
            if number.denominator > FLOAT_ROOT and not self.domain.is_exact:
                with suppress(NotInvertibleError):
                    return self._by_logarithm(base, number)
            if not (limits.lifted.powers and number.denominator == 1):
                require_exponent(number)
            return self.power(self.value(base), number)
        try:
            return self._by_logarithm(base, exponent)
        except NotInvertibleError as error:
            raise power_refusal(error) from None

    def _by_logarithm(self, base: Operand, exponent: Operand) -> Operand:
        return self.apply("exp", self.apply("*", exponent, self.logarithm_of_base(base)))

    def logarithm_of_base(self, base: Operand) -> Operand:
        """Return the logarithm within a power, which the user did not write."""
        return self.apply("log", base)

    def angle(self, result: Operand, y: Operand, x: Operand) -> Operand:
        """Return the result of atan2(y, x), which may keep its arguments."""
        return result

    def _call(self, record: Function, operands: Sequence[Operand]) -> Operand:
        name = record.name
        if not operands:
            return self.named_constant(record)
        if record.overload and len(operands) != record.arities[0]:
            return self.by_law(record.overload, **dict(zip("uv", operands, strict=False)))
        count = len(record.settings)
        given, arguments = operands[:count], operands[count:]
        settings = [self._setting(name, *pair) for pair in zip(record.settings, given, strict=True)]
        definition = record.definition
        if record.by_signs:
            definition = record.by_signs(*(self._sign(name, a) for a in arguments))
        elif callable(definition):
            definition = definition(*settings, *map(self._number, arguments))
        if isinstance(definition, str) and not self.domain.is_exact:
            if record.derivative:
                definition = None
            elif record.cancels:
                values = list(map(self.value, arguments))
                accurate = self.without_cancellation(record, settings, values)
                if accurate is not None:
                    return accurate
        if isinstance(definition, str):
            names = dict(zip("uvwz", arguments, strict=False)) | order_among(settings)
            return self.by_law(definition, **names)
        if definition is not None:
            return definition
        (u,) = arguments
        if record.is_number and self.elements:
            (c,) = self.items(name, [u])
            return self.constant(self.elements.function(record, settings, c))
        return self.function(record, settings, self.value(u))

    def _sign(self, name: str, operand: Operand) -> int | None:
        """Return the sign of a real argument near the point, if it is known."""
        c = self.start(self.value(operand))
        if c is None or self.domain.has_parameters(c):
            return None
        real_sign, imaginary_sign = self.domain.signs(c)
        if imaginary_sign:
            text = brief(self.domain.text(c))
            raise InputError(f"{name} takes real arguments, but one starts with {text}. Use log.")
        return real_sign

    def _setting(self, name: str, kind: str, operand: Operand) -> int | Rational | list[Element]:
        if kind != "list":
            number = self._number(operand)
            if number is None or (kind == "whole" and number.denominator != 1):
                raise InputError(f"{name} needs a {kind} number first, as in {name}(2, x)")
            return int(number) if number.denominator == 1 else number
        # Brackets around one item leave just the item.
        return self.items(name, operand if type(operand) is Items else [operand])

    def items(self, name: str, operands: Sequence[Operand]) -> list[Any]:
        """Return a list among the arguments of a function."""
        constants = self._constants(operands)
        if constants is None:
            raise InputError(f"a list among the arguments of {name} cannot hold a variable")
        return list(map(self.domain, constants))


_ARITHMETIC = {"+": operator.add, "*": operator.mul, "/": operator.truediv}
_CALCULUS = {"diff": "derivative", "integral": "integral", "call": "call", "revert": "revert"}


def _is_past_floats(operand: Operand) -> bool:
    return type(operand) is _RATIONAL and abs(operand) > sys.float_info.max


def _needs_series(what: str) -> InputError:
    return InputError(f"{what} needs a series in a variable, and cannot stand here")


def order_among(settings: Sequence[object]) -> dict[str, Operand]:
    """Return the k of a law, for a function that has an order."""
    has_order = settings and not isinstance(settings[0], list)
    return {"k": mpq(settings[0])} if has_order else {}


def power_refusal(cause: NotInvertibleError) -> NotInvertibleError:
    """Return an error of exp(b*log(a)) in the words of a^b."""
    if isinstance(cause, MissingConstantError):
        reason = f"it needs a constant that the coefficients lack: {cause}"
    elif isinstance(cause, NotRealError):
        reason = "the base is negative, so the power is not real"
    else:
        reason = (
            "the base is 0 or infinite at the point, or the power has an essential singularity "
            "there. Take another point, or a number for the exponent"
        )
    return type(cause)(f"cannot raise to a power whose exponent is no rational number: {reason}")

"""From a formula to its operations in postfix order, without recursion."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import chain, pairwise
from typing import Any, NamedTuple

from gmpy2 import mpq

from .. import limits
from ..errors import ParseError, brief
from .names import ARITIES, FUNCTIONS, FURTHER_FUNCTIONS, PI, Vocabulary, function_called, plain
from .tokens import (
    CLOSING,
    OPENING,
    UNKNOWN_TERMS,
    Formula,
    Token,
    error_at,
    formula_of,
    number_value,
)

# "negate" binds more loosely than ^, so that -x^2 is -(x^2). "euler" is the e^ of e^x.
_PRECEDENCE = {"+": 1, "-": 1, "*": 2, "/": 2, "negate": 3, "euler": 4, "^": 4}
_STARTS_OPERAND = {"number", "name", "function", "euler", *OPENING}


class Step(NamedTuple):
    """An operation on the last `arity` results; or, with arity 0, a name, an `mpq` or ().

    The operation "list" gathers its operands, and pi is the function "pi" of 1.
    """

    arity: int
    value: Any


class Definition(NamedTuple):
    """A formula. Later ones may call it `name`, and it is coordinate number `place`."""

    formula: Formula
    name: str | None
    place: int | None


def as_difference(equation: Formula) -> Formula:
    """Return a - (b) for a = b. A formula without = is equated to 0."""
    text, tokens = equation
    places = [k for k, token in enumerate(tokens) if token.kind == "="]
    if not places:
        return equation
    k, mark = places[0], tokens[places[0]]
    minus, opening = mark._replace(kind="-"), mark._replace(kind="(")
    closing = Token(")", "", tokens[-1].position + len(tokens[-1].text))
    return Formula(text, [*tokens[:k], minus, opening, *tokens[k + 1 :], closing])


def parse(formula: str | Formula, names: Iterable[str]) -> list[Step]:
    """Return the steps of a formula, which may use `names`.

    >>> [str(step.value) for step in parse("2x^3 + Sin[y]", ["x", "y"])]
    ['2', 'x', '3', '^', '*', 'y', 'sin', '+']
    """
    text, given = formula_of(formula)
    end = len(text)
    if given and not isinstance(formula, str):
        end = min(given[-1].position + len(given[-1].text), end)
    tokens = chain(given, [Token("end", "", end)] * 2)
    parser = _Parser(text)
    for token in _Reader(text, Vocabulary(names)).resolve(tokens):
        parser.feed(token)
    return parser.steps


def evaluate(steps: Iterable[Step], values: Mapping[str, Any], apply: Callable[..., Any]) -> Any:
    """Return the value of a formula, where apply(operation, *operands) does each step."""
    results: list[Any] = []
    for arity, value in steps:
        if arity:
            results[-arity:] = [apply(value, *results[-arity:])]
        else:
            results.append(values[value] if isinstance(value, str) else value)
    return results[0]


class _Reader:
    """Settles what each name means, so that the parser sees plain tokens only."""

    def __init__(self, text: str, vocabulary: Vocabulary) -> None:
        self.text = text
        self.vocabulary = vocabulary

    def resolve(self, tokens: Iterator[Token]) -> Iterator[Token]:
        previous = Token("start", "", 0)
        for token, following in pairwise(tokens):
            if token.kind == "name":
                resolved = self._name(token, previous, following)
            elif token.kind == "raised":
                if following.kind in ("^", "raised"):
                    raise error_at(self.text, following.position, "a second power needs brackets")
                resolved = [token._replace(kind="^"), token._replace(kind="number")]
            elif (token.kind, following.kind) == (";", "end") or previous.kind == "euler":
                resolved = []  # the end of a Maple statement, or the ^ of e^x
            else:
                self._refuse_doubtful_exponent(token)
                resolved = [token]
            yield from resolved
            if resolved and not (token.kind == "-" and previous.kind == "^"):
                previous = resolved[-1]
            elif previous.kind == "euler":
                previous = token

    def _refuse_doubtful_exponent(self, token: Token) -> None:
        match = re.search("([eE])([0-9]*)", token.text) if token.kind == "number" else None
        if match and (self.vocabulary.find(match[1]) or self.vocabulary.find(match[0])):
            reason = (
                f"{brief(token.text)} is ambiguous: its {match[1]} may be a name or a power of "
                "ten. Write the product with *, or the power as 10^n"
            )
            raise error_at(self.text, token.position, reason)

    def _name(self, token: Token, previous: Token, following: Token) -> list[Token]:
        def tokens(*pairs: tuple[str, str]) -> list[Token]:
            return [Token(kind, text, token.position) for kind, text in pairs]

        spelling, is_call = token.text, following.kind in OPENING
        name = self.vocabulary.find(spelling)
        if name is None and spelling == "I":
            name = self.vocabulary.find("i")
        if name is not None:
            return tokens(("name", name))
        stem, _, index = spelling.partition("[")
        if function := function_called(stem):
            if index:
                return tokens(("function", function), ("(", ""), ("number", index[:-1]), (")", ""))
            if not is_call:
                reason = f"{stem} needs its argument in brackets, as in {stem}(x)^2"
                raise error_at(self.text, token.position, reason)
            return tokens(("function", function))
        if plain(spelling) in ("e", "E") and following.kind == "^":
            return tokens(("euler", spelling))
        readings = self.vocabulary.readings(spelling, is_call)
        if not readings and is_call and (function := function_called(spelling, is_call)):
            return tokens(("function", function))
        if not readings and plain(spelling) in PI:
            return tokens(("function", "pi"), ("(", ""), ("number", "1"), (")", ""))
        if len(readings) == 1 and previous.kind != "^":
            known = self.vocabulary.names
            return tokens(*(("name" if n in known else "function", n) for n in readings[0]))
        raise error_at(self.text, token.position, self._complaint(spelling, readings, is_call))

    def _complaint(self, spelling: str, readings: list[list[str]], is_call: bool) -> str:
        if readings:
            return f"{brief(spelling)} is ambiguous here. Write its factors with * and brackets"
        if spelling == "O" and is_call:
            return UNKNOWN_TERMS
        known = brief(", ".join(self.vocabulary.names)) or "none"
        if is_call:
            return (
                f"{brief(spelling)} is neither a variable ({known}) "
                f"nor a function ({', '.join(FUNCTIONS + FURTHER_FUNCTIONS)})"
            )
        return f"the name {brief(spelling)} is unknown. The known names are: {known}"


class _Parser:
    """Dijkstra's shunting yard, with products that have no sign."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.steps: list[Step] = []
        self.waiting: list[Token] = []
        #: For each open bracket, how many items a comma has ended in it.
        self.items: list[int] = []
        self.has_operand = False
        self.position = 0

    def feed(self, token: Token) -> None:
        if self.has_operand and token.kind in _STARTS_OPERAND:
            self._multiply(token)
        if self.has_operand:
            self._operator(token)
        else:
            self._operand(token)
        self.position = token.position

    def _error(self, token: Token, reason: str) -> ParseError:
        return error_at(self.text, token.position, reason)

    def _wait(self, token: Token) -> None:
        self.waiting.append(token)
        self.items += [0] * (token.kind in OPENING)
        # A level of brackets holds at most a sum, a product, a sign, a power and a function.
        limits.require(len(self.waiting) // 6, limits.NESTING, "the nesting of a formula")

    def _operand(self, token: Token) -> None:
        if token.kind in ("number", "name"):
            value = number_value(token.text) if token.kind == "number" else token.text
            self.steps.append(Step(0, value))
            self.has_operand = True
        elif token.kind == "-":
            self.steps.append(Step(0, mpq(-1)))
            self._wait(token._replace(kind="negate"))
        elif token.kind in _STARTS_OPERAND:
            self._wait(token)
        elif token.kind in CLOSING and self._is_in_arguments(lists_only=True):
            self._close(token, self.items[-1], is_list=True)
        elif token.kind != "+":
            found = "the formula ends" if token.kind == "end" else f"there is {token.text!r}"
            raise self._error(token, f"a number, a name or a bracket should follow, but {found}")

    def _multiply(self, token: Token) -> None:
        if token.kind == "number" or "\n" in self.text[self.position : token.position]:
            raise self._error(token, "an operator is missing. Write * for a product, ^ for a power")
        if "/" in self._reduce(_PRECEDENCE["*"]):
            reason = (
                "a product without * after a division is ambiguous. "
                "For 1/2x write (1/2)*x or 1/(2*x)"
            )
            raise self._error(token, reason)
        self._wait(token._replace(kind="*"))
        self.has_operand = False

    def _operator(self, token: Token) -> None:
        if token.kind in _PRECEDENCE:
            self._reduce(_PRECEDENCE[token.kind] + (token.kind == "^"))
            self._wait(token)
            self.has_operand = False
        elif token.kind == "!":
            if self.steps[-1] == Step(1, "!") and self.position == token.position - 1:
                raise self._error(token, "!! is ambiguous. Write the product out, or (n!)!")
            self.steps.append(Step(1, "!"))
        elif token.kind == "=":
            raise self._error(token, "a formula was expected here, and not an equation")
        elif token.kind == "end":
            self._reduce(1)
            if self.waiting:
                raise self._error(self.waiting[-1], "this bracket is never closed")
        elif token.kind in CLOSING:
            self._reduce(1)
            count = self.items[-1] + 1 if self.items else 0
            self._close(token, count, is_list=count > 1)
        elif token.kind == "," and self._ends_an_argument():
            self.items[-1] += 1
            self.has_operand = False
        else:
            reason = "one formula was expected here, and a decimal number takes a point"
            raise self._error(token, f"{token.text!r} is out of place: {reason}")

    def _ends_an_argument(self) -> bool:
        self._reduce(1)
        return self._is_in_arguments()

    def _is_in_arguments(self, lists_only: bool = False) -> bool:
        """Tell whether the last bracket holds several arguments, or a list among them."""
        marks = ["(" if t.kind in OPENING else t.text in ARITIES for t in self.waiting[-3:]]
        return marks == [True, "(", "("] or (marks[-2:] == [True, "("] and not lists_only)

    def _close(self, token: Token, count: int, is_list: bool) -> None:
        if not self.waiting or self.waiting.pop().kind != OPENING[CLOSING.index(token.kind)]:
            raise self._error(token, "this bracket closes no bracket of its kind")
        self.items.pop()
        self.has_operand = True
        if self.waiting and self.waiting[-1].kind == "function":
            name = self.waiting.pop().text
            if count != ARITIES.get(name, 1):
                raise self._error(token, f"{name} takes {ARITIES[name]} arguments, not {count}")
            self.steps.append(Step(count, name))
        elif is_list:
            self.steps.append(Step(count, "list" if count else ()))

    def _reduce(self, precedence: int) -> list[str]:
        """Emit the waiting operators that bind at least so tightly, and return them."""
        done = []
        while self.waiting and _PRECEDENCE.get(self.waiting[-1].kind, 0) >= precedence:
            kind = self.waiting.pop().kind
            done.append(kind)
            self.steps.append(
                Step(1, "exp") if kind == "euler" else Step(2, "*" if kind == "negate" else kind)
            )
        return done

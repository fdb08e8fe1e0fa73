"""From a formula to its tree, without recursion."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, pairwise

from .. import limits
from ..errors import ParseError, brief
from .operators import OPERATORS, operator_tree, with_operators
from .signatures import Signatures
from .tokens import (
    CLOSING,
    OPENING,
    STRAY_PRIME,
    Formula,
    Token,
    error_at,
    formula_of,
    number_value,
)
from .tree import Name, Number, Operation, Tree
from .vocabulary import Vocabulary, plain

# a - b is a + ("subtract" b). The sign "negate" binds more loosely than ^, so that -x^2 is
# -(x^2). "euler" is the e^ of e^x.
_PRECEDENCE = {"+": 1, "subtract": 2, "/": 3, "*": 3, "negate": 4, "euler": 5, "^": 5}
_PREFIXES = {"subtract": "negate", "negate": "negate", "euler": "exp"}
_OPENING, _CLOSING = set(OPENING), set(CLOSING)
_STARTS_OPERAND = {"number", "name", "function", "euler", *OPENING}
_STARTS_OPERAND |= {"index", "infinity", "unknown", "primed"}


def parse(
    formula: str | Formula, names: Iterable[str], signatures: Signatures, calls_first: bool = False
) -> Tree:
    """Return the tree of a formula, which may use `names`.

    With `calls_first`, the name of a function before a bracket is that function even if it is
    among the names. That is so in text that we printed, where every product has its *.

    >>> from .signatures import Signature
    >>> tree = parse("2x^3 + Sin[y]", ["x", "y"], Signatures([Signature("sin")]))
    >>> tree.name, [operand.name for operand in tree.operands]
    ('+', ['*', 'sin'])
    """
    return Parser(names, signatures, calls_first).parse(formula)


class Parser:
    """Reads the formulas of one problem. What they have in common becomes one subtree."""

    def __init__(
        self, names: Iterable[str], signatures: Signatures, calls_first: bool = False
    ) -> None:
        self.vocabulary = Vocabulary(names, signatures)
        self.signatures, self.calls_first = signatures, calls_first
        self.named: dict[str, Tree] = {name: Name(name) for name in self.vocabulary.names}
        self.numbers: dict[str, Tree] = {}
        self._operations: dict[tuple[str, tuple[Tree, ...]], Tree] = {}
        for spelling, constant in signatures.constants.items():
            if self.vocabulary.find(spelling) is None:
                self.define(spelling, self.operation(constant, ()))

    def define(self, name: str, tree: Tree) -> None:
        """Let a name stand for a tree in the formulas that follow."""
        self.vocabulary.add(name)
        self.named[name] = tree

    def without_constants(self) -> Vocabulary:
        """Return the names, apart from those that stand for a constant such as pi."""
        constants = self.signatures.constants.values()
        names = [name for name, tree in self.named.items() if not _is_operation(tree, *constants)]
        return Vocabulary(names, self.signatures)

    def parse(self, formula: str | Formula) -> Tree:
        """Return the tree of a formula."""
        text, given = formula_of(formula)
        if isinstance(formula, str):
            given = with_operators(list(given), self.vocabulary.names)
        for token in given:
            if token.kind == "index" and token.text not in self.named:  # for runs such as kx
                self.define(token.text, Name(token.text))
        end = len(text)
        if given and not isinstance(formula, str):
            end = min(given[-1].position + len(given[-1].text), end)
        tokens = chain(given, [Token("end", "", end)] * 2)
        return _Yard(self, text).run(_Words(self, text).resolve(tokens))

    def operation(self, name: str, operands: Sequence[Tree]) -> Tree:
        """Return the one node of this operation."""
        if name == "^" and _is_operation(operands[0], "O"):  # O(x, y)^7 is O(x^7, y^7)
            order, exponent = operands
            name, operands = "O", [self.operation("^", (a, exponent)) for a in order.operands]
        key = name, tuple(operands)
        if name == "O":  # two sets of unknown terms are not the same, and do not cancel
            return Operation(*key)
        if key not in self._operations:
            self._operations[key] = Operation(*key)
        return self._operations[key]


def _is_operation(tree: Tree, *names: str) -> bool:
    return isinstance(tree, Operation) and tree.name in names


class _Words:
    """Settles what each name means, so that the shunting yard sees plain tokens only."""

    def __init__(self, parser: Parser, text: str) -> None:
        self.parser, self.text = parser, text
        self.vocabulary, self.signatures = parser.vocabulary, parser.signatures

    def resolve(self, tokens: Iterator[Token]) -> Iterator[Token]:
        previous = "start"
        for token, following in pairwise(tokens):
            kind = token.kind
            if kind == "name":
                if token.text not in self.vocabulary.names or following.kind in _OPENING:
                    resolved = self._name(token, previous, following)
                    yield from resolved
                    previous = resolved[-1].kind
                    continue
            elif kind == "raised":
                if following.kind in ("^", "raised"):
                    raise error_at(self.text, following.position, "a second power needs brackets")
                yield token._replace(kind="^")
                token = token._replace(kind="number")
            elif previous == "euler" or (kind == ";" and following.kind == "end"):
                previous = kind
                continue  # the ^ of e^x, or the end of a Maple statement
            yield token
            if kind != "-" or previous != "^":
                previous = token.kind

    def _name(self, token: Token, previous: str, following: Token) -> list[Token]:
        def tokens(*pairs: tuple[str, str]) -> list[Token]:
            return [Token(kind, text, token.position) for kind, text in pairs]

        spelling, is_call = token.text, following.kind in _OPENING
        stem, _, index = spelling.partition("[")
        signatures = self.signatures
        function = (
            signatures.called_with_number(stem) if index else signatures.called(stem, is_call)
        )
        name = self.vocabulary.find(spelling)
        if name is None and spelling == "I":
            name = self.vocabulary.find("i")
        if name is not None and not (function and is_call and self.parser.calls_first):
            return tokens(("name", name))
        if function and index and is_call and stem == "log":
            reason = f"in Maple, {spelling} has a base. Write log(x, {index[:-1]})"
            raise error_at(self.text, token.position, reason)
        if function and index:
            return tokens(("function", function), ("(", ""), ("number", index[:-1]), (")", ""))
        if is_call and (function or spelling == "O"):
            return tokens(("function", function or "O"))
        if function:
            reason = f"{stem} needs its argument in brackets, as in {stem}(x)^2"
            raise error_at(self.text, token.position, reason)
        if plain(spelling) in ("e", "E") and following.kind == "^":
            return tokens(("euler", spelling))
        readings = self.vocabulary.readings(spelling, is_call)
        if len(readings) > 1:  # if xpi is a name, xxpi has no factor pi
            readings = self.parser.without_constants().readings(spelling, is_call) or readings
        if len(readings) == 1 and previous != "^":
            *factors, last = [("name", piece) for piece in readings[0]]
            if last[1] not in self.vocabulary.names:
                last = "function", self.signatures.called(last[1], is_call) or ""
            return tokens(*factors, last)
        raise error_at(self.text, token.position, self._complaint(spelling, readings, is_call))

    def _complaint(self, spelling: str, readings: list[list[str]], is_call: bool) -> str:
        if readings:
            return f"{brief(spelling)} is ambiguous here. Write its factors with * and brackets"
        names = [name for name in self.vocabulary.names if name not in self.signatures.constants]
        known = brief(", ".join(names)) or "none"
        if is_call:
            called = [s for s in self.signatures.all if any(s.arities)]
            functions = ", ".join(s.name for s in called if not s.is_auxiliary)
            return f"{brief(spelling)} is neither a variable ({known}) nor a function ({functions})"
        return f"the name {brief(spelling)} is unknown. The known names are: {known}"


class _Yard:
    """Dijkstra's shunting yard, with products that have no sign."""

    def __init__(self, parser: Parser, text: str) -> None:
        self.parser, self.text = parser, text
        self.trees: list[Tree] = []
        #: The operators, functions and brackets that are not finished, each with the place in
        #: `trees` of its first operand.
        self.waiting: list[tuple[str, Token, int]] = []
        self.last = Token("start", "", 0)
        #: From a bracket to the factor before it, which may have been meant as a function.
        self.heads: dict[Token, Token] = {}

    def run(self, tokens: Iterable[Token]) -> Tree:
        has_operand = False
        for token in tokens:
            if has_operand and token.kind in _STARTS_OPERAND:
                self._multiply(token)
                has_operand = False
            has_operand = self._operator(token) if has_operand else self._operand(token)
            self.last = token
        return self.trees[0]

    def _error(self, token: Token, reason: str) -> ParseError:
        return error_at(self.text, token.position, reason)

    def _wait(self, kind: str, token: Token) -> None:
        self.waiting.append((kind, token, len(self.trees)))
        # A level of brackets holds at most a sum, a product, two signs, a power and a function.
        limits.require(len(self.waiting) // 7, limits.NESTING, "the nesting of a formula")

    def _operand(self, token: Token) -> bool:
        """Take a token where an operand is due, and tell whether that is complete."""
        kind = token.kind
        if kind == "name":
            self.trees.append(self.parser.named[token.text])
        elif kind == "index":
            self.trees.append(Name(token.text))
        elif kind == "infinity":
            self.trees.append(self.parser.operation("inf", ()))
        elif kind == "primed":
            self.trees.append(self._unknown(token))
        elif kind == "number":
            self.trees.append(self.parser.numbers.get(token.text) or self._number(token))
        elif kind in _CLOSING and self.last.kind in _OPENING and self._is_in_arguments(2):
            self._close(token)
        elif kind == ")" and self.last.kind == "," and self._is_in_arguments(2):
            self._close(token)  # Python's tuple of one
        elif kind == "-" or kind in _STARTS_OPERAND:
            self._wait("negate" if kind == "-" else kind, token)
            return False
        elif kind == "+":
            return False
        else:
            found = "the formula ends" if kind == "end" else f"there is {token.text!r}"
            raise self._error(token, f"a number, a name or a bracket should follow, but {found}")
        return True

    def _unknown(self, token: Token) -> Tree:
        """Return an unknown function, or the derivative that its primes make of it."""
        name = token.text.rstrip("'")
        tree = self.parser.named[name]
        for _ in token.text[len(name) :]:
            tree = self.parser.operation("prime", (tree,))
        return tree

    def _number(self, token: Token) -> Tree:
        match, known = re.search("([eE])([0-9]*)", token.text), self.parser.vocabulary
        if match and (known.find(match[1]) or known.find(match[0])):
            reason = (
                f"{brief(token.text)} is ambiguous: its {match[1]} may be a name or a power of "
                "ten. Write the product with *, or the power as 10^n"
            )
            raise self._error(token, reason)
        return self.parser.numbers.setdefault(token.text, Number(number_value(token.text)))

    def _multiply(self, token: Token) -> None:
        if token.kind == "number" or "\n" in self.text[self.last.position : token.position]:
            raise self._error(token, "an operator is missing. Write * for a product, ^ for a power")
        self._reduce(_PRECEDENCE["negate"])
        if self.waiting and self.waiting[-1][0] == "/":
            reason = (
                "a product without * after a division is ambiguous. "
                "For 1/2x write (1/2)*x or 1/(2*x)"
            )
            raise self._error(token, reason)
        if self.last.kind == "name" and token.kind in _OPENING:
            self.heads[token] = self.last
        self._join("*", token)

    def _join(self, kind: str, token: Token) -> None:
        """Begin an operation on the last operand, or go on with the sum or product it is in."""
        if kind != "^":
            goes_on = kind if kind in ("+", "*") else None
            self._reduce(_PRECEDENCE[kind], goes_on)
            if self.waiting and self.waiting[-1][0] == goes_on:
                return
        self.waiting.append((kind, token, len(self.trees) - 1))

    def _operator(self, token: Token) -> bool:
        """Take a token that follows an operand, and tell whether there still is one."""
        kind = token.kind
        if kind in _PRECEDENCE:
            self._join(kind, token)
            return False
        if kind == "-":
            self._join("+", token)
            self._wait("subtract", token)
            return False
        if kind == "!":
            if self.last.kind == "!" and self.last.position == token.position - 1:
                raise self._error(token, "!! is ambiguous. Write the product out, or (n!)!")
            self._apply("factorial", len(self.trees) - 1)
            return True
        if kind == "prime" and not (self.waiting and self.waiting[-1][0] in ("^", "euler")):
            self._apply("prime", len(self.trees) - 1)
            return True
        if kind in ("'", "prime"):
            raise self._error(token, STRAY_PRIME)
        if kind == "=":
            raise self._error(token, "a formula was expected here, and not an equation")
        self._reduce(_PRECEDENCE["+"])
        if kind in _CLOSING:
            self._close(token)
        elif kind == "," and (self._is_in_arguments(1) or self._is_in_arguments(2)):
            return False
        elif kind == "," and self.waiting and self.waiting[-1][1] in self.heads:
            head = self.heads[self.waiting[-1][1]]
            reason = "and a product has no comma in its bracket. A decimal number takes a point"
            raise self._error(token, f"{brief(head.text)} is no function that is known, {reason}")
        elif kind != "end":
            reason = "one formula was expected here, and a decimal number takes a point"
            raise self._error(token, f"{token.text!r} is out of place: {reason}")
        elif self.waiting and self.waiting[-1][1].text == "<":
            reason = "a comparison has no series, and as a bracket this < is never closed"
            raise self._error(self.waiting[-1][1], reason)
        elif self.waiting:
            raise self._error(self.waiting[-1][1], "this bracket is never closed")
        return True

    def _function(self, depth: int) -> str | None:
        """Return the function that waits at this depth, if one does."""
        is_there = len(self.waiting) >= depth and self.waiting[-depth][0] == "function"
        return self.waiting[-depth][1].text if is_there else None

    def _is_in_arguments(self, depth: int) -> bool:
        """Tell whether the last brackets, so many of them, follow a function.

        One holds its arguments, and a second a list among them.
        """
        if depth == 1 and len(self.waiting) > 1 and self.waiting[-2][0] == "unknown":
            return True
        name = self._function(depth + 1)
        if name is None or self.waiting[-1][0] not in _OPENING:
            return False
        return depth == 1 or name == "O" or max(self._arities(name)) > 1

    def _arities(self, function: str) -> tuple[int, ...]:
        signature = self.parser.signatures.find(function)
        assert signature is not None
        return signature.arities

    def _close(self, token: Token) -> None:
        if not self.waiting or self.waiting[-1][0] != OPENING[CLOSING.index(token.kind)]:
            raise self._error(token, "this bracket closes no bracket of its kind")
        start = self.waiting.pop()[2]
        count = len(self.trees) - start
        if self.waiting and self.waiting[-1][0] == "unknown":
            unknown = self.waiting.pop()[1]
            if unknown.text:  # else the function is the first item in the bracket
                self.trees.insert(start, self._unknown(unknown))
            self._apply("call", start)
            return
        function = self._function(1)
        if function is None:
            if count != 1:
                self._apply("list", start)
            return
        name = self.waiting.pop()[1]
        if function in OPERATORS and count in self._arities(function):
            try:
                self.trees[start:] = [operator_tree(function, self.trees[start:])]
            except ParseError as error:
                raise self._error(name, str(error)) from None
            return
        if function == "O":
            self.trees[start:] = self._orders(name, self.trees[start:])
        elif count not in self._arities(function):
            expected = " or ".join(map(str, self._arities(function)))
            raise self._error(name, f"{function} takes {expected} argument(s), not {count}")
        else:
            self._refuse_misreading(name, count)
        self._apply(function, start)

    def _refuse_misreading(self, name: Token, count: int) -> None:
        signature = self.parser.signatures.find(name.text)
        for start, arity, reason in signature.misreadings if signature else ():
            written = re.compile(rf"\w*{start[:-1]}\s*{re.escape(start[-1])}")
            if count == arity and written.match(self.text, name.position):
                raise self._error(name, reason)

    def _orders(self, name: Token, arguments: list[Tree]) -> list[Tree]:
        """Return the arguments of O that give its degree. SymPy adds the variables and points."""
        first, *others = arguments
        if any(isinstance(tree, Number) for tree in others):
            raise self._error(name, "O takes no point. Write O(x - 1)^3, or O(1/x)^3 at infinity")
        others = [tree for tree in others if not _is_operation(tree, "list")]
        is_sum_of_monomials = _is_operation(first, "+") and all(
            _is_operation(term, "*", "^") for term in first.operands
        )
        if is_sum_of_monomials and all(isinstance(tree, Name) for tree in others):
            return list(first.operands)
        return [first, *others]

    def _apply(self, name: str, start: int) -> None:
        self.trees[start:] = [self.parser.operation(name, self.trees[start:])]

    def _reduce(self, precedence: int, goes_on: str | None = None) -> None:
        """Finish the waiting operators that bind at least so tightly, up to one that goes on."""
        waiting = self.waiting
        while waiting:
            kind, _, start = waiting[-1]
            if kind == goes_on or _PRECEDENCE.get(kind, 0) < precedence:
                return
            waiting.pop()
            self._apply(_PREFIXES.get(kind, kind), start)

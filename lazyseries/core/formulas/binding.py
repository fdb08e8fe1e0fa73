"""From the syntax of a formula to its tree: each name is bound to what it means.

What looked like one operand may now turn out to be several factors: xy, or k(1 + x). A power or a
sign then takes only the factor next to it, so xy^2 is x*y^2, and 2^k(1 + x) is 2^k*(1 + x).
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from ..errors import ParseError, brief
from ..resources import without_collector
from .operators import OPERATORS, operator_tree
from .parser import MISSING_OPERATOR, ONE_FORMULA, OPERAND_DUE, formula_of
from .signatures import Signatures
from .syntax import Formula, Syntax
from .tokens import number_value
from .tree import Name, Number, Operation, Tree
from .vocabulary import Vocabulary, plain

STRAY_PRIME = "only a name may have a prime. For a derivative, write diff"
EMPTY_BRACKET = f"{OPERAND_DUE}, but this bracket is empty"
_OUT_OF_PLACE = {
    "=": "a formula was expected here, and not an equation",
    "..": "a range may stand only as in sum(x^k, k = 1..10)",
    "'": STRAY_PRIME,
}


def parse(
    text: str, names: Iterable[str], signatures: Signatures, calls_first: bool = False
) -> Tree:
    """Return the tree of a plain formula, which may use `names`.

    With `calls_first`, the name of a function before a bracket is that function even if it is
    among the names. That is so in text that we printed, where every product has its *.

    >>> from .signatures import Signature
    >>> tree = parse("2x^3 + Sin[y]", ["x", "y"], Signatures([Signature("sin")]))
    >>> tree.name, [operand.name for operand in tree.operands]
    ('+', ['*', 'sin'])
    """
    binder = Binder(names, signatures, calls_first)
    return without_collector(lambda: binder.tree(formula_of(text, binder.vocabulary.names)))


class Binder:
    """Makes the trees of one problem. What they have in common becomes one subtree."""

    def __init__(
        self, names: Iterable[str], signatures: Signatures, calls_first: bool = False
    ) -> None:
        self.vocabulary = Vocabulary(names, signatures)
        self.signatures, self.calls_first = signatures, calls_first
        self.named: dict[str, Tree] = {name: Name(name) for name in self.vocabulary.names}
        self._numbers: dict[str, Tree] = {}
        self._operations: dict[tuple[str, tuple[Tree, ...]], Tree] = {}
        #: The factors of each operator of the formula that is being read.
        self._values: dict[Syntax, list[Tree]] = {}
        for spelling, constant in signatures.constants.items():
            if self.vocabulary.find(spelling) is None:
                self.define(spelling, self.operation(constant, ()))

    def define(self, name: str, tree: Tree) -> None:
        """Let a name stand for a tree in the formulas that follow."""
        self.vocabulary.add(name)
        self.named[name] = tree

    def tree(self, formula: Formula) -> Tree:
        """Return the tree of a formula."""
        for index in sorted(formula.indices - self.named.keys()):  # for runs such as kx
            self.define(index, Name(index))
        values = self._values = {}
        for node in formula.nodes:
            # What a name or a list means depends on where it stands, so that waits for its parent.
            if node.operands and (node.kind != "bracket" or len(node.operands) == 1):
                values[node] = self._value(node)
        return self._product(formula.syntax)

    def operation(self, name: str, operands: Sequence[Tree]) -> Tree:
        """Return the one node of this operation."""
        if name == "^" and _is_operation(operands[0], "O"):  # O(x, y)^7 is O(x^7, y^7)
            order, exponent = operands
            name, operands = "O", [self.operation("^", (a, exponent)) for a in order.operands]
        key = name, tuple(operands)
        if name == "O":  # two sets of unknown terms are not the same, and do not cancel
            return Operation(*key)
        found = self._operations.get(key)
        return found or self._operations.setdefault(key, Operation(*key))

    def _value(self, node: Syntax) -> list[Tree]:
        kind, operands = node.kind, node.operands
        if kind == "^":
            return self._power(*operands)
        if kind == "*" or kind == "beside":
            factors = [factor for operand in operands for factor in self._factors(operand)]
            return [self.operation("*", factors)] if kind == "*" else factors
        if kind == "+":
            return [self.operation("+", list(map(self._product, operands)))]
        if kind == "subtract":
            return [self.operation("negate", [self._product(operands[0])])]
        if kind == "/":
            if len(divisor := self._factors(operands[1])) > 1:
                if re.match("d[a-z]", operands[1].written()) and "d" in operands[0].written():
                    raise node.error("a derivative is not read in this form. Write diff(f, x)")
                raise operands[1].error(
                    "a product without * after a division is ambiguous. "
                    "For 1/2x write (1/2)*x or 1/(2*x)"
                )
            return [self.operation("/", [self._product(operands[0]), *divisor])]
        if kind == "bracket":
            return [self._product(operands[0])]
        if kind == "call":
            return self._call(node)
        if kind == "negate":
            first, *others = self._factors(operands[0])
            return [self.operation("negate", [first]), *others]
        if kind == "!" or kind == "prime":
            *others, last = self._factors(operands[0])
            return [*others, self.operation("factorial" if kind == "!" else kind, [last])]
        if kind == "applied":  # an unknown function, or its derivative, at its arguments
            parts = operands[0], *operands[1].operands
            return [self.operation("call", list(map(self._product, parts)))]
        raise node.error(_OUT_OF_PLACE.get(kind, "a formula was expected here"))

    def _factors(self, node: Syntax) -> list[Tree]:
        kind = node.kind
        if kind == "name":
            tree = self.named.get(node.text)
            return [tree] if tree else self._spelled(node)
        if kind == "number":
            return [self._numbers.get(node.text) or self._number(node)]
        if node in self._values:
            return self._values[node]
        if kind == "index":
            return [Name(node.text)]
        if kind == "infinity":
            return [self.operation("inf", ())]
        if not node.operands:
            raise node.error(EMPTY_BRACKET)
        raise node.error(f"this is a list, but {ONE_FORMULA}")

    def _product(self, node: Syntax) -> Tree:
        factors = self._factors(node)
        return factors[0] if len(factors) == 1 else self.operation("*", factors)

    def _number(self, token: Syntax) -> Tree:
        match, known = re.search("([eE])([0-9]*)", token.text), self.vocabulary
        if match and (known.find(match[1]) or known.find(match[0])):
            raise token.error(
                f"{brief(token.written())} is ambiguous: its {match[1]} may be a name or a power "
                "of ten. Write the product with *, or the power as 10^n"
            )
        return self._numbers.setdefault(token.text, Number(number_value(token.text)))

    def _power(self, base: Syntax, exponent: Syntax) -> list[Tree]:
        first, *after = self._factors(exponent)
        if after:
            self._refuse_run(exponent)
        if base.kind == "name" and plain(base.text) in ("e", "E") and not self._find(base):
            return [self.operation("exp", [first]), *after]
        *before, last = self._factors(base)
        return [*before, self.operation("^", (last, first)), *after]

    def _refuse_run(self, exponent: Syntax) -> None:
        """Refuse x^ab, in which the exponent may be a or a*b."""
        name = exponent
        while name.operands and name.kind != "bracket":
            name = name.operands[0]
        is_word = name.kind == "name" and not self._find(name)
        if is_word and not self.signatures.called(name.text, is_call=True):
            raise name.error(_ambiguous(name))

    def _find(self, token: Syntax) -> str | None:
        """Return the one name that a token spells."""
        name = self.vocabulary.find(token.text)
        return self.vocabulary.find("i") if name is None and token.text == "I" else name

    def _spelled(self, token: Syntax) -> list[Tree]:
        """Return the factors of a name without a bracket: another spelling, Zeta[3], or a run."""
        if name := self._find(token):
            return [self.named[name]]
        stem, _, index = token.text.partition("[")
        if index and (function := self.signatures.called_with_number(stem)):
            number = token.token("number", index[:-1])
            return [self._function(function, token.call(stem, number))]
        if self.signatures.called(stem):
            raise token.error(f"{stem} needs its argument in brackets, as in {stem}(x)^2")
        return [self.named[piece] for piece in self._cut(token, is_call=False)]

    def _call(self, call: Syntax) -> list[Tree]:
        head, bracket = call.operands
        if head.kind != "name":
            factors = self._factors(head)
        elif re.fullmatch(r"log\[\d+\]", head.text) and not self._find(head):
            raise head.error(f"in Maple, {head.text} has a base. Write log(x, {head.text[4:-1]})")
        else:
            function = self.signatures.called(head.text, is_call=True)
            if (function or head.text == "O") and (self.calls_first or not self._find(head)):
                return [self._function(function or "O", call)]
            if self._find(head) or "[" in head.text:
                factors = self._spelled(head)
            else:
                pieces = self._cut(head, is_call=True)
                factors = [self.named[piece] for piece in pieces if piece in self.named]
                if function := self.signatures.called(pieces[-1], pieces[-1] not in self.named):
                    return [*factors, self._function(function, call)]
        if "\n" in head.gap(bracket) and not head.operands:
            raise bracket.error(MISSING_OPERATOR)
        if len(bracket.operands) > 1:
            raise head.error(
                f"{brief(head.written())} is no function that is known, and a product has no comma "
                "in its bracket. A decimal number takes a point"
            )
        return [*factors, self._product(bracket)]

    def _cut(self, token: Syntax, is_call: bool) -> list[str]:
        """Return the names in a run such as xy. Before a bracket, a function may end it."""
        readings = self.vocabulary.readings(token.text, is_call)
        if len(readings) > 1:  # if xpi is a name, xxpi has no factor pi
            constants = self.signatures.constants.values()
            names = [name for name, a in self.named.items() if not _is_operation(a, *constants)]
            readings = Vocabulary(names, self.signatures).readings(token.text, is_call) or readings
        if len(readings) == 1:
            return readings[0]
        if readings:
            raise token.error(_ambiguous(token))
        names = [name for name in self.vocabulary.names if name not in self.signatures.constants]
        known, spelling = brief(", ".join(names)) or "none", brief(token.text)
        if not is_call:
            raise token.error(f"the name {spelling} is unknown. The known names are: {known}")
        called = [s.name for s in self.signatures.all if any(s.arities) and not s.is_auxiliary]
        functions = f"a function ({', '.join(called)})"
        raise token.error(f"{spelling} is neither a variable ({known}) nor {functions}")

    def _function(self, name: str, call: Syntax) -> Tree:
        head, bracket = call.operands
        items, signature = bracket.operands, self.signatures.find(name)
        if not items:
            raise bracket.error(EMPTY_BRACKET)
        if signature is None:
            return self._order(head, list(map(self._argument, items)))
        if len(items) not in signature.arities:
            expected = " or ".join(map(str, signature.arities))
            raise head.error(f"{name} takes {expected} argument(s), not {len(items)}")
        for start, arity, reason in signature.misreadings:
            if len(items) == arity and (head.text + bracket.text).endswith(start):
                raise head.error(reason)
        read = self._argument if max(signature.arities) > 1 else self._product
        arguments = list(map(read, items))
        if name not in OPERATORS:
            return self.operation(name, arguments)
        try:
            return operator_tree(name, arguments)
        except ParseError as error:
            raise head.error(str(error)) from None

    def _argument(self, node: Syntax) -> Tree:
        """Return an argument that may be a list."""
        if node.kind == "bracket" and len(node.operands) != 1:
            return self.operation("list", list(map(self._product, node.operands)))
        return self._product(node)

    def _order(self, head: Syntax, arguments: list[Tree]) -> Tree:
        """Return O of the arguments that give its degree. SymPy adds the variables and points."""
        first, *others = arguments
        if any(isinstance(tree, Number) for tree in others):
            raise head.error("O takes no point. Write O(x - 1)^3, or O(1/x)^3 at infinity")
        others = [tree for tree in others if not _is_operation(tree, "list")]
        is_sum_of_monomials = _is_operation(first, "+") and all(
            _is_operation(term, "*", "^") for term in first.operands
        )
        if is_sum_of_monomials and all(isinstance(tree, Name) for tree in others):
            return self.operation("O", first.operands)
        return self.operation("O", [first, *others])


def _is_operation(tree: Tree, *names: str) -> bool:
    return isinstance(tree, Operation) and tree.name in names


def _ambiguous(run: Syntax) -> str:
    return f"{brief(run.text)} is ambiguous here. Write its factors with * and brackets"

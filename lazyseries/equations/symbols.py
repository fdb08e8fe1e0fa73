"""Components that hold coefficients not yet known, and what equations say of those."""

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from ..core.domains.base_ring import BaseRing
from ..core.domains.domain import Element
from ..core.polynomials.kernels.kernel import ZERO, Component, Kernel


class Symbol(NamedTuple):
    """The coefficient of one monomial in one unknown."""

    degree: int
    unknown: int
    key: int


#: A product of symbols, sorted. The empty one is 1.
Word: TypeAlias = tuple[Symbol, ...]
#: A polynomial in symbols. As an equation, it is 0.
SymbolPolynomial: TypeAlias = dict[Word, Element]


class Open:
    """The sum of word * component, with at least one symbol in it."""

    __slots__ = ("parts",)

    def __init__(self, parts: dict[Word, Component]) -> None:
        self.parts = parts


def parts_of(value: Component | Open) -> dict[Word, Component]:
    """Return any value as components by word."""
    if type(value) is Open:
        return value.parts
    return {(): value} if value else {}


def has_symbols(words: Iterable[Word]) -> bool:
    """Tell whether a polynomial in symbols is more than a constant."""
    return any(words)


def from_parts(parts: dict[Word, Component]) -> Component | Open:
    """Undo `parts_of`. Zeros are allowed."""
    nonzero = {word: part for word, part in parts.items() if part}
    return Open(nonzero) if has_symbols(nonzero) else nonzero.get((), ZERO)


def times(a: Word, b: Word) -> Word:
    """Return the product of two words."""
    return tuple(sorted(a + b)) if a and b else a or b


def sum_of_products(
    kernel: Kernel,
    pairs: Iterable[tuple[Component | Open, Component | Open]],
    are_weights: bool = False,
) -> Component | Open:
    """Return the sum of x*y. With `are_weights`, each x has degree 0."""
    groups: dict[Word, tuple[list[Component], list[Component]]] = {}
    for x, y in pairs:
        right = parts_of(y).items()
        for a, left_part in parts_of(x).items():
            for b, right_part in right:
                xs, ys = groups.setdefault(times(a, b), ([], []))
                xs.append(left_part)
                ys.append(right_part)
    dot = kernel.combine if are_weights else kernel.dot
    return from_parts({word: dot(*group) for word, group in groups.items()})


def rows_of(kernel: Kernel, value: Component | Open) -> dict[int, SymbolPolynomial]:
    """Return the coefficient of each monomial."""
    rows: dict[int, SymbolPolynomial] = {}
    for word, part in parts_of(value).items():
        for key, c in kernel.terms(part).items():
            rows.setdefault(key, {})[word] = c
    return rows


class Knowledge:
    """Symbols in terms of others, by sparse elimination. Each entry is true once it is made."""

    def __init__(self, domain: BaseRing) -> None:
        self.domain = domain
        self.values: dict[Symbol, SymbolPolynomial] = {}
        #: The symbols whose values hold others, oldest first.
        self._open: dict[Symbol, None] = {}

    def reduced(self, row: SymbolPolynomial) -> SymbolPolynomial:
        """Return a row without the symbols that have values."""
        domain, values = self.domain, self.values
        result: SymbolPolynomial = {}
        while row:
            pending: SymbolPolynomial = {}
            for word, c in row.items():
                k = next((k for k, symbol in enumerate(word) if symbol in values), None)
                if k is None:
                    result[word] = result[word] + c if word in result else c
                    continue
                for other, d in values[word[k]].items():
                    new = times(word[:k] + word[k + 1 :], other)
                    pending[new] = pending[new] + c * d if new in pending else c * d
            row = pending
        normal = ((word, domain.convert(c)) for word, c in result.items())
        return {word: c for word, c in normal if not domain.vanishes(c)}

    def put_in(self, kernel: Kernel, value: Open) -> Component | Open:
        """Return a component without the symbols that have values."""
        one = self.domain.convert(1)
        if not any(symbol in self.values for word in value.parts for symbol in word):
            return value
        rows = ((self.reduced({word: one}), part) for word, part in value.parts.items())
        pairs = [
            (from_parts({w: kernel.constant(c) for w, c in row.items()}), part)
            for row, part in rows
        ]
        return sum_of_products(kernel, pairs, are_weights=True)

    def solve(self, row: SymbolPolynomial, symbol: Symbol) -> bool:
        """Take the value of a symbol from a reduced row, if it is alone in the one word it has."""
        slope, domain = row.get((symbol,)), self.domain
        rest = {word: c for word, c in row.items() if word != (symbol,)}
        if slope is None or any(symbol in word for word in rest):
            return False
        try:
            value = {word: domain.divide(domain.convert(-1 * c), slope) for word, c in rest.items()}
            domain.divide(slope, slope)  # a zero divisor would leave a choice
        except ArithmeticError:
            return False
        if has_symbols(value):
            self._open[symbol] = None
        self.values[symbol] = value
        return True

    def settle(self) -> None:
        """Put the newer values into the older ones."""
        for symbol in reversed(list(self._open)):
            if symbol in self.values:
                self.values[symbol] = self.reduced(self.values[symbol])
            if not has_symbols(self.values.get(symbol, ())):
                del self._open[symbol]

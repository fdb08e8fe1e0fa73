"""Names that remember the SymPy symbols that they came from.

A ring knows its variables and parameters by name. Such a name is a string that also holds the
symbol, so the symbol goes wherever the name does, and takes no part in equality or in a pickle.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Set
from typing import Any

from .. import extras
from ..errors import InputError, brief
from ..extras import is_sympy, sympy
from ..formulas.variable_names import read_names
from .base_ring import BaseRing
from .conditions import Conditions


class SymbolName(str):
    """The name of a symbol."""

    symbol: Any

    def __new__(cls, symbol: Any) -> SymbolName:
        name = super().__new__(cls, str(symbol))
        name.symbol = symbol
        return name

    @property
    def is_plain(self) -> bool:
        """Whether the name alone gives the same symbol."""
        return bool(self.symbol == symbol_of(str(self)))

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        return str, (str(self),)

    def __deepcopy__(self, memo: object) -> SymbolName:
        return self


def symbol_of(name: str) -> Any:
    """Return the user's symbol of that name, or else a plain one."""
    if isinstance(name, SymbolName):
        return name.symbol
    return extras.require("sympy", "to_sympy()").Symbol(name)


def read_symbols(names: Any, role: str = "variable") -> tuple[str, ...]:
    """Return `read_names`, where the name of a symbol remembers it."""
    if _is_symbol(names):
        names = [names]
    if isinstance(names, Iterable) and not isinstance(names, str | Set):
        names = [SymbolName(name) if _is_symbol(name) else name for name in names]
        require_distinct(names)
    return read_names(names, role)


def _is_symbol(value: Any) -> bool:
    return is_sympy(value) and value.is_Symbol


def symbols_in(value: Any) -> Iterator[SymbolName]:
    """Yield the free symbols in expressions, names, and lists and dicts of these.

    The variable of a derivative counts, though SymPy leaves it out if the function lacks it.
    """
    if isinstance(value, SymbolName):
        yield value
    elif is_sympy(value) or extras.is_instance(value, "sympy", "MatrixBase"):
        found = set(value.free_symbols)
        for part in value.atoms(sympy.Derivative):
            found |= sympy.Tuple(*part.args[1:]).free_symbols - part.free_symbols
        yield from sorted(map(SymbolName, found))
    elif isinstance(value, list | tuple | Mapping):
        for item in value.items() if isinstance(value, Mapping) else value:
            yield from symbols_in(item)


def require_distinct(names: Iterable[object]) -> None:
    """Raise unless the symbols among some names can be told apart by name, and commute."""
    symbols: dict[str, Any] = {}
    for name in names:
        if isinstance(name, SymbolName) and symbols.setdefault(name, name.symbol) != name.symbol:
            raise InputError(
                f"two different symbols have the name {brief(name)}: "
                f"{brief(sympy.srepr(symbols[name]), 100)} and "
                f"{brief(sympy.srepr(name.symbol), 100)}. If they are meant to be one, use the "
                "same symbol in both places, and else give one of them another name."
            )
    ordered = [name for name, symbol in symbols.items() if symbol.is_commutative is False]
    if len(ordered) > 1:
        raise InputError(
            f"the symbols {brief(ordered[0])} and {brief(ordered[1])} do not commute, but those of "
            "a series do. Make them without commutative=False."
        )


def with_symbols(names: Iterable[str], others: Iterable[str]) -> tuple[str, ...]:
    """Return names that have the symbols of their namesakes among the others, where those do."""
    known: dict[str, str] = {name: name for name in others if isinstance(name, SymbolName)}
    return tuple(known.get(name, name) for name in names)


def shared_symbols(names: Iterable[str]) -> list[str]:
    """Return one symbol for each name that has any. If it has several, that is the plain one."""
    shared: dict[str, SymbolName] = {}
    for name in names:
        if isinstance(name, SymbolName) and shared.setdefault(name, name).symbol != name.symbol:
            shared[name] = SymbolName(symbol_of(str(name)))
    return list(shared.values())


def require_consistent(conditions: Conditions, domain: BaseRing) -> None:
    """Raise if the assumptions of the user's symbols rule out what a result rests on."""
    if not any(isinstance(name, SymbolName) for name in domain.names):
        return
    for condition in conditions:
        if condition.relation in ("> 0", ">= 0", "is not negative", "is real"):
            value = domain.to_sympy(condition.value)
            is_negative = value.is_nonpositive and condition.relation != "is real"
            is_complex = value.is_real is False and condition.relation != "is not negative"
            if is_negative or is_complex:
                raise InputError(
                    f"the result rests on the condition {brief(condition, 200)}, which the "
                    "assumptions of the symbols rule out. Write the formula in positive "
                    "symbols, as with -b for a negative a."
                )


def have_same_symbols(names: Iterable[str], others: Iterable[str]) -> bool:
    """Tell whether equal names remember the same."""
    pairs = zip(names, others, strict=True)
    return all(getattr(a, "symbol", None) == getattr(b, "symbol", None) for a, b in pairs)

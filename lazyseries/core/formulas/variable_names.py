"""The names that a user may give to variables and parameters: none that a function reserves."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import TypeAlias

from ..errors import InputError, brief_repr
from .functions.table import SIGNATURES
from .tokens import NAME

#: "x, y", or a list of names or of SymPy's symbols.
Names: TypeAlias = str | Iterable[object]


def is_name(text: str) -> bool:
    """Tell whether a text can be the name of a variable."""
    # A capital is enough to set a name apart, so Exp and LN may be variables.
    is_reserved = text.isascii() and text.islower() and SIGNATURES.called(text)
    is_plain = text.isascii() and text.isalnum() and text[0].isalpha()  # NAME is slow to compile
    return (is_plain or re.fullmatch(NAME, text) is not None) and not is_reserved


def _is_symbol(value: object) -> bool:
    return getattr(value, "is_Symbol", False) is True


def read_unknowns(names: object) -> tuple[str, ...]:
    """Return the names of unknowns, which may be given as functions, as in "y(x)"."""

    def name_of(value: object) -> object:
        if isinstance(value, str):
            return re.sub(r"\([\w, ]*\)", "", value)
        is_function = getattr(value, "is_Function", False) is True
        return getattr(value, "name", value) if is_function else value

    given = list(map(name_of, names)) if isinstance(names, list | tuple) else name_of(names)
    return read_names(given, "unknown")


def read_names(names: object, role: str = "variable") -> tuple[str, ...]:
    """Return the names in "x, y" or in a list, checked. SymPy's symbols count as names."""
    if isinstance(names, str):
        names = re.findall(r"[^,\s]+", names)
    elif _is_symbol(names):
        names = [names]
    if not isinstance(names, Iterable) or isinstance(names, set | frozenset):
        raise TypeError(f'{role}s are given as "x, y" or a list, not as {type(names).__name__}')
    result = tuple(str(name) if _is_symbol(name) else name for name in names)
    one = f"an {role}" if role[0] in "aeiou" else f"a {role}"
    for name in result:
        if not isinstance(name, str):
            raise TypeError(f"the name of {one} is a string, not {type(name).__name__}")
        if not is_name(name):
            raise InputError(
                f"{brief_repr(name)} cannot name {one}. Use a letter followed by letters, "
                "digits or _, and not the name of a function."
            )
    if repeated := [name for name, count in Counter(result).items() if count > 1]:
        raise InputError(f"the {role} {repeated[0]} is named twice. Give each its own name.")
    return result

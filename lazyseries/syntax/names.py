"""The names in a formula: functions, variables, their other spellings, and runs such as xy."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from typing import Any

from ..errors import InputError, brief
from .tokens import NAME, OPENING, Formula, Token, formula_of

FUNCTIONS = (
    *("exp", "log", "sqrt", "sin", "cos", "tan", "asin", "atan"),
    *("sinh", "cosh", "tanh", "asinh", "atanh"),
)
#: These may name variables too, and are functions only where they are called.
FURTHER_FUNCTIONS = (
    *("cot", "coth", "sec", "csc", "sech", "csch", "acos", "erf", "polylog", "hypergeometric"),
)
#: The number of arguments, where it is not 1.
ARITIES = {"polylog": 2, "hypergeometric": 3}
_FUNCTION_SPELLINGS = {
    **{name: name for name in FUNCTIONS},
    **{prefix + name[1:]: name for name in FUNCTIONS if name[0] == "a" for prefix in ("arc", "ar")},
    **{"ln": "log", "√": "sqrt"},
}
_FURTHER_SPELLINGS = {
    **{name: name for name in FURTHER_FUNCTIONS},
    **{"arccos": "acos", "cotan": "cot", "cosec": "csc"},
    **dict.fromkeys(["hyper", "hypergeom", "hypergeometricpfq"], "hypergeometric"),
}
#: The spellings of the constant, where none of them is declared as a name.
PI = ("pi", "Pi", "π")
GREEK = dict(
    zip(
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
        re.findall(
            r"\w+",
            "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma "
            "tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega",
        ),
        strict=True,
    )
)
_SPELL_GREEK = str.maketrans(GREEK)
_LONGEST_RUN = 200


def is_name(text: str) -> bool:
    """Tell whether `text` can be the name of a variable."""
    return re.fullmatch(NAME, text) is not None and text not in _FUNCTION_SPELLINGS


def read_names(names: str | Iterable[Any], role: str = "variable") -> tuple[str, ...]:
    """Return the names in "x, y" or in a list, checked. SymPy's symbols count as names."""
    if isinstance(names, str):
        names = re.findall(r"[^,\s]+", names)
    elif getattr(names, "is_Symbol", False) is True:
        names = [names]
    elif not isinstance(names, Iterable) or isinstance(names, set | frozenset):
        raise TypeError(f'{role}s are given as "x, y" or a list, not as {type(names).__name__}')
    result = tuple(str(n) if getattr(n, "is_Symbol", False) is True else n for n in names)
    for name in result:
        if not isinstance(name, str):
            raise TypeError(f"the name of a {role} is a string, not {type(name).__name__}")
        if not is_name(name):
            raise InputError(
                f"{brief(repr(name))} cannot name a {role}. Use a letter followed by letters, "
                "digits or _, and not the name of a function."
            )
    if repeated := [name for name, count in Counter(result).items() if count > 1]:
        raise InputError(f"the {role} {repeated[0]} is named twice. Give each its own name.")
    return result


def function_called(name: str, is_call: bool = False) -> str | None:
    """Return our name for a function as any of the common systems spells it."""
    name = unicodedata.normalize("NFKC", name).lower()
    return _FUNCTION_SPELLINGS.get(name) or (_FURTHER_SPELLINGS.get(name) if is_call else None)


def plain(name: str) -> str:
    """Return a name token as a name that a ring can have.

    >>> [plain(name) for name in ("x_{1}", "x[1]", "x₁", "𝑥", "\\\\[Alpha]")]
    ['x_1', 'x1', 'x1', 'x', 'alpha']
    """
    if name.startswith("\\["):
        word = name[2:-1]
        return word.removeprefix("Capital") if word.startswith("Capital") else word.lower()
    return re.sub(r"[][{}]", "", unicodedata.normalize("NFKC", name))


def _fold(name: str) -> str:
    """Return what the spellings of one name have in common."""
    return re.sub(r"_(?=[0-9])", "", plain(name)).translate(_SPELL_GREEK)


class Vocabulary:
    """The names that a formula may use."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = dict.fromkeys(names)
        self._folded: dict[str, list[str]] = {}
        for name in self.names:
            self._folded.setdefault(_fold(name), []).append(name)
        self._readings: dict[tuple[str, bool], list[list[str]]] = {}

    def find(self, spelling: str) -> str | None:
        """Return the one name that `spelling` stands for."""
        if spelling in self.names:
            return spelling
        if plain(spelling) in self.names:
            return plain(spelling)
        matches = self._folded.get(_fold(spelling), [])
        return matches[0] if len(matches) == 1 else None

    def readings(self, run: str, is_call: bool = False) -> list[list[str]]:
        """Return up to two ways to cut `run` into names. Before a bracket a function may end it.

        >>> Vocabulary(["x", "y1"]).readings("xy_1sin", is_call=True)
        [['x', 'y1', 'sin']]
        """
        if (run, is_call) not in self._readings:
            self._readings[run, is_call] = self._cut(run, is_call)
        return self._readings[run, is_call]

    def _cut(self, run: str, is_call: bool) -> list[list[str]]:
        if len(run) > _LONGEST_RUN:
            return []
        tails: list[list[list[str]]] = [[] for _ in run] + [[[]]]
        for start in reversed(range(len(run))):
            for end in range(start + 1, len(run) + 1):
                if tails[end]:
                    name = self.find(run[start:end])
                    if name is None and is_call and end == len(run):
                        name = function_called(run[start:])
                    if name is not None:
                        tails[start] += [[name, *tail] for tail in tails[end]]
            del tails[start][2:]
        return tails[0]


def _natural_key(name: str) -> list[tuple[int, str]]:
    pieces = re.split(r"([0-9]+)", re.sub(r"_(?=[0-9])", "", name))
    return [(len(p.lstrip("0")), p.lstrip("0")) if p.isdigit() else (0, p) for p in pieces]


def _is_variable(token: Token, following: Sequence[Token], constants: Vocabulary) -> bool:
    kinds = [*(t.kind for t in following), "end", "end"]
    name = plain(token.text)
    if function_called(token.text.partition("[")[0]) or constants.find(name):
        return False
    if name in ("e", "E") and kinds[0] == "^" and kinds[1] != "number":
        return False
    if name == "I" and constants.find("i"):
        return False
    if kinds[0] in OPENING:
        # x(1 + y) and theta(1 + y) are products, but erf(y) is a function that we lack.
        stem = name.rstrip("0123456789_")
        return name != "O" and (len(stem) == 1 or stem in GREEK.values())
    return True


def find_variables(formulas: Iterable[str | Formula], constants: Collection[str] = ()) -> list[str]:
    """Return the variables of formulas, in natural order.

    >>> find_variables(["x10 + sin(x2)", "y + x2y + e^y"])
    ['x2', 'x10', 'y']
    """
    known = Vocabulary(constants)
    found: dict[str, str] = {}
    for formula in formulas:
        tokens = formula_of(formula).tokens
        for k, token in enumerate(tokens):
            if token.kind == "name" and _is_variable(token, tokens[k + 1 : k + 3], known):
                found.setdefault(_fold(token.text), plain(token.text))
    variables: list[str] = []
    for length in sorted({len(name) for name in found.values()}):
        shorter = Vocabulary([*variables, *constants])
        variables += [n for n in found.values() if len(n) == length and not shorter.readings(n)]
    return in_natural_order(variables)


def in_natural_order(names: Iterable[str]) -> list[str]:
    """Return names sorted, with x2 before x10."""
    return sorted(names, key=_natural_key)

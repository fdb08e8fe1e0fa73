"""The names in a formula: functions, variables, their other spellings, and runs such as xy."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator
from functools import lru_cache

from .signatures import Signatures
from .syntax import Formula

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
_NO_FUNCTIONS = Signatures(())
_SHORTEST_FUNCTION = 2
_SPELLINGS_KEPT = 2**14


@lru_cache(_SPELLINGS_KEPT)
def plain(name: str) -> str:
    """Return a name token as a name that a ring can have.

    >>> [plain(name) for name in ("x_{1}", "x[1]", "x₁", "𝑥", "\\\\[Alpha]")]
    ['x_1', 'x1', 'x1', 'x', 'alpha']
    """
    if name.startswith("\\["):
        word = name[2:-1]
        return word.removeprefix("Capital") if word.startswith("Capital") else word.lower()
    return re.sub(r"[][{}]", "", unicodedata.normalize("NFKC", name))


@lru_cache(_SPELLINGS_KEPT)
def _fold(name: str) -> str:
    """Return what the spellings of one name have in common."""
    return re.sub(r"_(?=[0-9])", "", plain(name)).translate(_SPELL_GREEK)


class Vocabulary:
    """The names that a formula may use."""

    def __init__(self, names: Iterable[str], signatures: Signatures = _NO_FUNCTIONS) -> None:
        self.names: dict[str, None] = {}
        self.signatures = signatures
        self._folded: dict[str, list[str]] = {}
        self._readings: dict[tuple[str, bool], list[list[str]]] = {}
        for name in names:
            self.add(name)

    def add(self, name: str) -> None:
        """Take on one more name."""
        if name not in self.names:
            self.names[name] = None
            self._folded.setdefault(_fold(name), []).append(name)
            self._readings.clear()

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

        >>> from .signatures import Signature
        >>> sine = Signatures([Signature("sin", is_reserved=True)])
        >>> Vocabulary(["x", "y1"], sine).readings("xy_1sin", is_call=True)
        [['x', 'y1', 'sin']]
        """
        if (run, is_call) not in self._readings:
            self._readings[run, is_call] = self._cut_call(run) if is_call else self._cut(run)
        return self._readings[run, is_call]

    def _cut_call(self, run: str) -> list[list[str]]:
        """Cut a run before a bracket. A function at its end stays whole, unless it is a name."""
        for start, function in _endings(run, self.signatures):
            heads = self._cut(run[:start])
            if heads and self.find(run[start:]) is None:
                # aerf is a function that we lack, and not a*erf.
                is_inverse = run[:start].lower().endswith(("a", "ar", "arc"))
                if is_inverse and not self.signatures.called(function):
                    return []
                return [[*head, run[start:]] for head in heads]
        return self._cut(run)

    def _cut(self, run: str) -> list[list[str]]:
        if len(run) > _LONGEST_RUN:
            return []
        # tails[k] are the ways to cut run[k:].
        tails: list[list[list[str]]] = [[] for _ in run] + [[[]]]
        for start in reversed(range(len(run))):
            for end in range(start + 1, len(run) + 1):
                if tails[end] and (name := self.find(run[start:end])):
                    tails[start] += [[name, *tail] for tail in tails[end]]
            del tails[start][2:]
        return tails[0]

    def factors(self, spelling: str) -> list[str]:
        """Return the names that a spelling stands for: one, those of a run, or none."""
        name = self.find(spelling)
        return [name] if name else next(iter(self.readings(spelling)), [])


def _endings(word: str, signatures: Signatures) -> Iterator[tuple[int, str]]:
    """Yield each function that ends a word, with its place, from the longest on."""
    for start in range(max(0, len(word) - _LONGEST_RUN), len(word) - _SHORTEST_FUNCTION + 1):
        if function := signatures.called(word[start:], is_call=True):
            yield start, function


def _natural_key(name: str) -> list[tuple[int, str]]:
    pieces = re.split(r"([0-9]+)", re.sub(r"_(?=[0-9])", "", name))
    return [(len(p.lstrip("0")), p.lstrip("0")) if p.isdigit() else (0, p) for p in pieces]


def _is_variable(spelling: str, formula: Formula, constants: Vocabulary) -> bool:
    """Tell whether a formula shows a name to be a variable, or a run of them."""
    name, signatures = plain(spelling), constants.signatures
    stem, _, index = spelling.partition("[")
    function = signatures.called_with_number(stem) if index else signatures.called(stem)
    if function or constants.find(name) or (name == "I" and constants.find("i")):
        return False
    if name in ("e", "E"):  # as the base of e^x it is Euler's number, but not in e^2
        powers = [node.operands for node in formula.nodes if node.kind == "^"]
        bases = {base for base, exponent in powers if exponent.kind != "number"}
        return any(token.text == spelling and token not in bases for token in formula.names)
    if spelling not in formula.alone:
        is_function = signatures.called(name, is_call=True) or any(_endings(name, signatures))
        return name != "O" and not is_function
    return True


def find_variables(
    formulas: Iterable[Formula], signatures: Signatures, constants: Collection[str] = ()
) -> list[str]:
    """Return the variables of formulas, in natural order.

    >>> from .parser import formula_of
    >>> find_variables(map(formula_of, ["x10 + x2", "y + x2y + e^y"]), Signatures(()))
    ['x2', 'x10', 'y']
    """
    known = Vocabulary(constants, signatures)
    found: dict[str, str] = {}
    indices: set[str] = set()
    for formula in formulas:
        indices |= formula.indices
        for spelling in formula.spellings:
            if _is_variable(spelling, formula, known):
                name = plain(spelling)
                if known.find("π") and re.match(r"π[^\W\d_]", name):  # πx is a product
                    name = name[1:]
                if len(name) == 2 and name.isalpha() and name[0] in indices:  # and so is kx
                    name = name[1]
                found.setdefault(_fold(name), name)
    # Spelt out, a constant is too common a syllable to cut a word: xpi is a name, and xπ is not.
    factors = [name for name in constants if name not in signatures.constants]
    symbols = [name for name in constants if name in signatures.constants and not name.isascii()]
    variables = [name for name in found.values() if len(name) == 1]
    for length in sorted({len(name) for name in found.values()} - {1}):
        shorter = Vocabulary([*variables, *factors])
        with_symbols = Vocabulary([*shorter.names, *symbols])
        for name in found.values():
            known = shorter if name.isascii() else with_symbols
            if len(name) == length and not known.readings(name):
                if indices and Vocabulary([*known.names, *indices]).readings(name):
                    continue  # as kx, in a sum over k
                variables.append(name)
    return in_natural_order(variables)


def in_natural_order(names: Iterable[str]) -> list[str]:
    """Return names sorted, with x2 before x10."""
    return sorted(names, key=_natural_key)

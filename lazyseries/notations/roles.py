"""Which statements are coordinates and which are helpers, and in what order the variables go.

w = x*y         w is used later, so it is a helper
y' = y + w      these labels name the variables, so the order is y, x
x' = x
"""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from ..core.formulas.functions.table import SIGNATURES
from ..core.formulas.reading import Definition, Reading
from ..core.formulas.vocabulary import Vocabulary, find_variables
from .helpers import in_order_of_use
from .statements import Statement


def _doubt(statement: Statement, message: str) -> str:
    return (statement.place or statement.syntax).doubt(message)


def with_parts_added(statements: Sequence[Statement]) -> list[Statement]:
    """Add up the degrees that `invert` prints one a line."""
    sums: dict[str, list[Statement]] = {}
    for s in statements:
        if s.is_part:
            sums.setdefault(s.label, []).append(s)
    result = []
    for s in statements:
        if not s.is_part:
            result.append(s)
        elif parts := sums.pop(s.label, None):
            terms = [part.syntax for part in parts]
            result.append(replace(s, syntax=s.syntax.node("+", *terms)) if terms[1:] else s)
    for s in [s for s in result if s.is_part][:1]:
        reading = "the degrees listed are added up, and all higher ones are read as 0"
        s.file.note(s.place or s.syntax, reading)
    return result


def _names_in(s: Statement, labels: Vocabulary, runs: Vocabulary | None) -> set[str]:
    found = set()
    for name in s.formula.spellings:
        pieces = [name, *runs.factors(name)] if runs else [name]
        found |= {label for piece in pieces if (label := labels.find(piece))}
    return found


def _helpers(
    statements: Sequence[Statement], declared: Collection[str], runs: Vocabulary | None
) -> set[int]:
    """Return the statements that later ones use, unless their labels are variables too."""
    labels = Vocabulary(s.label for s in statements if s.label)
    latest: dict[str, int] = {}
    variables, used = set(declared), set()
    for k, s in enumerate(statements):
        names = _names_in(s, labels, runs)
        variables |= {name for name in names if name not in latest}
        used |= {latest[name] for name in names if name in latest}
        latest[s.label] = k
    last_used = {statements[k].label: k for k in sorted(used)}
    # A value that is replaced before it is used is no coordinate either.
    return {
        k
        for k, s in enumerate(statements)
        if s.label not in variables and k <= last_used.get(s.label, -1)
    }


def _named_variables(labels: Sequence[str], variables: Sequence[str]) -> tuple[list[str], bool]:
    """Return the variable that each label names, if each names another; and whether surely."""
    known = Vocabulary(variables)
    spellings: list[tuple[Callable[[str], str], bool]] = [
        (lambda label: label.rstrip("'"), True),
        (lambda label: label.partition("_")[2], True),
        (str.swapcase, False),
        (lambda label: re.sub("_?(?:new|next|prime|out|bar|hat|[^\\W_])$", "", label), False),
        (lambda label: re.sub("^(?:new|next|[^\\W_])_?", "", label), False),
    ]
    for spelling, is_sure in spellings:
        named = [name for label in labels if (name := known.find(spelling(label)))]
        if len(set(named)) == len(labels) == len(variables):
            return named, is_sure
    return [], False


def _check_numbered_labels(statements: Sequence[Statement]) -> None:
    """Refuse F2 before F1: taken in order, they would silently be another map."""
    numbered = [(m, s) for s in statements if (m := re.fullmatch(r"(\D+)([0-9]{1,9})", s.label))]
    for (before, _), (after, s) in pairwise(numbered):
        if before[1] == after[1] and int(after[2]) <= int(before[2]) and s.place:
            reason = "the labels are out of order. Formulas are read in order, so sort them"
            raise s.place.error(reason)


@dataclass
class Interpreter:
    """Names of constants, the variables if they are certain, and an order for those found."""

    constants: Collection[str]
    given: Sequence[str]
    hint: Sequence[str]

    def readings(self, written: Sequence[Statement]) -> Iterator[Reading]:
        """Yield the ways to read statements as a map, from the likeliest on."""
        rank = {id(s): k for k, s in enumerate(written)}
        statements = in_order_of_use(written)
        labels = [s.label for s in statements]
        known = [*self.constants, *filter(None, labels)]
        arguments = [name for s in statements for name in s.arguments]
        runs, constant, are_images = None, set(), False
        if any(labels):
            runs = Vocabulary([*known, *self._variables(statements, known)])
            constant = {k for k, s in enumerate(statements) if s.label and not self._variables([s])}
            _, are_images = _named_variables(labels, self._variables(statements, self.constants))
            are_images &= not any(label.endswith("'") for label in labels)
        # Once there is a line k = 2, the name ky is a product.
        for cut in [runs] if constant or not runs else [None, runs]:
            helpers = set() if are_images else _helpers(statements, [*self.given, *arguments], cut)
            primed = {k for k in helpers if labels[k].endswith("'")}
            used = frozenset(helpers - primed)
            with_constants, only_constants = used | constant, frozenset(helpers & constant)
            for hidden in dict.fromkeys([used, with_constants, only_constants]):
                places = [
                    k for k, s in enumerate(statements) if k not in hidden and not s.is_helper
                ]
                places.sort(key=lambda k: rank[id(statements[k])])
                reading = self._reading(statements, helpers, places)
                for k in sorted(helpers.intersection(places) - primed)[:1]:
                    both = f"{labels[k]} is read both as a coordinate and as a name for its formula"
                    reading.doubts.append(_doubt(statements[k], both))
                reading.doubts += _doubts_of_sequence(statements, helpers)
                yield reading

    def _variables(self, statements: Sequence[Statement], known: Collection[str] = ()) -> list[str]:
        return find_variables((s.formula for s in statements), SIGNATURES, known)

    def _reading(
        self, statements: Sequence[Statement], helpers: set[int], places: list[int]
    ) -> Reading:
        known = [*self.constants, *(statements[k].label for k in helpers)]
        found = self._variables(statements, known)
        coordinates = [statements[k] for k in places]
        declared = max((s.arguments for s in coordinates), key=len, default=())
        declared = tuple(name for name in declared if name not in self.constants)
        hinted = list(filter(Vocabulary(found).find, self.hint))
        variables = list(self.given or declared or (hinted if len(hinted) == len(found) else found))
        doubts = []
        for s in coordinates:
            in_order = [name for name in variables if name in s.arguments] if s.arguments else []
            if in_order != [name for name in s.arguments if name in variables]:
                order = ", ".join(variables)
                doubts = [_doubt(s, f"the order of the variables is taken as {order}")]
        named, is_sure = _named_variables([s.label for s in coordinates], variables)
        if named and named != variables:
            if not is_sure:
                reading = f"the labels are read as the images of {', '.join(named)}"
                doubts.append(_doubt(coordinates[0], f"{reading}. Without them, lines go in order"))
            if self.given or declared:
                places = [places[named.index(name)] for name in variables]
            else:
                variables = named
        elif not named:
            _check_numbered_labels(coordinates)
        place = {k: j for j, k in enumerate(places)}
        definitions = [
            Definition(s.formula, s.label if k in helpers else None, place.get(k))
            for k, s in enumerate(statements)
        ]
        is_sorted = not (self.given or declared or named or hinted)
        labels = [statements[k].label for k in places if not statements[k].arguments]
        are_names = len(set(labels) - {""}) == len(places) and not is_sure
        return Reading(variables, definitions, doubts, is_sorted, labels if are_names else [])


def _doubts_of_sequence(statements: Sequence[Statement], helpers: set[int]) -> list[str]:
    """Say that in x = x + y and then y = y + x, the second x is still the variable."""
    assigned: set[str] = set()
    for k, s in enumerate(statements):
        for name in s.formula.spellings:
            if name in assigned and not s.group:
                reading = f"{name} is read as the variable, not as its new value above"
                return [_doubt(s, f"{reading}. For that, write {name}' in both places")]
        if k not in helpers:
            assigned.add(s.label)
    return []

"""Which statements are coordinates and which are helpers, and in what order the variables go.

w = x*y         w is used later, so it is a helper
y' = y + w      these labels name the variables, so the order is y, x
x' = x
"""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

from ..core import limits
from ..core.formulas.parser import Parser
from ..core.formulas.signatures import Signatures
from ..core.formulas.tokens import CLOSING, OPENING, Formula, Token, error_at
from ..core.formulas.tree import Tree
from ..core.formulas.vocabulary import Vocabulary, find_variables
from .roots import without_squared_roots
from .statements import Statement


class Definition(NamedTuple):
    """A formula. Later ones may call it `name`, and it is coordinate number `place`."""

    formula: Formula
    name: str | None
    place: int | None


@dataclass
class Reading:
    """One way to understand a file. The definitions are to be evaluated in their order."""

    variables: list[str]
    definitions: list[Definition]
    doubts: list[str] = field(default_factory=list)
    #: Whether nothing gave the order of the variables, so that they were sorted.
    is_sorted: bool = False
    #: The names of the coordinates, if each has its own, as in y = x + x^2.
    labels: list[str] = field(default_factory=list)
    #: The unknowns that are written as functions, as in y(x) or y'.
    functions: frozenset[str] = frozenset()

    def has_equations_for(self, unknowns: Sequence[str]) -> bool:
        """Tell whether there is one for each unknown. Functions may have conditions too."""
        return self.count == len(unknowns) or (bool(self.functions) and self.count > len(unknowns))

    @property
    def count(self) -> int:
        """The number of coordinates."""
        return sum(definition.place is not None for definition in self.definitions)

    @property
    def formulas(self) -> list[Formula]:
        """The formulas of the helpers and the coordinates."""
        return [definition.formula for definition in self.definitions]

    def trees(self, parser: Parser) -> list[Tree]:
        """Return the tree of each coordinate. A helper is a subtree that they share."""
        coordinates = {}
        for formula, name, place in self.definitions:
            tree = parser.parse(formula)
            if name is not None:
                parser.define(name, tree)
            if place is not None:
                coordinates[place] = tree
        trees = [coordinates[place] for place in sorted(coordinates)]
        return without_squared_roots(trees, parser)


def _formula(statement: Statement) -> Formula:
    return Formula(statement.source.text, statement.tokens)


def _doubt(statement: Statement, message: str) -> str:
    return statement.source.doubt(statement.place or statement.tokens[0], message)


def _with_parts_added(statements: Sequence[Statement], doubts: list[str]) -> list[Statement]:
    """Add up the degrees that `invert` prints one a line."""
    result: list[Statement] = []
    sums: dict[str, Statement] = {}
    for s in statements:
        if s.is_part and s.label in sums:
            sums[s.label].tokens.extend([s.tokens[0]._replace(kind="+"), *s.tokens])
        else:
            result.append(replace(s, tokens=list(s.tokens)))
            if s.is_part:
                sums[s.label] = result[-1]
    if sums:
        reading = "the degrees listed are added up, and all higher ones are read as 0"
        doubts.append(_doubt(next(iter(sums.values())), reading))
    return result


def _with_functions_put_in(statements: Sequence[Statement]) -> list[Statement]:
    """Put f(t) = t + t^2 into the later formulas that call it, and drop it if there are any."""
    functions: dict[str, Statement] = {}
    result, called = [], set()
    for s in statements:
        tokens: list[Token] = []
        # From the right, so that the arguments of a call have no calls left in them.
        for token in reversed(s.tokens) if functions else ():
            f = functions.get(token.text) if token.kind == "name" else None
            if f and tokens and tokens[-1].kind in "([":
                called.add(id(f))
                _call(s, token, f, tokens)
            else:
                tokens.append(token)
        result.append(replace(s, tokens=tokens[::-1]) if functions else s)
        if s.arguments and s.label and not s.group and s.label not in s.arguments:
            functions[s.label] = result[-1]
    return [s for s in result if id(s) not in called]


def _call(s: Statement, name: Token, f: Statement, backwards: list[Token]) -> None:
    """Replace the arguments at the end of a reversed list by the formula of f for them."""
    values: list[list[Token]] = [[]]
    depth = 0
    while backwards and (depth or not values[0]):
        token = backwards.pop()
        depth += (token.kind in OPENING) - (token.kind in CLOSING)
        if token.kind == "," and depth == 1:
            values[-1].append(name._replace(kind=")"))
            values.append([name._replace(kind="(")])
        elif depth == 0:
            values[-1].append(token._replace(kind=")"))
        elif depth == 1 and token.kind in OPENING:
            values[-1].append(token._replace(kind="("))
        else:
            values[-1].append(token)
    if len(values) != len(f.arguments) or depth:
        reason = f"{f.label} takes {len(f.arguments)} argument(s) in brackets"
        raise error_at(s.source.text, name.position, reason)
    known, body = Vocabulary(f.arguments), [name._replace(kind="(")]
    for token in f.tokens:
        readings = known.readings(token.text) if token.kind == "name" else []
        for argument in readings[0] if readings else ():
            body += values[f.arguments.index(argument)]
        if not readings:
            body.append(token)
        length = len(body) + len(backwards)
        limits.require(length, limits.TEXT_LENGTH // 10, "the length of a formula")
    body.append(name._replace(kind=")"))
    backwards += [token._replace(position=name.position) for token in reversed(body)]


def _names_in(s: Statement, labels: Vocabulary, runs: Vocabulary | None) -> set[str]:
    found = set()
    for name in {token.text for token in s.tokens if token.kind == "name"}:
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


def _primed_first(statements: list[Statement]) -> list[Statement]:
    """Move p' = ... before q' = q + p', which needs it."""
    primed = {s.label: k for k, s in enumerate(statements) if s.label.endswith("'")}
    order, pending = dict[int, None](), list(reversed(range(len(statements))))
    while pending:
        s = statements[pending[-1]]
        used = (primed[token.text] for token in s.tokens if token.text in primed)
        needed = [k for k in used if k not in order]
        if needed and len(pending) > 2 * len(statements):
            reason = "these formulas define each other. For equations, use solve"
            raise error_at(s.source.text, s.tokens[0].position, reason)
        if needed:
            pending.append(min(needed))
        else:
            order[pending.pop()] = None
    return [statements[k] for k in order]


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
            raise error_at(s.source.text, s.place.position, reason)


class Interpreter:
    """What is known before the statements: names of constants, and maybe the variables."""

    def __init__(
        self,
        signatures: Signatures,
        constants: Collection[str],
        given: Sequence[str],
        hint: Sequence[str],
    ) -> None:
        #: `given` are the variables for certain, and `hint` an order for those that are found.
        self.constants, self.given, self.hint = constants, given, hint
        self.signatures = signatures

    def readings(self, written: Sequence[Statement]) -> Iterator[Reading]:
        """Yield the ways to read statements as a map, from the likeliest on."""
        doubts: list[str] = []
        written = _with_functions_put_in(_with_parts_added(written, doubts))
        rank = {id(s): k for k, s in enumerate(written)}
        statements = _primed_first(written)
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
            choices = helpers - primed, helpers - primed | constant, helpers & constant
            for hidden in dict.fromkeys(map(frozenset, choices)):
                places = [
                    k for k, s in enumerate(statements) if k not in hidden and not s.is_helper
                ]
                places.sort(key=lambda k: rank[id(statements[k])])
                reading = self._reading(statements, helpers, places)
                reading.doubts += doubts
                for k in sorted(helpers.intersection(places) - primed)[:1]:
                    both = f"{labels[k]} is read both as a coordinate and as a name for its formula"
                    reading.doubts.append(_doubt(statements[k], both))
                reading.doubts += _doubts_of_sequence(statements, helpers)
                yield reading

    def _variables(self, statements: Sequence[Statement], known: Collection[str] = ()) -> list[str]:
        return find_variables(map(_formula, statements), self.signatures, known)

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
            Definition(_formula(s), s.label if k in helpers else None, place.get(k))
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
        for token in s.tokens:
            if token.text in assigned and not s.group:
                reading = f"{token.text} is read as the variable, not as its new value above"
                return [_doubt(s, f"{reading}. For that, write {token.text}' in both places")]
        if k not in helpers:
            assigned.add(s.label)
    return []

"""From what the user wrote to a `Problem`, alike for Python and for the command line.

What is not declared is settled by counting. "x + I*x^2" has two names and one formula, so I is
the imaginary unit; beside a second formula it would be a variable.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

from ..coefficients.by_name import extended
from ..core.domains.base_ring import BaseRing
from ..core.domains.points import coordinates
from ..core.domains.rationals import QQ
from ..core.domains.sympy_trees import tree_of_sympy
from ..core.errors import InputError, NotInvertibleError, ParseError, SeriesError, brief
from ..core.extras import Expression, is_sympy, sympy
from ..core.formulas.binding import Binder
from ..core.formulas.functions.table import SIGNATURES
from ..core.formulas.operators import INFINITIES
from ..core.formulas.reading import Caller, Declaration, Definition, Reading
from ..core.formulas.syntax import Formula, Syntax
from ..core.formulas.tokens import NAME
from ..core.formulas.tree import Name, Tree, names_in, nodes
from ..core.formulas.variable_names import read_names
from ..core.formulas.vocabulary import find_variables, in_natural_order, plain
from ..core.loading import later
from ..core.resources import without_collector
from ..series.coefficient_rings import as_domain
from .doubts import (
    doubt_of_notation,
    doubts_of_calls,
    doubts_of_order,
    doubts_of_runs,
    has_false_variables,
)
from .plain_texts import is_plain, plain_formulas
from .posing import Problem, coefficients
from .roots import without_powers_of_roots
from .unknown_functions import AT_A_POLE, as_functions, is_functional
from .unknown_uses import only_before_brackets, read_equations

if TYPE_CHECKING:
    from ..notations import document as notations
    from . import fixed_points
else:
    notations = later("notations.document")
    fixed_points = later("problems.fixed_points")

Formulas: TypeAlias = "Sequence[str | Expression]"
#: The spellings of the imaginary unit.
_UNITS = ("i", "I")


class Read(NamedTuple):
    """A problem, and how its texts were read."""

    problem: Problem
    reading: Reading


@dataclass
class Reader:
    """What the user says beside the formulas. None is what they leave open."""

    #: A "map" needs a formula for each variable, and "equations" one for each unknown.
    goal: Literal["series", "map", "equations"]
    variables: object = None
    parameters: object = None
    at: object = None
    over: object = None
    unknowns: Sequence[str] = ()
    caller: Caller = Caller.COMMAND_LINE
    #: The choices that were made for the user. They are kept even if reading then fails.
    notes: list[str] = field(default_factory=list)
    #: The unknowns that are functions, though the texts alone would make them factors.
    called: Collection[str] = ()

    def read(self, formulas: Formulas) -> Read:
        """Return the problem of some texts and SymPy expressions."""
        if self.variables is not None:  # an iterator can be read only once
            self.variables = read_names(self.variables)
        self.parameters = read_names(self.parameters or (), "parameter")
        before = list(self.notes)
        read = without_collector(lambda: self._read_texts(formulas))
        for unknown, call in only_before_brackets(read.reading, self.unknowns).items():
            trial = replace(self, notes=list(before), called=[*self.called, unknown])
            with suppress(SeriesError):
                other = trial._read_texts(formulas)
                if fixed_points.keeps_its_point(other.problem, self.unknowns):
                    reading = f"{brief(call.written())} is read as a value of {unknown}"
                    before.append(call.doubt(f"{reading}. For a product, write {unknown}*(...)"))
                    read, self.called, self.notes = other, trial.called, [*trial.notes, before[-1]]
        _require_written(self.unknowns, read.problem.trees)
        return read

    def _read_texts(self, formulas: Formulas) -> Read:
        """Read plain texts at once, and others by their notations."""
        symbols = coefficients(QQ if self.over is None else self.over, self.parameters).symbols
        names = {*read_names(self.variables or ()), *self.unknowns, *symbols}
        whole = plain_formulas(_texts(formulas), names, self.unknowns)
        if whole is not None and (read := self._read_whole(formulas, whole)):
            return read
        if self.caller is Caller.PYTHON and (read := self._read_before_files(formulas, names)):
            return read
        return self._read_files(formulas, self._document(formulas, names))

    def _document(self, formulas: Formulas, names: Collection[str]) -> notations.Document:
        return notations.Document(_texts(formulas), names, self.unknowns, self.caller)

    def _read_files(self, formulas: Formulas, document: notations.Document) -> Read:
        choice = self._choice(formulas, document)
        return self._read(formulas, choice, *choice.settled())

    def _read_whole(self, formulas: Formulas, whole: list[Formula]) -> Read | None:
        """Return the problem in which each text is one formula, if that is a sound one."""
        labels = [formula.syntax.operands[0] for formula in whole if formula.syntax.kind == "="]
        if any(_is_heading(label, self.unknowns) for label in labels if len(formulas) > 1):
            return None
        trial = replace(self, notes=[])
        with suppress(ParseError):
            choice = trial._choice(formulas, whole)
            reading, unit = choice.settled()
            if choice.is_sound(reading):
                read = trial._read(formulas, choice, reading, unit)
                self.notes += trial.notes
                return read
        return None

    def _read_before_files(self, formulas: Formulas, names: Collection[str]) -> Read | None:
        """Read each text as one formula, and say where a notation of a file would change it."""
        trial = replace(self, notes=[])
        try:
            whole, doubts = notations.as_formulas(_texts(formulas), names, self.unknowns)
        except ParseError:
            return None
        if not doubts and all(is_plain(formula, names, self.unknowns) for formula in whole):
            return self._read_whole(formulas, whole)
        has_labels = not self.unknowns and any(formula.syntax.kind == "=" for formula in whole)
        if has_labels or (read := trial._read_whole(formulas, whole)) is None:
            return None
        with suppress(SeriesError):  # what is no file has no second reading
            document = self._document(formulas, names)
            as_file, _ = replace(self, notes=[])._choice(formulas, document).settled()
            if document.doubts and [len(formula.nodes) for formula in whole] == [1]:
                return None  # sinx alone poses no problem as a variable
            if _agree(read.reading, as_file, document.doubts):
                doubts += document.doubts
            elif as_file.count:
                other = replace(self, notes=[])._read_files(formulas, document).problem.trees
                doubts.append(doubt_of_notation(read.reading, other, self.caller))
        self.notes += [*trial.notes, *dict.fromkeys(doubts)]
        return read

    def _choice(self, formulas: Formulas, texts: notations.Document | list[Formula]) -> _Choice:
        in_text = Declaration([], is_loose=True) if isinstance(texts, list) else texts.declared
        return _Choice(
            self,
            texts,
            in_text.names,
            text_count=len(_texts(formulas)),
            expressions=[f for f in formulas if not isinstance(f, str)],
            given=None if self.variables is None else read_names(self.variables),
            domain=self._domain(in_text),
            at=in_text.at if self.at is None else self.at,
        )

    def _read(
        self, formulas: Formulas, choice: _Choice, reading: Reading, unit: str | None
    ) -> Read:
        expressions = {k: f for k, f in enumerate(formulas) if not isinstance(f, str)}
        given, domain, at = choice.given, choice.domain, choice.at
        if not reading.count and not expressions:
            raise ParseError('there is no formula. Give one for each coordinate, as in "x + y^2"')
        self.notes += dict.fromkeys(reading.doubts)
        _refuse_accents(reading, self.unknowns)
        variables, taken = reading.variables, {*reading.variables, *domain.symbols}
        if given is None and set(variables) <= set(self.unknowns) and "x" not in taken:
            variables = ["x", *variables]
        point: list[Any] = [a for a in _coordinates(variables, at) or () if is_sympy(a)]
        if unit is None and _lacks_sympys_unit(domain, [*expressions.values(), *point]):
            unit = next(name for name in (*_UNITS, "i_", "I_") if name not in taken)
        if unit is not None:
            domain = _with_unit(domain, unit)
        binder = Binder([*variables, *domain.symbols], SIGNATURES)
        trees = _trees(reading, binder)
        declared = {*choice.declared(reading), *SIGNATURES.constants}
        varying = {d.name for d in reading.definitions if d.formula.names}  # C(x), where C = 1 + x
        self.notes += doubts_of_calls(reading, binder.vocabulary, declared - varying)
        self.notes += doubts_of_runs(variables, declared)
        if expressions and len(trees) + len(expressions) != len(formulas):
            raise InputError("beside SymPy expressions, each text must be one formula")
        for k, expression in expressions.items():
            named = _in_symbols(expression, domain, unit)
            _require_known(named, variables, domain)
            trees.insert(k, tree_of_sympy(named, domain, variables, self.unknowns))
        if self.goal == "map" and not expressions:
            self.notes += doubts_of_order(reading, self.caller)
        problem = Problem(trees, variables, domain, at)
        if self.unknowns and is_functional(trees):
            problem = self._with_functions(problem)
        return Read(problem, reading)

    def _with_functions(self, problem: Problem) -> Problem:
        """Return equations in the variables of their unknowns. Other letters are parameters."""
        letters = [x for x in problem.variables if x not in self.unknowns]
        taken = {*problem.variables, *problem.domain.symbols}
        stated = None if self.variables is None else letters
        trees, variables, arguments = as_functions(
            problem.trees, letters, self.unknowns, taken, stated
        )
        if not is_functional(trees):
            return Problem(trees, problem.variables, problem.domain, problem.at)
        others = [x for x in letters if x not in variables and x in names_in(trees)]
        for name in others:
            if name.endswith("'"):
                stem = name.rstrip("'")
                raise InputError(
                    f"{name} is a derivative, but {stem} is no unknown. Name {stem} among the "
                    "unknowns, or write its formula out."
                )
            if name in INFINITIES:
                raise InputError(
                    f"a solution is finite at its point, so no value is {name}. {AT_A_POLE}"
                )
            self.notes.append(
                f"{name} is read as a parameter, and the solution is a series in "
                f"{', '.join(variables)}. To confirm that, name it with "
                f"{self.caller.option('parameters')}"
            )
        domain = coefficients(problem.domain, others)
        result = Problem(trees, [*variables, *self.unknowns], domain, problem.at)
        result.arguments = {y: arguments[y] for y in self.unknowns}
        return result

    def _domain(self, declared: Declaration) -> BaseRing:
        """Return the coefficients that were asked for, or else those that the text declares."""
        try:
            in_text = as_domain(declared.over or QQ)
        except InputError:
            in_text = None
        default = in_text if in_text and in_text.is_exact else QQ  # floats must be asked for
        chosen = default if self.over is None else as_domain(self.over)
        if declared.over and chosen != in_text:
            self.notes.append(
                f"the file is over {brief(declared.over)}, but is read over {chosen}. "
                f"See {self.caller.option('over')}"
            )
        return coefficients(coefficients(chosen, declared.parameters), self.parameters)


@dataclass
class _Choice:
    """Which of pi, i and I are constants, and which reading goes with that."""

    reader: Reader
    #: The texts as files, or as one formula each.
    texts: notations.Document | list[Formula]
    #: The names that the texts declare.
    in_text: Sequence[str]
    text_count: int
    expressions: list[Expression]
    given: Sequence[str] | None
    domain: BaseRing
    at: object

    def settled(self) -> tuple[Reading, str | None]:
        """Return the reading, and the name under which the ring must take on a root of -1."""
        symbols = self.domain.symbols
        named = {*(self.given or ()), *self.reader.unknowns, *self._sympy_names()}
        constants = [*symbols, *(name for name in SIGNATURES.constants if name not in named)]
        reading = self._reading(constants)
        if self.reader.goal == "map" and self._excess(reading) < 0:
            with_pi = self._reading(symbols)  # a map with a coordinate for pi has it as a variable
            if self._excess(with_pi) == 0:
                return with_pi, None
        if "i" in symbols and "i" not in self.domain.names:
            return reading, None
        named = self.declared(reading)
        if not reading.is_sorted:
            named.update(reading.variables)
        units = [name for name in _UNITS if name not in named]
        real = [name for name in reading.variables if name not in units]
        point = _coordinates(real, self.at)
        if real == reading.variables:
            return reading, units[0] if _are_written(units, reading, point or ()) else None
        if self._excess(reading) > 0 and point is not None:
            complex_reading = self._reading([*constants, *units])
            if self._takes_unit(reading, complex_reading):
                return complex_reading, units[0]
        return reading, None

    def declared(self, reading: Reading) -> set[str]:
        """Return the names whose role the user has stated."""
        helpers = (definition.name for definition in reading.definitions if definition.name)
        stated = chain(self.given or (), self.reader.unknowns, self.in_text)
        return {*stated, *self.domain.symbols, *helpers, *self._sympy_names()}

    def is_sound(self, reading: Reading) -> bool:
        """Tell whether texts as one formula each are as many as needed, and in true variables."""
        count = reading.count + len(self.expressions)
        needed = {"map": len(reading.variables), "equations": len(self.reader.unknowns)}
        has_conditions = bool(reading.functions) and count > len(self.reader.unknowns)
        is_enough = has_conditions or count == needed.get(self.reader.goal, count)
        is_whole = reading.count == self.text_count
        return is_enough and is_whole and not has_false_variables(reading, self.declared(reading))

    def _sympy_names(self) -> set[str]:
        return {str(symbol) for f in self.expressions for symbol in f.free_symbols}

    def _reading(self, constants: Collection[str]) -> Reading:
        unknowns, readings = self.reader.unknowns, self._readings(constants)
        reading = next(readings, Reading([], []))
        if not self._fits(reading):
            reading = next(filter(self._fits, readings), reading)
        if self.given is not None:
            free = list(self.given)
        elif self.expressions:
            names = {*reading.variables, *self._sympy_names()} - {*self.domain.symbols, *unknowns}
            free = in_natural_order(names)
        else:
            return reading
        return replace(reading, variables=free + [name for name in unknowns if name not in free])

    def _readings(self, constants: Collection[str]) -> Iterator[Reading]:
        """Yield the ways to read the texts, from the likeliest on."""
        texts, given, reader = self.texts, self.given or (), self.reader
        if reader.unknowns:
            for formulas, doubts in [(texts, [])] if isinstance(texts, list) else texts.equations():
                reading = read_equations(formulas, reader.unknowns, given, constants, reader.called)
                yield replace(reading, doubts=doubts)
        elif isinstance(texts, list):
            yield _as_coordinates(texts, given, constants)
        else:
            yield from texts.readings(given, constants)

    def _fits(self, reading: Reading) -> bool:
        if self.reader.unknowns:
            return reading.has_equations_for(self.reader.unknowns)
        if self.reader.goal == "map" and not self.expressions:
            return self._excess(reading) == 0
        return self.reader.caller is not Caller.PYTHON or reading.count == self.text_count

    def _excess(self, reading: Reading) -> int:
        """Return how many variables there are beyond one for each formula."""
        count = reading.count + len(self.expressions)
        if self.reader.goal == "equations":
            count = min(count, len(self.reader.unknowns)) + 1  # the solution depends on one
            if reading.functions and set(reading.variables) <= {*self.reader.unknowns, *_UNITS}:
                count -= 1  # which need not be written
        return len(reading.variables) - count

    def _takes_unit(self, real: Reading, complex_reading: Reading) -> bool:
        """Tell whether the reading with i is the one. Only a map is sure to be square."""
        is_square = self._excess(complex_reading) == 0
        if self.reader.goal == "map":
            return is_square
        notes, option = self.reader.notes, self.reader.caller.option("variables")
        if is_square and "i" in real.variables:
            notes.append(f"i is read as the imaginary unit. For a variable, use {option}")
        elif not is_square and "I" in real.variables:
            notes.append(
                f"I is read as a variable. For the imaginary unit, name the others with {option}"
            )
        return is_square


def _texts(formulas: Formulas) -> list[str]:
    return [f for f in formulas if isinstance(f, str)]


def _as_coordinates(
    formulas: Sequence[Formula], given: Sequence[str], constants: Collection[str]
) -> Reading:
    """Return formulas as they stand. A single one may have a new letter as its label."""
    labels = []
    match formulas:
        case [Formula(syntax=Syntax("=", "=", (Syntax("name", label), body)))]:
            formula = Formula(body)
            is_used = any(label in name for name in formula.spellings)
            if len(label) == 1 and not is_used and label not in (*given, *constants):
                formulas, labels = [formula], [label]
    variables = list(given) or find_variables(formulas, SIGNATURES, constants)
    definitions = [Definition(formula, None, k) for k, formula in enumerate(formulas)]
    return Reading(variables, definitions, is_sorted=not given, labels=labels)


def _is_heading(side: Syntax, unknowns: Sequence[str]) -> bool:
    """Tell whether the left side of an equation may be that of a helper, as f(t) is."""
    is_call = side.kind == "call" and all(t.kind == "name" for t in side.operands[1].operands)
    name = side.operands[0].text if is_call else ""
    return bool(name) and name not in unknowns and not SIGNATURES.called(name, is_call=True)


def _agree(whole: Reading, as_file: Reading, doubts: Sequence[str]) -> bool:
    """Tell whether two readings have the same names, and the same numbers if there is a doubt."""

    def operands(reading: Reading, kind: str) -> list[list[str]]:
        return [[plain(n.text) for n in f.nodes if n.kind == kind] for f in reading.formulas]

    kinds = ["name", "number"] if doubts else ["name"]  # exp(1)^x is exp(x), beyond doubt
    return all(operands(whole, kind) == operands(as_file, kind) for kind in kinds)


def _trees(reading: Reading, binder: Binder) -> list[Tree]:
    """Return the tree of each coordinate. A helper is a subtree that they share."""
    coordinates = {}
    for formula, name, place in reading.definitions:
        tree = binder.tree(formula)
        if name is not None:
            binder.define(name, tree)
        if place is not None:
            coordinates[place] = tree
    return without_powers_of_roots([coordinates[place] for place in sorted(coordinates)], binder)


def _are_written(names: Collection[str], reading: Reading, point: Iterable[object]) -> bool:
    """Tell whether one of these names is in a formula or in the point."""
    written = {name for formula in reading.formulas for name in formula.spellings}
    written.update(name for a in point if isinstance(a, str) for name in re.findall(NAME, a))
    return not written.isdisjoint(names)


def _lacks_sympys_unit(domain: BaseRing, expressions: Iterable[Expression]) -> bool:
    """Tell whether SymPy's I is in an expression, and not yet among the coefficients."""
    for expression in expressions:
        if expression.has(sympy.I):
            return domain.from_sympy(sympy.I) is None
    return False


def _in_symbols(expression: Any, domain: BaseRing, unit: str | None) -> Expression:
    """Return a SymPy expression with the ring's name for I."""
    symbols = {}
    if unit is not None and domain.from_sympy(sympy.I) is None:
        symbols[sympy.I] = sympy.Symbol(unit)
    plain: Expression = expression.as_expr().xreplace(symbols) if symbols else expression
    return plain


def _refuse_accents(reading: Reading, unknowns: Sequence[str]) -> None:
    primed = {name for name in reading.variables if name.endswith("'")}
    for name in (name for formula in reading.formulas if primed for name in formula.names):
        if name.text in primed and (not unknowns or name.written().startswith("\\")):
            reason = "has no formula, and a variable has no prime or accent. Give it a plain name"
            raise name.error(f"{name.written()} {reason}")


def _require_known(expression: Expression, variables: Sequence[str], domain: BaseRing) -> None:
    for name in sorted(map(str, expression.free_symbols)):
        if name not in variables and name not in domain.symbols:
            raise InputError(
                f"cannot read {brief(name)}, which is neither a variable "
                f"({brief(', '.join(variables))}) nor a parameter. Name it as one of the two."
            )


def _require_written(unknowns: Sequence[str], trees: Sequence[Tree]) -> None:
    written = {node.name for node in nodes(trees) if type(node) is Name} if unknowns else set()
    for name in unknowns:
        if name not in written:
            raise NotInvertibleError(
                f"cannot solve for {brief(name)}, which is in no equation. Their names are: "
                f"{brief(', '.join(in_natural_order(written))) or 'none'}"
            )


def _with_unit(domain: BaseRing, name: str) -> BaseRing:
    try:
        return extended(domain, f"{name}^2 + 1")
    except SeriesError as error:
        raise InputError(
            f"{name} is read as the imaginary unit, which {domain} cannot take on: {error}"
        ) from None


def _coordinates(variables: Sequence[str], at: object) -> list[object] | None:
    """Return what a point gives for each variable, or None if it does not fit them."""
    try:
        return coordinates(variables, at)
    except SeriesError:
        return None

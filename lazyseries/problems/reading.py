"""From what the user wrote to a `Problem`, alike for Python and for the command line.

What is not declared is settled by counting. "x + I*x^2" has two names and one formula, so I is
the imaginary unit; beside a second formula it would be a variable.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any, Literal, NamedTuple

from ..coefficients.by_name import extended
from ..core.domains.base_ring import BaseRing
from ..core.domains.points import coordinates
from ..core.domains.rationals import QQ
from ..core.domains.sympy_trees import tree_of_sympy
from ..core.errors import InputError, NotInvertibleError, ParseError, SeriesError, brief
from ..core.extras import Expression, is_sympy, sympy
from ..core.formulas.functions.table import SIGNATURES
from ..core.formulas.operators import INFINITIES
from ..core.formulas.parser import Parser
from ..core.formulas.tokens import NAME, line_number
from ..core.formulas.tree import Name, Tree, names_in, nodes
from ..core.formulas.variable_names import read_names
from ..core.formulas.vocabulary import Vocabulary, doubtful_factors, doubtful_runs, in_natural_order
from ..notations.calculus import with_plain_operators
from ..notations.declarations import Declaration
from ..notations.derivatives import with_plain_derivatives
from ..notations.document import Document
from ..notations.plain import is_plain
from ..notations.roles import Reading
from ..notations.single_formulas import (
    doubts_of_whole,
    has_false_variables,
    may_be_whole,
    whole_reading,
)
from ..series.coefficient_rings import as_domain
from .order import doubts_of_order
from .posing import Problem, coefficients
from .unknown_functions import AT_A_POLE, as_functions, is_functional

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
    #: Whether a text is one formula wherever it can be, though as a file it would be another.
    prefers_whole_texts: bool = False
    #: The choices that were made for the user. They are kept even if reading then fails.
    notes: list[str] = field(default_factory=list)

    def read(self, formulas: Sequence[str | Expression]) -> Read:
        """Return the problem of some texts and SymPy expressions."""
        if self.variables is not None:  # an iterator can be read only once
            self.variables = read_names(self.variables)
        self.parameters = read_names(self.parameters or (), "parameter")
        symbols = coefficients(QQ if self.over is None else self.over, self.parameters).symbols
        names = {*read_names(self.variables or ()), *self.unknowns, *symbols}
        texts = [with_plain_operators(f) for f in formulas if isinstance(f, str)]
        texts = with_plain_derivatives(texts, self.unknowns, names, self.notes)
        in_order = iter(texts)
        formulas = [next(in_order) if isinstance(f, str) else f for f in formulas]
        read = self._read_whole(formulas, texts, names)
        if read is None:
            choice = self._choice(formulas, Document(texts, SIGNATURES, names))
            read = self._read(formulas, choice, *choice.settled())
        _require_written(self.unknowns, read.problem.trees)
        return read

    def _read_whole(
        self, formulas: Sequence[str | Expression], texts: Sequence[str], names: Collection[str]
    ) -> Read | None:
        """Return the problem in which each text is one formula, if that is a sound one."""
        has_equations = self.goal == "equations"
        if not (self.prefers_whole_texts and all(may_be_whole(t, has_equations) for t in texts)):
            return None
        trial = replace(self, notes=[])
        try:
            choice = trial._choice(formulas, None)
            reading, unit = choice.settled()
            if not choice.is_sound(reading):
                return None
            read = trial._read(formulas, choice, reading, unit)
        except ParseError:
            return None
        if not all(is_plain(text, SIGNATURES) for text in texts):
            with suppress(SeriesError):  # what is no file has no second reading
                document = Document(texts, SIGNATURES, names)
                as_file, _ = replace(self, notes=[])._choice(formulas, document).settled()
                if document.doubts and [len(f.tokens) for f in reading.formulas] == [1]:
                    return None  # sinx alone poses no problem as a variable
                trial.notes += doubts_of_whole(reading, as_file, document.doubts)
        self.notes += trial.notes
        return read

    def _choice(self, formulas: Sequence[str | Expression], document: Document | None) -> _Choice:
        in_text = document.declared if document else Declaration([], is_loose=True)
        return _Choice(
            self,
            document,
            texts=[f for f in formulas if isinstance(f, str)],
            expressions=[f for f in formulas if not isinstance(f, str)],
            given=None if self.variables is None else read_names(self.variables),
            domain=self._domain(in_text),
            at=in_text.at if self.at is None else self.at,
        )

    def _read(
        self,
        formulas: Sequence[str | Expression],
        choice: _Choice,
        reading: Reading,
        unit: str | None,
    ) -> Read:
        expressions = {k: f for k, f in enumerate(formulas) if not isinstance(f, str)}
        given, domain, at = choice.given, choice.domain, choice.at
        if not reading.count and not expressions:
            raise ParseError('there is no formula. Give one for each coordinate, as in "x + y^2"')
        self.notes += reading.doubts
        variables, taken = reading.variables, {*reading.variables, *domain.symbols}
        if given is None and set(variables) <= set(self.unknowns) and "x" not in taken:
            variables = ["x", *variables]
        point: list[Any] = [a for a in _coordinates(variables, at) or () if is_sympy(a)]
        if unit is None and _lacks_sympys_unit(domain, [*expressions.values(), *point]):
            unit = next(name for name in (*_UNITS, "i_", "I_") if name not in taken)
        if unit is not None:
            domain = _with_unit(domain, unit)
        parser = Parser([*variables, *domain.symbols], SIGNATURES)
        trees = reading.trees(parser)
        declared = {*choice.declared(reading), *SIGNATURES.constants}
        self.notes += _doubts_of_calls(reading, parser.vocabulary, declared)
        self.notes += _doubts_of_runs(variables, declared)
        if expressions and len(trees) + len(expressions) != len(formulas):
            raise InputError("beside SymPy expressions, each text must be one formula")
        for k, expression in expressions.items():
            plain = _in_symbols(expression, domain, unit)
            _require_known(plain, variables, domain)
            trees.insert(k, tree_of_sympy(plain, domain, variables, self.unknowns))
        if self.goal == "map" and not expressions:
            self.notes += doubts_of_order(reading)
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
                f"{', '.join(variables)}. To confirm that, name it with --parameters"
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
                f"the file is over {brief(declared.over)}, but is read over {chosen}. See --over"
            )
        return coefficients(coefficients(chosen, declared.parameters), self.parameters)


@dataclass
class _Choice:
    """Which of pi, i and I are constants, and which reading goes with that."""

    reader: Reader
    #: None if each text is one formula.
    document: Document | None
    texts: list[str]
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
        in_text = self.document.declared.names if self.document else ()
        stated = chain(self.given or (), self.reader.unknowns, in_text)
        return {*stated, *self.domain.symbols, *helpers, *self._sympy_names()}

    def is_sound(self, reading: Reading) -> bool:
        """Tell whether texts as one formula each are as many as needed, and in true variables."""
        count = reading.count + len(self.expressions)
        needed = {"map": len(reading.variables), "equations": len(self.reader.unknowns)}
        has_conditions = bool(reading.functions) and count > len(self.reader.unknowns)
        is_enough = has_conditions or count == needed.get(self.reader.goal, count)
        is_whole = reading.count == len(self.texts)
        return is_enough and is_whole and not has_false_variables(reading, self.declared(reading))

    def _sympy_names(self) -> set[str]:
        return {str(symbol) for f in self.expressions for symbol in f.free_symbols}

    def _reading(self, constants: Collection[str]) -> Reading:
        document, given, unknowns = self.document, self.given or (), self.reader.unknowns
        if document is None:
            reading = whole_reading(self.texts, SIGNATURES, given, constants, unknowns)
        elif self.reader.goal == "equations":
            reading = document.equations(unknowns, constants, given)
        else:
            reading = document.first(self._fits, given, constants)
        if self.given is not None:
            free = list(self.given)
        elif self.expressions:
            names = {*reading.variables, *self._sympy_names()} - {*self.domain.symbols, *unknowns}
            free = in_natural_order(names)
        else:
            return reading
        return replace(reading, variables=free + [name for name in unknowns if name not in free])

    def _fits(self, reading: Reading) -> bool:
        if self.reader.goal == "map" and not self.expressions:
            return self._excess(reading) == 0
        return not self.reader.prefers_whole_texts or reading.count == len(self.texts)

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
        if is_square and "i" in real.variables:
            self.reader.notes.append("i is read as the imaginary unit. For a variable, use --vars")
        elif not is_square and "I" in real.variables:
            self.reader.notes.append(
                "I is read as a variable. For the imaginary unit, name the others with --vars"
            )
        return is_square


def _are_written(names: Collection[str], reading: Reading, point: Iterable[object]) -> bool:
    """Tell whether one of these names is in a formula or in the point."""
    tokens = (token for formula in reading.formulas for token in formula.tokens)
    written = {token.text for token in tokens if token.kind != "index"}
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


def _doubts_of_runs(variables: Sequence[str], declared: Collection[str]) -> list[str]:
    return [
        f"{brief(name)} is read as one variable. For a product, write {brief('*'.join(factors))}"
        for name, factors in doubtful_runs(variables, SIGNATURES.constants)
        if name not in declared
    ]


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


def _doubts_of_calls(reading: Reading, names: Vocabulary, declared: Collection[str]) -> list[str]:
    return [
        f"line {line_number(formula.text, token.position)}: {brief(token.text)} is no function "
        f"that is known, so {brief(token.text)}(...) is read as the product "
        f"{brief('*'.join(factors))}*(...). If that is meant, write the *"
        for formula, token, factors in doubtful_factors(reading.formulas, names, declared)
    ]

"""The one solution of equations in the plain values of their unknowns.

An unknown that has no value at the point is 0 if that will do, and else its value is sought.
Where there are several solutions, none is chosen.
"""

import cmath
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice, product, zip_longest

from ..coefficients.by_name import extended
from ..coefficients.floats.rings import CC, RR
from ..core.domains.base_ring import BaseRing
from ..core.domains.domain import Element
from ..core.domains.element_formulas import Elements, read_element
from ..core.domains.exact_numbers import is_float
from ..core.domains.points import adjoining, named_coordinates, point_text, side_of_infinity
from ..core.domains.rationals import QQ
from ..core.errors import (
    AmbiguousError,
    InputError,
    MissingConstantError,
    MissingExtraError,
    NotInvertibleError,
    SeriesError,
    UndecidableError,
    brief,
)
from ..core.formulas.tree import Given, Name, Number, Operation, Tree, names_in, nodes, rewritten
from ..series.operands import form_of
from ..series.puiseux.cuts import has_complex_numbers
from ..series.series import Series
from . import starts
from .branching import NeedsValueError, branches_of, element_of, is_rational, regular_solution
from .posing import Problem
from .starts import AtThePoint, Start
from .unknown_functions import is_functional

#: So many solutions are listed in a message.
_LISTED = 8
#: So many closed forms of one solution are put to the proof.
_GUESSES = 4
#: What a search takes for the first parameter: a small number that has no closed form.
_SAMPLE = 0.3718941
#: A float that was given for a value stands for all that agree with it so far.
_DIGITS = 1e-9


class Solving:
    """A problem whose formulas are equations, with the notes on what was chosen for the user."""

    def __init__(
        self, problem: Problem, unknowns: Sequence[str], notes: list[str] | None = None
    ) -> None:
        self.problem, self.unknowns, self.domain = problem, unknowns, problem.domain
        self.variables = [name for name in problem.variables if name not in unknowns]
        self.given = named_coordinates(problem.variables, problem.at)
        self.point = {name: self.given.get(name, 0) for name in self.variables}
        self.notes = [] if notes is None else notes
        #: Whether it is proved that no finite values satisfy the equations at the point.
        self._has_no_start = False

    @property
    def is_curve(self) -> bool:
        """Whether there is one equation, in one unknown and one variable."""
        return len(self.problem.trees) == len(self.unknowns) == len(self.variables) == 1

    def branches(self) -> list[Series]:
        """Return all solutions of one equation that tend to the value given, if one is."""
        if is_functional(self.problem.trees):
            raise InputError(
                "branches are of an equation in the plain value of its unknown. For a functional "
                "or differential equation, use solve_implicit, or solve without --all."
            )
        if not self.is_curve:
            raise InputError(
                "branches are of one equation, in one variable and one unknown, but there are "
                f"{len(self.problem.trees)} in {brief(', '.join(self.problem.variables))}. "
                "Name the other letters as parameters."
            )
        start = self.given.get(self.unknowns[0])
        found = self._branches(start)
        is_rounded = not self.domain.is_exact and (_is_float(start) or "." in str(start))
        return self._near_float(start) if is_rounded and not found else found

    def _branches(self, start: object, only_real: bool = False) -> list[Series]:
        ((variable, at),), (tree,) = self.point.items(), self._exact_trees()
        (unknown,), domain = self.unknowns, self._exact_domain()
        if not self.domain.is_exact:
            at, start = _as_written(at), _as_written(start)
        found = branches_of(tree, variable, unknown, domain, at, start)
        if only_real and not domain.is_complex:
            found = [f for f in found if not has_complex_numbers(form_of(f).stream)]
        return found if self.domain.is_exact else [_rounded(f, self.domain) for f in found]

    def _exact_domain(self) -> BaseRing:
        """Rounding would split a multiple root, so branches are found exactly, and then rounded."""
        if self.domain.is_exact:
            return self.domain
        return extended(QQ, "i^2 + 1") if self.domain.is_complex else QQ

    def _exact_trees(self) -> Sequence[Tree]:
        trees = self.problem.trees
        return trees if self.domain.is_exact else rewritten(trees, _with_decimals)

    def _has_list_of_branches(self) -> bool:
        names = *self.variables, *self.unknowns
        return self.is_curve and is_rational(self._exact_trees()[0], names, self._exact_domain())

    def _near_float(self, start: object) -> list[Series]:
        """Return the branches through a value that the float `start` is a rounding of."""
        value = read_element(self.domain, start)
        try:
            finite = [f for f in self._branches(None) if not form_of(f).has_pole()]
        except NeedsValueError:
            if any(map(side_of_infinity, self.point.values())):
                raise InputError(
                    f"no branch tends to exactly {start}. Give the value as a formula, such as "
                    '"log(2)".'
                ) from None
            finite = list(self._regular(self._by_newton()).values())
        return [f for f in finite if cmath.isclose(f.coefficient(0), value, rel_tol=_DIGITS)]

    def solution(self) -> dict[str, Series]:
        """Return the series by unknown."""
        is_infinite = any(map(side_of_infinity, self.given.values()))
        if is_infinite and not self.variables:
            raise InputError(
                "the equations have no variable beside their unknowns. To number the roots, bring "
                "one in: write tan(x) = x as x = n*pi + atan(x), with n and x at inf."
            )
        if len(self.problem.trees) != len(self.unknowns) or not self.variables:
            return self.problem.solutions(self.unknowns)  # which says what is amiss
        sought = [name for name in self.unknowns if name not in self.given]
        if is_infinite:
            return self._at_infinity(sought)
        if not self.domain.is_exact:
            return self._in_floats(sought)
        try:
            return self._regular({})
        except NotInvertibleError as error:
            refusal = error
        if sought and not self._holds(dict.fromkeys(sought, 0)):
            try:
                start = self._start(sought)
            except AmbiguousError:
                if not self._has_branch_through_zero():
                    raise
                start = None
            ones = dict.fromkeys(sought, 1)  # without constants, only 1 has a logarithm
            if not start and isinstance(refusal, MissingConstantError) and self._holds(ones):
                self._note_search(start := ones)
            if start is not None:
                try:
                    return self._regular(start)
                except NotInvertibleError as error:
                    refusal, self.given = error, {**self.given, **start}
        if self.is_curve:
            return self._only_branch(refusal)
        raise refusal

    def needs_clearing(self, refusal: SeriesError) -> bool:
        """Tell whether a divisor is 0 at the point, in equations whose branches are not known."""
        if self.is_curve and not isinstance(refusal, UndecidableError):
            return False
        is_posed = len(self.problem.trees) == len(self.unknowns) and self.variables
        start = {name: self.given.get(name, 0) for name in self.problem.variables}
        if not is_posed or any(side_of_infinity(start[y]) for y in self.unknowns):
            return False
        if any(map(side_of_infinity, start.values())):
            return True  # x is then 1/u

        def value(tree: Tree, domain: BaseRing) -> Element:
            point = {x: element_of(domain, a) for x, a in start.items()}
            return Elements(domain).evaluate([tree], point)[0]

        def is_zero(divisor: Tree) -> bool:
            with suppress(SeriesError):
                return adjoining(self.domain, lambda K: K.vanishes(value(divisor, K)))
            return False

        return any(map(is_zero, divisors_in(self.problem.trees)))

    def _has_branch_through_zero(self) -> bool:
        """Tell whether 0 will do where the equation has no value, as for sin(y)/y = 1 - x."""
        with suppress(SeriesError):
            may_have = self.is_curve and not self._has_list_of_branches()
            return may_have and bool(self._branches(0, only_real=True))
        return False

    def _in_floats(self, sought: Sequence[str]) -> dict[str, Series]:
        """Return the solution that Newton's method finds from `at`, or else the only one."""
        try:
            return self._regular(self._by_newton())
        except NotInvertibleError as error:
            refusal = error
        if self.is_curve:
            try:
                return self._only_branch(refusal)
            except NotInvertibleError as error:
                if error is not refusal:
                    raise
        if not sought or self._holds(dict.fromkeys(sought, 0)):
            raise refusal
        named = (name for name in self.unknowns if name in self.given)
        guesses = {name: read_element(self.domain, self.given[name]) for name in named}
        equations = self._equations(self.unknowns)
        points = starts.numerical_starts(equations, self.domain, guesses)
        found = [dict(zip(self.unknowns, point, strict=True)) for point in points]
        texts = [{name: self.domain.text(a) or "0" for name, a in s.items()} for s in found]
        if len(found) > 1:
            raise self._several(list(map(self._text, texts)), texts[0], "at least ")
        if not found:
            raise refusal
        starts.require_simple(equations, self.domain, found[0])
        self._note_search(texts[0])
        return self._regular(found[0])

    def _regular(self, start: Start) -> dict[str, Series]:
        trees, names, at = self.problem.trees, self.problem.variables, {**self.given, **start}
        return Problem(trees, names, self.domain, at).solutions(self.unknowns)

    def _equations(self, sought: Sequence[str]) -> AtThePoint:
        known = {name: a for name, a in {**self.point, **self.given}.items() if name not in sought}
        if any(map(side_of_infinity, known.values())):
            return AtThePoint(self._exact_trees(), known, sought).at_infinity(self._exact_domain())
        return AtThePoint(self.problem.trees, known, sought)

    def _holds(self, start: Start) -> bool:
        equations = self._equations(list(start))

        def attempt(domain: BaseRing) -> bool:
            values = equations.values(domain, {x: element_of(domain, a) for x, a in start.items()})
            return all(map(domain.vanishes, values))

        with suppress(NotInvertibleError, InputError):
            return adjoining(self.domain, attempt)
        return False

    def _by_newton(self) -> Start:
        near = [read_element(self.domain, self.given.get(name, 0)) for name in self.unknowns]
        equations = self._equations(self.unknowns)
        start = starts.newton(equations, self.domain, near)
        if list(start.values()) != near:
            starts.require_simple(equations, self.domain, start)
        return start

    def _start(self, sought: Sequence[str]) -> Start | None:
        """Return the one start, or None if the equations at the point alone do not tell."""
        try:
            equations = self._equations(sought)
            if (start := starts.linear_start(equations, self.domain)) is not None:
                return start
            found = starts.all_starts(equations, self.domain)
        except (NotInvertibleError, InputError):  # they have no value at the point
            return None
        if found is None:
            return self._searched(equations)
        if len(found) > 1:
            error = self._several(list(map(self._text, found)), found[0])
            error.roots = found
            raise error
        if not found and not self.is_curve:
            raise self._none()
        self._has_no_start = not found
        return found[0] if found else None

    def _searched(self, equations: AtThePoint) -> Start:
        """Return the start of equations that are not polynomial, if a search finds just one."""
        sought, found = equations.sought, []
        # A closed form that holds for these values of the parameters may be proved for all.
        samples = {name: _SAMPLE / (1 + k) for k, name in enumerate(self.domain.names)}
        if self.domain.takes_constants:
            with suppress(MissingExtraError):
                sampled = equations._replace(known={**samples, **equations.known})
                found = starts.numerical_starts(sampled, RR)
        exact = [self._proved(equations, point, samples) for point in found[:_LISTED]]
        rough = [dict(zip(sought, (f"{a:.10g}..." for a in p), strict=True)) for p in found]
        if len(found) == 1 and exact[0]:
            self._note_search(exact[0])
            return exact[0]
        texts = [self._text(a or b) for a, b in zip_longest(exact, rough) if a or not samples]
        if len(texts) > 1 and (choice := next(filter(None, exact), None)):
            raise self._several(texts, choice, "at least ")
        way_out = f"Give it, as in {self._choice({sought[0]: 'log(2)'})}"
        if found and not samples:
            floats = self._choice(dict(zip(sought, found[0], strict=True)))
            if len(texts) > 1:
                raise self._several(texts, {}, "at least ", way=f"With over=RR, give {floats}.")
            finding = f"{texts[0]} has no closed form that is known"
            way_out += f", or work in floats, with over=RR and {floats}"
        elif texts:
            finding = f"there is more than one. Among them is {texts[0]}"
        else:
            finding = "no formula for it was found" if samples else "a search found no real one"
            way_out += ", or give the parameters values" if samples else ", or take another point"
        labels = ", ".join(map(self._label, sought))
        raise AmbiguousError(
            f"cannot solve the equations: they need a value of {labels} at the point, and "
            f"{finding}. {way_out}."
        )

    def _note_search(self, start: Mapping[str, object]) -> None:
        self.notes.append(
            f"{self._text(start)} is taken at the point. A search found no other value, which "
            "proves nothing. Give the value, to say that it is the one"
        )

    def _proved(
        self, equations: AtThePoint, point: Sequence[float], samples: Mapping[str, float]
    ) -> Start | None:
        field = self.domain.constants()
        guesses = (islice(starts.closed_forms(field, a, samples), _GUESSES) for a in point)
        for values in islice(product(*guesses), _GUESSES):
            start = dict(zip(equations.sought, values, strict=True))
            with suppress(SeriesError):
                if starts.satisfies(equations, field, start):
                    return {
                        x: a if field.has_letters(a) else field.rational(a)
                        for x, a in start.items()
                    }
        return None

    def _at_infinity(self, sought: Sequence[str]) -> dict[str, Series]:
        if len(self.variables) > 1:
            raise InputError(
                "a solution with an infinite value is a series in one variable, but there are "
                f"{brief(', '.join(self.variables))}. Name all but one as parameters."
            )
        is_finite = not any(side_of_infinity(self.given.get(name)) for name in self.unknowns)
        if is_finite and not self.domain.is_exact:
            with suppress(NotInvertibleError, InputError):
                return self._regular_at_infinity(self._by_newton())
        if self.is_curve:
            try:
                return self._only_branch(None)
            except NeedsValueError as error:
                return self._transcendental_branch(error)
        try:
            return self._regular_at_infinity({})
        except NotInvertibleError as error:
            if not sought:
                raise
            cause = str(error).partition(". ")[0]
        if self.domain.is_exact and (start := self._start(sought)):
            return self._regular_at_infinity(start)
        raise NotInvertibleError(
            f"at {self._place()}, with 0 for {', '.join(sought)}: {cause}. Say what each unknown "
            f"tends to, as in {self._choice({sought[0]: 'inf'})}."
        )

    def _regular_at_infinity(self, start: Start) -> dict[str, Series]:
        ((variable, at),) = self.point.items()
        values = {name: {**self.given, **start}.get(name, 0) for name in self.unknowns}
        return regular_solution(self.problem.trees, variable, self.domain, at, values)

    def _transcendental_branch(self, refusal: NeedsValueError) -> dict[str, Series]:
        """Return the solution at infinity through the one finite value, or else the large one."""
        (unknown,) = self.unknowns
        if self.domain.is_exact and (start := self._start(self.unknowns)):
            self.given = {**self.given, **start}
            return self._only_branch(None)
        found = []
        for side in "inf", "-inf":
            with suppress(NotInvertibleError, UndecidableError):
                found += [(side, f) for f in self._branches(side, only_real=True)]
        if len(found) != 1:
            raise refusal
        ((side, f),) = found
        self._note_search({unknown: side})
        return {unknown: f}

    def _only_branch(self, refusal: NotInvertibleError | None) -> dict[str, Series]:
        """Return the one solution of a curve: through the value given, or 0, or finite, or any."""
        (unknown,) = self.unknowns
        start = self.given.get(unknown, 0)
        try:
            found = self._branches(start, only_real=True)
        except NotInvertibleError:
            if refusal is not None and self.domain.is_exact and self._holds({unknown: start}):
                raise
            if refusal is not None and unknown in self.given:
                raise refusal from None
            if unknown in self.given:
                raise
            found = []
        except MissingExtraError as error:
            raise (refusal or error) from None
        cause = f"the point is singular, and through {unknown} = {start} " if found else ""
        if not found and unknown not in self.given:
            try:
                found = self._branches(None, only_real=True)
            except InputError as error:
                raise (self._none() if self._has_no_start else refusal or error) from None
            found = [f for f in found if not form_of(f).has_pole()] or found
        if len(found) > 1:
            raise self._several([f"{unknown} = {_beginning(f)}" for f in found], {}, cause=cause)
        if not found:
            raise refusal if refusal and unknown in self.given else self._none()
        return {unknown: found[0]}

    def _text(self, start: Mapping[str, object]) -> str:
        names = [name for name in self.unknowns if name in start]
        return point_text(map(self._label, names), (str(start[name]) for name in names))

    def _label(self, name: str) -> str:
        return name

    def _choice(self, start: Mapping[str, object]) -> str:
        """Return how the user would give these values."""
        pairs = (f'"{name}": "{value}"' for name, value in {**self.given, **start}.items())
        return f"at={{{', '.join(pairs)}}}"

    def _place(self) -> str:
        known = {**self.point, **self.given}
        return point_text(known, map(str, known.values()))

    def _several(
        self,
        texts: Sequence[str],
        start: Mapping[str, object],
        bound: str = "",
        cause: str = "",
        way: str = "",
    ) -> AmbiguousError:
        listed = "; ".join(texts[:_LISTED]) + ("; ..." if len(texts) > _LISTED else "")
        ways = [way] if way else []
        if start:
            ways.append(f"Choose one, as in {self._choice(start)}.")
        if cause or self._has_list_of_branches():
            ways.append("For all of them, use branches(), or solve --all.")
        return AmbiguousError(
            f"at {self._place()}: {cause}the equations have {bound}{len(texts)} solutions "
            f"({listed}). {' '.join(ways)}"
        )

    def _none(self) -> SeriesError:
        is_listed, ways = self._has_list_of_branches(), ["Take another point"]
        is_real = self.domain.takes_constants and not self.domain.is_complex
        if any(name in self.given for name in self.unknowns):
            ways.append("or other values")
        if not is_listed and any(name not in self.given for name in self.unknowns):
            ways.append('or for an unknown with a pole give the value "inf"')
        if is_real and is_listed:
            ways.append("or for complex solutions use branches()")
        elif is_real:
            ways.append("or for a complex solution give its value")
        kind, way_out = "real " if is_real else "", ", ".join(ways)
        quotients = (n for n in nodes(self.problem.trees) if type(n) is Operation and n.name == "/")
        may_divide_by_zero = names_in(n.operands[1] for n in quotients) & set(self.unknowns)
        proviso = " at which no divisor is 0" if may_divide_by_zero and not is_listed else ""
        return AmbiguousError(
            f"at {self._place()}: the equations have no {kind}solution{proviso}. {way_out}."
        )


def divisors_in(trees: Sequence[Tree]) -> Iterator[Tree]:
    """Yield the divisors, and the bases of negative powers."""
    for node in nodes(trees):
        match node:
            case Operation("/", (_, b)) | Operation("^", (b, Operation("negate"))):
                yield b
            case Operation("^", (b, Number(n))) if n < 0:
                yield b


def _is_float(value: object) -> bool:
    return is_float(value) and not side_of_infinity(value)


def _as_written(value: object) -> object:
    """Return a float as the decimal that prints it."""
    return CC.text(CC(value)) or "0" if _is_float(value) else value


def _with_decimals(node: Tree) -> Tree:
    """Return a float of SymPy in a formula as the decimal that prints it."""
    if isinstance(node, Given) and _is_float(node.value):
        return Number(read_element(QQ, _as_written(node.value)))
    if isinstance(node, Given):  # then it is the imaginary unit
        return Name("i")
    return node


def _rounded(f: Series, floats: BaseRing) -> Series:
    return f.map_coefficients(complex, CC if has_complex_numbers(form_of(f).stream) else floats)


def _beginning(f: Series) -> str:
    """Return the first two terms of a series."""
    first = islice(filter(None, islice(f.components(), 4 * form_of(f).q + 8)), 2)
    return f"{brief(sum(first), 100)} + ..."

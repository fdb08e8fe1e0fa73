"""Functional and differential equations, handed to the engine of `define_implicitly`.

Conditions such as y'(0) = 1 become initial values. The first degrees are read at once. If the
engine cannot fix one, that value is sought or chosen, and the equations are posed again.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial
from math import factorial, floor

from gmpy2 import mpq

from ..coefficients.letters.fields import LetterElement
from ..core.domains.base_ring import BaseRing, reciprocal
from ..core.domains.domain import Element
from ..core.domains.element_formulas import Elements, read_element
from ..core.domains.points import adjoining, side_of_infinity
from ..core.errors import (
    DivergentError,
    DivisionByZeroError,
    InputError,
    MissingConstantError,
    NotInvertibleError,
    SeriesError,
    UndecidableError,
    UnknownTermsError,
    UnsolvedError,
    brief,
)
from ..core.formulas.functions.table import FUNCTIONS
from ..core.formulas.printing import tree_text
from ..core.formulas.tree import (
    REPEATED,
    Name,
    Number,
    Operation,
    Tree,
    fold,
    names_in,
    nodes,
    rewritten,
)
from ..core.polynomials.space import Space
from ..core.streams.rules.quotients import bounded_search, first_degree
from ..core.streams.scheduler import ask, run
from ..core.streams.stream import Stream, request
from ..equations.definitions import Undefined
from ..equations.posed import Posed, Wording
from ..equations.solver import searched
from ..series.algebras import OpenRatios, SeriesRatio, checked
from ..series.conversion import absolute, coordinates_of
from ..series.forms import monomial
from ..series.formulas import forms_of
from ..series.implicit import define_implicitly
from ..series.reversion import reverts_in, with_variable
from ..series.rings import space_beside
from ..series.series import Series, series
from .conditions import Jet, given_values, point_of, stated_value
from .frobenius import without_common_power
from .jets import Jets, JetSearch
from .posing import Problem, located
from .solving import divisors_in
from .unknown_functions import AT_A_POLE, calls_in, order_in, unknown_of

_ZERO = Number(mpq(0))
_RATIONAL = {"+", "*", "/", "negate"}


def has_infinite_sum(trees: Sequence[Tree]) -> bool:
    """Tell whether a sum or a product in some formulas has no last index."""
    ends = (n.operands[2:] for n in nodes(trees) if type(n) is Operation and len(n.operands) == 4)
    return any(type(n) is Operation and n.name == "inf" for end in ends for n in nodes(end))


def _says_nothing(search: JetSearch | None) -> bool:
    """Tell whether the equations at the point alone seem to hold for any value."""
    return search is None or all(map(search.holds_at, range(3)))


def _minus(a: Tree, b: Tree) -> Tree:
    return Operation("+", (a, Operation("negate", (b,))))


class Functional:
    """Equations and their conditions, with the values at the point that are settled so far."""

    def __init__(self, problem: Problem, unknowns: Sequence[str], notes: list[str]) -> None:
        self.unknowns, self.domain, self.notes = unknowns, problem.domain, notes
        self.variables = [x for x in problem.variables if x not in unknowns]
        self.trees = with_variable(problem.trees, self.variables)
        self.arguments = {y: problem.arguments.get(y, tuple(self.variables)) for y in unknowns}
        given = given_values(self.variables, unknowns, problem.at)
        self.point = point_of(self.trees, self.variables, unknowns, self.domain, given)
        self.is_infinite = any(map(side_of_infinity, self.point.values()))
        self.equations: list[Tree] = []
        #: Formulas from conditions, and values from `at` or from a search.
        self.stated: list[tuple[Jet, Tree]] = []
        self.values: dict[Jet, object] = {}
        for tree in self.trees:
            found = stated_value(tree, problem.variables)
            if found and not (self.is_infinite and found[0][1]):
                self.stated.append(found)
            else:
                self.equations.append(tree)
        if len(self.variables) == 1 and str(self.point[self.variables[0]]).strip() == "0":
            x, varying = self.variables[0], problem.variables
            self.equations = [without_common_power(tree, x, varying) for tree in self.equations]
        #: By unknown, the order of its highest derivative.
        self.orders = {y: order_in(self.equations, y) for y in unknowns}
        self.is_differential = any(self.orders.values())
        self.has_revert = bool(reverts_in(self.equations))
        #: Over floats, Newton's method starts from these, unless they are initial values.
        self.near = {y: given[y] for y in unknowns if y in given}
        if self.domain.is_exact or self.is_differential:
            self.values = {(y, 0): a for y, a in self.near.items()}
        self._require_fit()
        self.wording = Wording(
            tuple(unknowns),
            tuple(self.arguments.values()),
            {x: str(a).strip() for x, a in self.point.items()},
            has_conditions=bool(self.stated or self.values) or len(self.trees) > len(unknowns),
            is_differential=self.is_differential,
        )
        #: Of the last attempt: the values that it knew or found, and the one that it read last.
        self.known: dict[Jet, Element] = {}
        self.reached: Jet = (unknowns[0], 0)
        #: The latest degree at which one of its divisors starts.
        self.divisor_degree = 0

    def _require_fit(self) -> None:
        if not self.equations:
            raise InputError('there are only conditions. Add an equation, such as "y\' = y".')
        if any(map(side_of_infinity, self.near.values())):
            raise InputError(
                "the solution of a functional or differential equation is a power series, so it is "
                f"finite at the point. {AT_A_POLE}"
            )

    def solution(self) -> dict[str, Series]:
        """Return the series by unknown."""
        while True:  # each round settles one more of the few values that are read
            settled = len(self.values)
            try:
                with located(", ".join(f"{x} = {a}" for x, a in self.wording.point.items())):
                    return adjoining(self.domain, self._attempt)
            except NotInvertibleError as error:
                if isinstance(error, MissingConstantError | DivisionByZeroError):
                    raise
                cause = str(error).partition(". ")[0].rstrip(".")
                raise type(error)(
                    f"{cause}. The equations must be power series in their variables and unknowns "
                    "there, without a logarithm or a root of 0. Take another point or value."
                ) from None
            except UndecidableError as error:
                if not self.wording.assumed:
                    raise
                raise UndecidableError(
                    f"{error} {' and '.join(self.wording.assumed)} was assumed. Give another value "
                    f'as a condition, as in "{self.wording.value(0)} = 1".'
                ) from None
            except DivergentError as error:
                # A sum such as that of T(x^k)/k exists only for T(0) = 0.
                self._assume({(y, 0): 0 for y in self.unknowns if (y, 0) not in self.known})
                if len(self.values) == settled:
                    raise DivergentError(
                        f"{error} If they grow for some value of an unknown, give that, as in "
                        f'"{self.wording.value(0)} = 1".'
                    ) from None
            except UnsolvedError as error:
                if error.cause is None:
                    raise
                self._settle(error)
                if len(self.values) == settled:
                    unknown, order = self.reached
                    cause = "free" if order < self.orders[unknown] else error.cause
                    index, p = self.unknowns.index(unknown), self.domain.characteristic()
                    raise self.wording.not_fixed(index, order, cause, p, error.reach) from None

    def solution_from_one(self) -> dict[str, Series]:
        """Return the solution with the value 1 for each unknown that has none in `at`."""
        self.values |= {(y, 0): a for y, a in self.near.items()}
        self._assume({(y, 0): 1 for y in self.unknowns if y not in self.near})
        if self.wording.assumed:
            self.notes.append(
                f"{' and '.join(self.wording.assumed)} is taken, since no solution is found for 0. "
                "Other values may do too. Give the value as a condition, to say that it is the one"
            )
        return self.solution()

    def _assume(self, values: Mapping[Jet, object]) -> None:
        """Take values that are not known to be the only ones. A contradiction will name them."""
        self.values |= values
        taken = [self.text({jet: a}) for jet, a in values.items()]
        self.wording = self.wording._replace(assumed=(*self.wording.assumed, *taken))

    def text(self, values: Mapping[Jet, object]) -> str:
        """Return values at the point as conditions."""
        names = [self.wording.value(self.unknowns.index(y), order) for y, order in values]
        return ", ".join(f"{x} = {brief(a)}" for x, a in zip(names, values.values(), strict=True))

    def _settle(self, error: UnsolvedError) -> None:
        """Find the value at which the engine has stopped, if the equations tell or leave it."""
        if error.polynomials:  # it may have stopped further on, as in reading a divisor
            self.reached = self.unknowns[error.unknown], error.degree
        unknown, order = self.reached
        cause, search, roots = error.cause, None, None
        if cause != "free" and not self.is_infinite:
            jets = Jets(self.wording, self.domain, self.point, self.known)
            search = jets.search(self.equations, self.reached, self.near)
            if error.polynomials and self.domain.is_exact:
                roots = jets.roots(error.polynomials, self.reached)
                search = roots if order or self.has_revert or _says_nothing(search) else search
        may_choose = order == 0 and not self.is_differential
        is_free = cause == "free" or bool(search and _says_nothing(search))
        if may_choose and is_free:
            self._assume({self.reached: self.near.get(unknown, 0)})
            value = self.wording.value(self.unknowns.index(unknown))
            if unknown not in self.near:
                place = "" if cause == "free" else "at the point, "
                self.notes.append(
                    f"{place}the equations leave {value} free, and 0 is taken. For another value, "
                    f'add a condition, as in "{value} = 1". {searched(error.reach)}'
                )
        elif search and may_choose and not self.near and search.holds_at(0):
            self._assume({self.reached: 0})
        elif search and not is_free:
            found = search.values() or (roots.values() if roots else {})
            if search.notes:  # they say that a search has found the values
                self._assume(found)
            self.values |= found
            self.notes += search.notes
        may_try = unknown in self.near or (self.has_revert and not search)
        if may_choose and may_try and self.reached not in self.values:  # no search tells
            self._assume({self.reached: self.near.get(unknown, 0)})
        for a in self.values.values():
            if isinstance(a, LetterElement) and a.field.has_constants:
                self.domain = self.domain.constants()

    @bounded_search()
    def _attempt(self, domain: BaseRing) -> dict[str, Series]:
        if self.is_infinite and len(self.variables) == 1:
            space = space_beside(self.variables, domain, self.point)
        else:
            space = Space(self.variables, domain, self.point)
        self.domain = space.domain
        self.known = self._read_values(space.domain)
        self._require_arguments_near()
        solutions, divisors = self._posed(Space(self.variables, space.domain), space)
        last = max(*self.orders.values(), *(order for _, order in self.known), 0)
        with suppress(UnknownTermsError):
            self._read_first_degrees(solutions, last if len(self.variables) == 1 else 0)
            if self.has_revert:  # a divisor would stop at the inverse, which no condition names
                self._look_for_roots(solutions, last + 1)
            for divisor in divisors:
                degree = ask(first_degree(divisor, "divide", "divisor"), divisor)
                self.divisor_degree = max(self.divisor_degree, degree)
        if len(self.variables) == 1 and not self.is_differential and last <= 1:
            self._look_for_roots(solutions, last + 1)
        if self._is_zero_for_lack_of_others(space):
            self.notes.append(
                "the point is singular, and the first degrees leave no solution in power series "
                f"but 0. {self.wording.frobenius(0)}"
            )
        return {y: series(space, stream) for y, stream in solutions.items()}

    def _is_zero_for_lack_of_others(self, space: Space) -> bool:
        """Tell whether a homogeneous equation has fixed as 0 a value that no condition gives."""
        y, *others = self.unknowns
        if others or len(self.variables) > 1 or self.is_infinite or not space.is_at_origin:
            return False
        given = len(self.stated) + len(self.values) + len(self.equations) - 1
        if given >= self.orders[y] or not all(map(self.domain.vanishes, self.known.values())):
            return False
        algebra = OpenRatios(space.kernel)
        names = {self.variables[0]: SeriesRatio(coordinates_of(space)[0]), y: algebra.number(0)}
        with suppress(SeriesError):
            return all(f.top.is_zero for f in algebra.evaluate(self.equations, names))
        return False

    def _read_values(self, domain: BaseRing) -> dict[Jet, Element]:
        known = {jet: read_element(domain, a) for jet, a in self.values.items()}
        for (y, order), tree in self.stated:
            (a,) = Elements(domain).evaluate([tree], {})
            if not domain.agree(known.setdefault((y, order), a), a):
                raise UnsolvedError(
                    "the conditions contradict each other: "
                    f"{self.wording.value(self.unknowns.index(y), order)} is both "
                    f"{brief(domain.text(known[y, order]))} and {brief(domain.text(a))}. Drop one."
                )
        return known

    def _read_first_degrees(self, solutions: dict[str, Stream], last: int) -> None:
        """Read without vetting, which would read the unknowns in an order of its own."""
        domain = self.domain
        for degree in range(last + 1):
            for y, stream in solutions.items():
                self.reached = y, degree
                c = stream.kernel.coefficient(run(request(stream, degree)))
                if len(self.variables) == 1 or degree == 0:
                    self.known.setdefault(self.reached, domain.convert(c * factorial(degree)))
            if degree == 0:
                self._require_arguments_near()
        for stream in solutions.values():
            checked(stream)

    def _look_for_roots(self, solutions: dict[str, Stream], degree: int) -> None:
        """Raise now if a degree has roots to choose from, as f'(0) has in f(f(x)) = sin(x)."""
        for y, stream in solutions.items():
            self.reached = y, degree
            try:
                run(request(stream, degree))
            except SeriesError as error:  # any other comes when that degree is read
                is_trial = self.has_revert and self.wording.assumed  # another value is tried next
                if isinstance(error, UnsolvedError) and (
                    error.polynomials or (is_trial and not error.cause)
                ):
                    raise

    def _require_arguments_near(self) -> None:
        """Refuse y(x + 1): a series tells nothing of the values around another point."""
        if self.is_infinite:
            return
        jets = Jets(self.wording, self.domain, self.point, self.known)
        for call in calls_in(self.equations):
            unknown, _ = unknown_of(call.operands[0])
            for x, argument in zip(self.variables, call.operands[1:], strict=True):
                value = jets.value(jets.at_the_point(argument))
                if value is None or self.domain.agree(
                    value, read_element(self.domain, self.point[x])
                ):
                    continue
                text, given = brief(self.domain.text(value)), brief(tree_text(argument))
                found = f"it is taken at {text}"
                way_out = f"Take that as the point, as in at={{{x!r}: {text!r}}}"
                if names_in([argument]) & {*self.variables, *self.unknowns}:
                    found = f"there its argument {given} is {text}"
                    way_out = "Take a point that the argument keeps fixed"
                raise InputError(
                    f"the series of {unknown} is around {x} = {self.wording.point[x]}, but "
                    f"{found}. {way_out}. If a product is meant, write {unknown}*(...)."
                )

    def _posed(self, local: Space, space: Space) -> tuple[dict[str, Stream], list[Stream]]:
        """Return the solutions, and the divisors of which the equations were cleared."""
        algebra = OpenRatios(space.kernel)
        steps = coordinates_of(local if self.is_infinite else space)
        names = {x: SeriesRatio(stream) for x, stream in zip(self.variables, steps, strict=True)}
        for x, a in zip(self.variables, space.point, strict=True):
            names[f"point {x}"] = algebra.constant(a)
        trees, unknowns = list(self.equations), []
        for y in self.unknowns:
            initial = self._first_coefficients(y)
            trees += self._further_conditions(y, len(initial))
            value = self.domain.convert(0)
            if initial and has_infinite_sum(trees):
                # The bounds on the terms of a sum must see that y - y(0) has no constant term.
                value, initial[0] = initial[0], value
            low = next((k for k, c in enumerate(initial) if c), len(initial))
            stream = Undefined(space.kernel, low)
            names[y] = SeriesRatio(*absolute([stream], [value]))
            parts = [{(k,) * len(steps): c} for k, c in enumerate(initial)]
            unknowns.append((series(local, stream), parts[low:]))
        names |= {f"value {y} {n}": algebra.constant(a) for (y, n), a in self.known.items()}
        trees += map(Name, self.unknowns)
        if len(self.variables) == 1:
            trees = fold(trees, partial(_with_known_parts, space, names), REPEATED)
        localized = rewritten(trees, partial(self._localized, space))
        algebra.inverses = []
        values = algebra.evaluate(localized, names)
        equations, solutions = values[: -len(self.unknowns)], values[-len(self.unknowns) :]
        for inverse in algebra.inverses:
            unknowns.append((series(local, inverse.unknown), []))
            equations.append(inverse.equation)
        tops = [series(local, equation.top) for equation in equations]
        posed = partial(Posed, self.wording.with_revert() if algebra.inverses else self.wording)
        define_implicitly(local, unknowns, tops, posed, algebra.series.assumed)
        divisors = [equation.bottom for equation in equations if equation.bottom]
        return {y: f.top for y, f in zip(self.unknowns, solutions, strict=True)}, divisors

    def _first_coefficients(self, y: str) -> list[Element]:
        """Return those that the known values give, up to the first gap."""
        domain, found = self.domain, list[Element]()
        while (y, len(found)) in self.known:
            weight = reciprocal(domain, domain.convert(factorial(len(found))))
            if weight is None:
                break
            found.append(domain.convert(self.known[y, len(found)] * weight))
        return found

    def _further_conditions(self, y: str, count: int) -> list[Tree]:
        """Return equations for the values past a gap, and for the variables that y lacks."""
        variables, own = self.variables, self.arguments[y]
        equations = []
        for unknown, order in self.known:
            if unknown == y and order >= count:
                function: Tree = Name(y)
                for _ in range(order):
                    function = Operation("diff", (function, Name(variables[0])))
                call = Operation("call", (function, Name(f"point {variables[0]}")))
                equations.append(_minus(call, Name(f"value {y} {order}")))
        # A variable of no unknown, such as a in y' = a*y(x), is one of each.
        written = {x for names in self.arguments.values() for x in names}
        if lacking := written - set(own):
            arguments = (Name(f"point {x}" if x in lacking else x) for x in variables)
            equations.append(_minus(Name(y), Operation("call", (Name(y), *arguments))))
        return equations

    def _localized(self, space: Space, node: Tree) -> Tree:
        """Return a node in terms of the step from the point, which at infinity is 1/x."""
        if self.is_infinite:
            return _at_infinity(Name(self.variables[0]), Number(mpq(space.sign)), node)
        if isinstance(node, Operation) and node.name == "call" and not space.is_at_origin:
            pairs = zip(self.variables, node.operands[1:], strict=True)
            steps = (_minus(a, Name(f"point {x}")) for x, a in pairs)
            return Operation("call", (node.operands[0], *steps))
        return node


def _with_known_parts(
    space: Space, names: dict[str, SeriesRatio], node: Tree, operands: list[Tree]
) -> Tree:
    """Return a node with names for its functions of the variable alone. Those join `names`.

    Only Puiseux series tell what sqrt(1 + x^2) or atan(x) is where x has a pole.
    """
    letters = {*space.variables, *space.domain.symbols}
    if not (type(node) is Operation and operands) or names_in([node]) <= letters:
        return node
    for k, part in enumerate(operands):
        used = {n.name for n in nodes([part]) if type(n) is Operation}
        is_known = {*space.variables} <= names_in([part]) <= letters
        if is_known and used - _RATIONAL and (space.is_infinite or _has_inner_pole(part, space)):
            operands[k] = Name(name := f"part {len(names)}")
            names[name] = _as_ratio(part, space)
    return Operation(node.name, tuple(operands))


def _has_inner_pole(tree: Tree, space: Space) -> bool:
    """Tell whether a power or a function in a formula has an argument with a pole."""
    for node in nodes([tree], REPEATED):
        is_call = type(node) is Operation and (node.name == "^" or node.name in FUNCTIONS)
        with suppress(SeriesError):
            arguments = [a for a in node.operands if is_call and any(divisors_in([a]))]
            if any(forms_of([a], space)[0].has_pole() for a in arguments):
                return True
    return False


def _as_ratio(tree: Tree, space: Space) -> SeriesRatio:
    """Return a formula as a power series in the local coordinate, over a power of that."""
    (form,) = forms_of([tree], space)
    power = monomial(space.kernel, max(-floor(form.e), 0))
    return SeriesRatio(form.times(power).power_series(), power.power_series() if power.e else None)


def _at_infinity(u: Name, sign: Tree, node: Tree) -> Tree:
    """Return a node where x is sign/u, and u has taken the name of x."""
    slope = Operation("negate", (Operation("*", (sign, u, u)),))
    match node:
        case Name(u.name):
            return Operation("/", (sign, u))
        case Operation("diff", (f, _)):
            return Operation("*", (slope, Operation("diff", (f, u))))
        case Operation("integral", (f, _)):
            return Operation("integral", (Operation("/", (f, slope)), u))
        case Operation("revert", (f, _)):
            return Operation("/", (sign, Operation("revert", (Operation("/", (sign, f)), u))))
        case Operation("call", (f, a)):
            is_at_the_point = side_of_infinity(tree_text(a))
            return Operation("call", (f, _ZERO if is_at_the_point else Operation("/", (sign, a))))
    return node

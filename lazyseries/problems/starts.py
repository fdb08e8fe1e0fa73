"""The values of unknowns at the point, where the user has not given them.

Polynomial equations are solved completely, and so is one that can be undone function by function,
as 2^y = 3 can. Of others, Newton's method finds some solutions from several starts, and those count
whose closed form can be guessed and then proved.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import combinations, islice
from random import Random
from typing import NamedTuple, TypeAlias, cast

from ..coefficients.floats.rings import RR
from ..coefficients.letters.constant import ROOT, Constant
from ..coefficients.letters.fields import LetterElement, LetterField
from ..coefficients.letters.frames import Letter
from ..coefficients.letters.ratios import Ratio
from ..coefficients.letters.shapes import tree_of
from ..coefficients.letters.values import substitute
from ..coefficients.polynomial_roots import element_in, roots_in
from ..core import limits, resources
from ..core.domains import matrices
from ..core.domains.base_ring import BaseRing
from ..core.domains.conditions import Condition
from ..core.domains.domain import Element
from ..core.domains.element_formulas import Elements, evaluate_formula, law_value, read_element
from ..core.domains.points import adjoining, point_text, side_of_infinity
from ..core.errors import NotFiniteError, NotInvertibleError, SeriesError, UndecidableError
from ..core.formulas.tree import Operation, Tree, names_in, rewritten
from ..core.inversion.linear_part import linear_part
from ..core.polynomials.space import Space
from ..core.streams.scheduler import ask, pull
from ..core.streams.stream import Stream
from ..series.algebras import CheckedSeries
from ..series.conversion import coordinates_of

#: A value for each unknown that was sought.
Start: TypeAlias = dict[str, Element]

#: The closed forms that are tried, in a small fraction q, each with the way from a value to q.
_CLOSED_FORMS: dict[str, Callable[[float], float]] = {
    **{"q": float, "q*pi": lambda y: y / math.pi, "log(q)": math.exp, "exp(q)": math.log},
    **{"sqrt(q)": lambda y: y * y, "-sqrt(q)": lambda y: y * y},
    **{"asinh(q)": math.sinh, "atanh(q)": math.tanh, "asin(q)": math.sin, "atan(q)": math.tan},
    **{"acos(q)": math.cos, "sinh(q)": math.asinh, "tanh(q)": math.atanh, "sin(q)": math.asin},
    **{"tan(q)": math.atan, "lambertw(q)": lambda y: y * math.exp(y)},
}
_LARGEST_DENOMINATOR, _LARGEST_NUMERATOR, _SHORT = 1000, 10**6, 12
#: The functions that take no real value twice, with their inverses.
_INVERSES = {
    **{"exp": "log(u)", "log": "exp(u)", "lambertw": "u*exp(u)", "atan": "tan(u)"},
    **{"asin": "sin(u)", "acos": "cos(u)", "sinh": "asinh(u)", "tanh": "atanh(u)"},
    **{"asinh": "sinh(u)", "acosh": "cosh(u)", "atanh": "tanh(u)"},
}
#: Newton's method starts so often, out to this size, and takes at most so many steps and halvings.
_STARTS, _FARTHEST, _STEPS, _HALVINGS = 24, 30.0, 60, 30
#: Steps below this, relative to the value, are rounding.
_SETTLED = 1e-14
#: Values so near count as one. A double root is found to only half the digits.
_NEAR = 1e-7
#: A distance, relative to a root, that is above the error of a double one.
_PUSH = 2.0**-22


class AtThePoint(NamedTuple):
    """Equations in which all names but the `sought` have values, as the user gave them."""

    trees: Sequence[Tree]
    known: Mapping[str, object]
    sought: Sequence[str]

    def streams(self, domain: BaseRing, near: Sequence[Element]) -> list[Stream]:
        """Return the equations as series in the sought unknowns, around values for them."""
        space = Space(self.sought, domain, list(near))
        algebra = CheckedSeries(space.kernel)
        names = {x: algebra.constant(read_element(domain, a)) for x, a in self.known.items()}
        names |= dict(zip(self.sought, coordinates_of(space), strict=True))
        return algebra.evaluate(self.trees, names)

    def at_infinity(self, domain: BaseRing) -> AtThePoint:
        """Return the numerators of the equations in 1/x, for each x that is infinite."""
        signs = {x: sign for x, a in self.known.items() if (sign := side_of_infinity(a))}

        def attempt(domain: BaseRing) -> list[Tree]:
            field = domain.parameters([*self.known, *self.sought])
            large = {x: sign / field.symbols[x] for x, sign in signs.items()}
            values = map(field.convert, Elements(field).evaluate(self.trees, large))
            return [tree_of(value.ratio.numerator()) for value in values]

        known = {**self.known, **dict.fromkeys(signs, 0)}
        return AtThePoint(adjoining(domain, attempt), known, self.sought)

    def values(
        self, domain: BaseRing, start: Mapping[str, Element], assumed: list[Condition] | None = None
    ) -> list[Element]:
        """Return the values of the equations. Conditions may join `assumed`, if there is one."""
        known = {x: read_element(domain, a) for x, a in self.known.items()}
        trees = rewritten(self.trees, self._with_nonzero_base)
        return Elements(domain, assumed).evaluate(trees, {**known, **start})

    def _with_nonzero_base(self, node: Tree) -> Tree:
        """A power whose exponent varies is exp(b*log(a)). So y = 0 does not satisfy y^y = 1."""
        match node:
            case Operation("^", (a, b)) if names_in([b]) & {*self.known, *self.sought}:
                return Operation("*", (Operation("/", (a, a)), node))
        return node


def _newton_step(streams: Sequence[Stream], count: int) -> list[Element] | None:
    """Return the root of the linear parts, or None if they are singular."""
    domain = streams[0].kernel.domain
    values = [f.kernel.coefficient(pull(f, 0)) for f in streams]
    inverse = matrices.inverse(ask(linear_part(streams, range(count)), *streams), domain)
    if inverse is None:
        return None
    zero = domain.convert(0)
    sums = (sum((c * values[j] for j, c in row.items()), zero) for row in inverse)
    return [domain.convert(zero - total) for total in sums]


def linear_start(equations: AtThePoint, domain: BaseRing) -> Start | None:
    """Return the one solution of equations that are linear at the point, as most are."""
    count = len(equations.sought)
    if count != len(equations.trees):
        return None
    with suppress(NotInvertibleError):
        streams = adjoining(domain, lambda K: equations.streams(K, [0] * count))
        if all(f.high <= 1 for f in streams) and (step := _newton_step(streams, count)):
            return dict(zip(equations.sought, step, strict=True))
    return None


def all_starts(equations: AtThePoint, domain: BaseRing) -> list[Start] | None:
    """Return all solutions in the domain, or None if only a search could find them."""

    def in_letters(domain: BaseRing) -> list[LetterElement]:
        field = domain.parameters(equations.sought)
        return list(map(field.convert, equations.values(field, {})))

    with resources.metered(limits.Budget(limits.SEARCH_WORK)):
        values = adjoining(domain, in_letters)
    field = values[0].field
    for letter in (letter for value in values for letter in value.ratio.letters()):
        if letter.is_constant and letter.parameters & set(equations.sought):
            return _isolated_starts(equations, domain.constants(), values)

    def attempt(domain: BaseRing) -> list[Start]:
        wide = cast(LetterField, domain.parameters(equations.sought))
        tops = [value.ratio.numerator() for value in values]
        found = _common_zeros(domain, wide, tops, equations.sought)
        return [start for start in found if satisfies(equations, domain, start)]

    return adjoining(domain.constants() if field.has_constants else domain, attempt)


def _isolated_starts(
    equations: AtThePoint, domain: BaseRing, values: Sequence[LetterElement]
) -> list[Start] | None:
    """Return all real solutions of one equation, if its functions can be undone."""
    if len(values) > 1 or len(equations.sought) > 1 or domain.is_complex:
        return None
    (name,) = equations.sought
    with suppress(SeriesError):
        found = [{name: root} for root in _undone(domain, values[0], name)]
        kept = [start for start in found if satisfies(equations, domain, start, assumed=[])]
        # One that fails, or is not real, for small parameters may do for others.
        return None if domain.names and (not kept or len(kept) < len(found)) else kept
    return None


def _undone(domain: BaseRing, value: LetterElement, name: str) -> Iterator[Element]:
    """Yield the real zeros, and maybe more, if each function holds the unknown alone."""
    field, top = value.field, value.ratio.numerator()
    letter, *others = [a for a in top.letters() if name in a.parameters] or [field.letters[name]]
    inverse = None
    if isinstance(letter, Constant):
        is_root = letter.function == ROOT and letter.arguments[0].bottom is None
        inverse = f"u^{letter.index}" if is_root else _INVERSES.get(letter.function)
    if others or not top or (letter.is_constant and not inverse):
        raise UndecidableError(f"{name} cannot be isolated")
    for root in _zeros(domain, top, letter):
        if not (isinstance(letter, Constant) and inverse):
            yield root
            continue
        try:
            inner = field.convert(law_value(domain, inverse, root))
        except NotInvertibleError:  # the function does not take that value
            continue
        yield from _undone(domain, field.element(letter.arguments[0]) - inner, name)


def _zeros(domain: BaseRing, polynomial: Ratio, letter: Letter) -> list[Element]:
    """Return the distinct values of a letter at which a polynomial is 0."""
    limits.require_equation_degree(polynomial.degree_in(letter), domain.characteristic())
    return roots_in(domain, [element_in(domain, c) for c in polynomial.by_powers(letter)])


def satisfies(
    equations: AtThePoint, domain: BaseRing, start: Start, assumed: list[Condition] | None = None
) -> bool:
    """Tell whether the equations have values there, and these are 0."""
    with suppress(NotInvertibleError):
        return all(map(domain.vanishes, equations.values(domain, start, assumed)))
    return False


def _common_zeros(
    domain: BaseRing, field: LetterField, polynomials: Sequence[Ratio], names: Sequence[str]
) -> Iterator[Start]:
    """Yield the common zeros, and maybe more. Resultants leave one unknown after the other."""
    if not names:
        yield {}
        return
    *others, last = names
    left = [p for p in polynomials if not field.vanishes(field.element(p))]
    for letter in (field.letters[name] for name in others):
        holding = sorted((p for p in left if letter in p.letters()), key=lambda p: len(p.top))
        left = [p for p in left if letter not in p.letters()]
        left += filter(None, (holding[0].resultant(p, letter) for p in holding[1:]))
        limits.require(sum(len(p.top) for p in left), limits.RESULTANT_TERMS, "an elimination")
    if not left:
        raise UndecidableError(
            f"the equations do not fix the value of {last} at the point. Give it, as in "
            f'at={{"{last}": 1}}.'
        )
    shortest = min(left, key=lambda p: p.top.total_degree())
    for root in _zeros(domain, shortest, field.letters[last]):
        value = {field.letters[last]: field.convert(root).ratio}
        rest = [substitute(p, value).numerator() for p in polynomials]
        yield from ({**start, last: root} for start in _common_zeros(domain, field, rest, others))


def _residual(equations: AtThePoint, floats: BaseRing, point: Sequence[Element]) -> float:
    with suppress(SeriesError, ArithmeticError):
        start = dict(zip(equations.sought, point, strict=True))
        return max(map(abs, equations.values(floats, start)))  # type: ignore[no-any-return]
    return math.inf


def _size(point: Sequence[Element]) -> float:
    return max(map(abs, point))  # type: ignore[no-any-return]


def _are_near(p: Sequence[Element], q: Sequence[Element]) -> bool:
    return _size([a - b for a, b in zip(p, q, strict=True)]) < _NEAR * (1 + _size(p))


def _moved(point: Sequence[Element], step: Sequence[Element], share: float) -> list[Element]:
    return [a + share * d for a, d in zip(point, step, strict=True)]


def _root_near(
    equations: AtThePoint, floats: BaseRing, point: Sequence[Element]
) -> Sequence[Element] | None:
    """Return where Newton's method settles. A step that does not help is halved."""
    size, last = partial(_residual, equations, floats), math.inf
    for _ in range(_STEPS):
        residual, scale = size(point), _size(point)
        if residual == 0:
            # Far out, erfc(y) and 1 - tanh(y) round to 0, and have no zero.
            is_flat = scale > 1 and size(_moved(point, point, 1 / 16)) == 0
            return None if (is_flat and len(point) == 1) or _is_a_limit(size, point) else point
        step = None
        with suppress(NotInvertibleError, NotFiniteError):
            if residual < math.inf:
                step = _newton_step(equations.streams(floats, point), len(point))
        if step is None:
            return None
        length, whole = _size(step), _moved(point, step, 1)
        # Near a simple root the steps shrink fast, until only rounding is left.
        if length <= _SETTLED * scale or last / 2 <= length <= 1e4 * _SETTLED * scale:
            return whole
        shares = [0.5**k for k in range(_HALVINGS)]
        if shares[-1] * length > 1 + scale:
            shares += [share * (1 + scale) / length for share in shares]
        trials = (_moved(point, step, share) for share in shares)
        better = next((trial for trial in trials if size(trial) < residual), None)
        if better is None and length > 1 + scale:
            return None
        point, last = better or whole, length
    return None


def _is_a_limit(size: Callable[[Sequence[Element]], float], point: Sequence[Element]) -> bool:
    """Tell whether equations only round to 0 on the way to where they have no value, as y^y - 1."""
    step = [-a if abs(a) < 1 / _FARTHEST else 0 for a in point]
    return size(_moved(point, step, 1)) == math.inf and size(_moved(point, step, 1 / 2)) == 0


def _without_dust(a: Element) -> Element:
    """Return a complex number without a part that only rounding has left."""
    if not isinstance(a, complex):
        return a
    return complex(*(part if abs(part) > 1e-16 * abs(a) else 0 for part in (a.real, a.imag)))


def require_simple(equations: AtThePoint, floats: BaseRing, start: Start) -> None:
    """Raise at a multiple root, whose slope as a float is only rounding.

    From just beside a simple root, one step leads back to it. At a double one it goes half the way.
    """
    point = list(start.values())
    for unit in 0, 1:  # a root may be small, or be what rounding has left of 0
        push = [(unit + abs(a)) * _PUSH / (1 + k) ** 0.5 for k, a in enumerate(point)]
        step = None
        with suppress(SeriesError, ArithmeticError):
            step = _newton_step(equations.streams(floats, _moved(point, push, 1)), len(point))
        if step is None or _size(_moved(push, step, 1)) <= _size(push) / 8:
            return
    place = point_text(start, (f"{a:.5g}" for a in point))
    raise NotInvertibleError(
        f"near {place} the equations have a multiple solution, which floats cannot resolve. Give "
        "the exact value and work over QQ, or take another point."
    )


def newton(equations: AtThePoint, floats: BaseRing, near: Sequence[Element]) -> Start:
    """Return the solution that Newton's method finds from a point."""
    if (point := _root_near(equations, floats, near)) is not None:
        return dict(zip(equations.sought, map(_without_dust, point), strict=True))
    place = point_text(equations.sought, map(floats.text, near))
    raise NotInvertibleError(
        f"Newton's method finds no simple solution from {place}. If there is one, give a start "
        f'that is nearer to it, as in at={{"{equations.sought[0]}": 1.0}}.'
    )


def numerical_starts(
    equations: AtThePoint, floats: BaseRing, guesses: Start | None = None
) -> list[list[Element]]:
    """Return the distinct solutions that Newton's method finds, the smallest first.

    An unknown among the `guesses` always starts there.
    """
    count, found = len(equations.sought), list[list[Element]]()
    for trees in islice(combinations(equations.trees, count), _STARTS):
        for near in _scattered(equations.sought, floats.is_complex):
            with suppress(SeriesError, ArithmeticError):
                first = list({**near, **(guesses or {})}.values())
                point = list(newton(equations._replace(trees=trees), floats, first).values())
                holds = len(equations.trees) == count or _residual(equations, floats, point) < _NEAR
                if holds and not any(_are_near(point, other) for other in found):
                    found.append(point)
        if found:
            break
    return sorted(found, key=lambda point: math.hypot(*map(abs, point)))


def _scattered(names: Sequence[str], is_complex: bool) -> Iterator[Start]:
    """Yield points of all sizes and signs."""
    draw = Random(0)
    for k in range(_STARTS):
        size = _FARTHEST ** (2 * (k // 2) / (_STARTS / 2) - 1)
        near = {x: (-1) ** (k >> j) * size * draw.uniform(0.7, 1.3) for j, x in enumerate(names)}
        if is_complex:
            near = {x: cmath.rect(a, draw.uniform(-1.5, 1.5)) for x, a in near.items()}
        yield near


def closed_forms(domain: BaseRing, value: float, samples: Mapping[str, float]) -> Iterator[Element]:
    """Yield guesses: short constants with the digits of a float, for these values of parameters."""
    for form, inverse in _CLOSED_FORMS.items():
        with suppress(SeriesError, ValueError, OverflowError):
            for name in (x for x, a in samples.items() if math.isclose(a, inverse(value))):
                if math.isclose(evaluate_formula(RR, form, {"q": samples[name]}), value):
                    yield evaluate_formula(domain, form, {"q": domain.symbols[name]})
            q = Fraction(inverse(value)).limit_denominator(_LARGEST_DENOMINATOR)
            if abs(q.numerator) <= _LARGEST_NUMERATOR or form == "q":
                guess = evaluate_formula(domain, form, {"q": domain(q)})
                # Among long fractions, some have by chance the few digits of a double root.
                slack = _NEAR if q.denominator <= _SHORT else 1e-11
                if abs(float(guess) - value) < slack * (1 + abs(value)):
                    yield guess

"""What is asked of each case, and the verdict on it."""

import pickle
import re
import signal
import traceback
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import floor, lcm
from pathlib import Path
from typing import NamedTuple

import lazyseries
from lazyseries import QQ, PuiseuxRing, SeriesError, expand

from . import oracle
from .oracle import Unclear, Undefined, mp
from .trees import read, smaller, text

RIGHT, NO_EXPANSION, CONDITION, REFUSED = "right", "no expansion", "a condition fails", "refused"
WRONG, TRACEBACK, TOO_SLOW, UNDECIDED = "wrong", "traceback", "too slow", "oracle undecided"
#: A case takes the last of these that one of its stages has.
KINDS = (RIGHT, NO_EXPANSION, CONDITION, UNDECIDED, REFUSED, TOO_SLOW, TRACEBACK, WRONG)

#: Where nothing else is known, parameters count as small and positive.
SMALL = {"a": Fraction(1, 101), "b": Fraction(1, 137)}
LIBRARY = str(Path(lazyseries.__file__).parent)


class Verdict(NamedTuple):
    kind: str
    stage: str = ""
    detail: str = ""

    @property
    def cause(self):
        """The stage and the start of the message, without what differs from case to case."""
        message = re.sub(r"at \w+ = [^:]*: |, not .*|\. .*", "", self.detail)
        words = [word for word in message.split() if re.fullmatch(r"[A-Za-z]{2,}[:,]?", word)]
        return f"{self.stage.split('(')[0]}: {' '.join(words[:12])}"


class Wrong(Exception):
    """A value differs from the oracle's."""


class OutOfTime(BaseException):
    """It is no Exception, so that nothing on the way catches it."""


class Truncation:
    """The first terms of a series, as the oracle reads them from their texts."""

    def __init__(self, f, order):
        self.order, self.point = order, str(f.ring.at[0])
        self.is_sided = isinstance(f.ring, PuiseuxRing)
        self.side = -1 if self.is_sided and f.ring.below else 1
        self.conditions = getattr(f, "conditions", ())
        terms = f.truncate(order).to_dict().items()
        self.terms = {Fraction(str(e)): read(c) for (e,), c in terms}

    def is_allowed(self, names):
        return all(oracle.holds(condition, names) for condition in self.conditions)

    def values(self, step, names, turns=0):
        """Return the terms at a value of the local variable, on the sheet `turns`."""
        q = lcm(*(e.denominator for e in self.terms))
        root = mp.root(step, q, turns % q) if q > 1 else step
        return [oracle.value(c, names) * root ** int(e * q) for e, c in self.terms.items()]


def order_for(f):
    """Return an order that takes in the first three terms or so."""
    valuation = f.valuation(4) or 0
    return floor(valuation) + (3 if valuation == floor(valuation) else 2)


class Trial:
    """The stages of one case. Each returns a kind of verdict or None, or raises."""

    def __init__(self, case):
        self.case, self.stage = case, "expand"
        self.given = {name: real for name, real, _ in case.values}
        self.names = {name: read(real) for name, real in self.given.items()}
        self.small = {name: SMALL[name] for name in self.names}

    def verdicts(self):
        case = self.case
        over = QQ.extension("i^2 + 1") if case.is_complex else QQ
        try:
            self.f = expand(
                text(case.tree), "x", at=case.point, parameters=list(self.given) or None, over=over
            )
            self.order = order_for(self.f)
            self.first = Truncation(self.f, self.order)
        except SeriesError as error:
            yield self.refusal(error) if self.has_expansion(self.small) else Verdict(NO_EXPANSION)
            return
        stages = [("as it stands", self.as_it_stands, self.f), ("pickle", self.pickled, self.f)]
        stages.append(("print and read", self.printed, self.f))
        if self.given:
            stages.append((f"subs({self.given})", self.substituted, self.given))
            others = {name: other for name, _, other in case.values}
            stages.append((f"to_function({others})", self.as_function, others))
        stages.append((f"to_function({self.given})", self.as_function, self.given))
        stages.append(("local_inverse", self.inverted, self.f))
        for self.stage, check, argument in stages:
            try:
                yield Verdict(check(argument) or RIGHT, self.stage)
            except SeriesError as error:
                yield self.refusal(error)
            except (Unclear, Undefined) as reason:
                yield Verdict(UNDECIDED, self.stage, repr(reason))

    def refusal(self, error):
        return Verdict(REFUSED, self.stage, f"{type(error).__name__}: {error}")

    def has_expansion(self, names):
        case = self.case
        sides = {"inf": [1], "-inf": [-1]}.get(case.point, [1, -1])
        real = not case.is_complex
        return any(oracle.has_expansion(case.tree, case.point, s, names, real) for s in sides)

    def beside(self, side, step, names):
        """Return the names with an x beside the point."""
        return {**names, "x": oracle.beside(self.case.point, side, step, names)}

    def side(self, terms, names):
        """A power series stands for the side above, unless only the side below is real."""
        if terms.is_sided or self.case.is_complex:
            return terms.side
        above, below = (self.beside(side, mp.mpf(10) ** -24, names) for side in (1, -1))
        if not oracle.is_real(self.case.tree, above):
            with suppress(Undefined):
                return -1 if oracle.is_real(self.case.tree, below) else 1
        return 1

    def is_defined(self, names):
        try:
            oracle.value(self.case.tree, self.beside(self.first.side, mp.mpf(10) ** -12, names))
        except Undefined:
            return False
        return True

    def has_pole(self, f, order, names):
        """Whether a denominator of a coefficient vanishes, in these terms or soon after."""
        try:
            for further in (0, 3):
                terms = Truncation(f, order + further)
                oracle.beside(terms.point, 1, 1, names)
                terms.values(mp.one, names)
        except Undefined:
            return True
        return False

    def agrees(self, terms, names):
        """The side is chosen for small positive parameters, and other values need not change it."""
        sides = {self.side(terms, names), self.side(terms, {**names, **self.small})}
        return any(self.agrees_on(side, terms, names) for side in sides)

    def agrees_on(self, side, terms, names):
        def error_at(step):
            near = self.beside(side, step, names)
            expected = oracle.value(self.case.tree, near)
            found = terms.values(oracle.local(terms.point, terms.side, near["x"], names), names)
            return step, abs(sum(found) - expected), abs(expected)

        try:
            return oracle.vanishes(error_at, terms.order)
        except Undefined:
            return False

    def samples(self, terms):
        """Return the values of the parameters at which a series claims to be the formula."""
        candidates = [self.small, self.names] if self.names else [{}]
        return [names for names in candidates if terms.is_allowed(names) and self.is_defined(names)]

    def as_it_stands(self, f, conditions=None):
        terms = Truncation(f, self.order)
        if conditions is not None:
            terms.conditions = tuple(dict.fromkeys([*conditions, *terms.conditions]))
        if not self.is_defined(self.small):
            raise Unclear("there is a series, but the formula has no value")
        for names in self.samples(terms):
            if not self.agrees(terms, names) and not (
                names and self.has_pole(f, self.order, names)
            ):
                raise Wrong(f"{f.truncate(self.order)}{_where(names)}")

    def pickled(self, f):
        copy = pickle.loads(pickle.dumps(f))
        if len(copy.conditions) < len(f.conditions):
            raise Wrong(f"of the conditions {f.conditions}, a pickle keeps {copy.conditions}")
        return self.copied(copy)

    def printed(self, f):
        return self.copied(f.ring(str(f.truncate(self.order))), self.first.conditions)

    def copied(self, f, conditions=None):
        terms = Truncation(f, self.order)
        if conditions is not None:
            terms.conditions = tuple(dict.fromkeys([*conditions, *terms.conditions]))
        if vars(terms) != vars(self.first):  # else it has been compared
            self.as_it_stands(f, conditions)

    def may_refuse(self, names, real):
        """Whether these values of the parameters are a reason to raise."""
        if not self.first.is_allowed(names) or not self.is_defined(names):
            return True
        near = self.beside(self.side(self.first, names), mp.mpf(10) ** -24, names)
        if real and not oracle.is_real(self.case.tree, near):
            return True
        return self.has_pole(self.f, self.order, names)

    def substituted(self, values):
        try:
            g = self.f.subs(**values)
            terms = Truncation(g, self.order)
        except SeriesError:
            if self.may_refuse(self.names, real=not self.case.is_complex):
                return CONDITION
            raise
        if self.is_defined(self.names) and not self.agrees(terms, self.names):
            raise Wrong(str(g.truncate(self.order)))

    def as_function(self, values):
        names = {name: read(number) for name, number in values.items()}
        floats = {name: _float(oracle.value(tree, {})) for name, tree in names.items()}
        terms, side = self.first, self.first.side
        x = _float(self.beside(side, mp.mpf(1) / 64, names)["x"])
        try:
            step = oracle.local(terms.point, side, mp.convert(x), names)
            expected = terms.values(step, names)
        except Undefined:
            expected = None
        if expected and any(abs(mp.mag(term)) > 300 for term in expected if term):
            return None  # near the end of the range of floats
        try:
            found = self.f.to_function(self.order)(x, **floats)
        except SeriesError:
            is_real = not self.case.is_complex and values is self.given
            if values and self.may_refuse(names, is_real):
                return CONDITION
            raise
        if not self.is_defined(names):
            return None
        if expected is not None and (not names or self.agrees(terms, names)):
            right, tolerance = sum(expected), 1e-6 * sum(map(abs, expected)) + 1e-9
            # What rounding the parameters to floats does to the formula is no fault of ours.
            moved = {name: read(f"({number})*(1 + 10^(-15))") for name, number in values.items()}
            tolerance += abs(sum(terms.values(step, moved)) - right)
        elif expected is not None and abs(found - sum(expected)) <= 1e-9 * abs(found):
            raise Wrong(
                f"it evaluates {self.f.truncate(self.order)}, which is not the series there"
            )
        else:
            right = oracle.value(self.case.tree, {**names, "x": mp.convert(x)})
            tolerance = 0.01 * (1 + abs(right))
            if expected is None and self.is_limit(found, mp.convert(x), values):
                return None  # x may lie beyond the radius of convergence
        if not abs(found - right) <= tolerance:
            raise Wrong(f"order {self.order} at {x} gives {found}, for {_float(right)}")

    def is_limit(self, found, x, values):
        """Whether a number is the limit of the terms, where a coefficient as printed is 0/0."""
        names = {name: read(f"({number})*(1 + 10^(-40))") for name, number in values.items()}
        terms = self.first
        try:
            limit = sum(terms.values(oracle.local(terms.point, terms.side, x, names), names))
        except Undefined:
            return False
        return abs(found - limit) <= 1e-6 * abs(limit) and self.agrees(terms, names)

    def inverted(self, f):
        """Require g(formula(x)) = x on the side of f, which also puts g on that side."""
        if not any(self.first.terms):
            return  # it may be constant
        g = f.local_inverse("y")
        power = min(e for e in self.first.terms if e)
        order = floor(1 / abs(power)) + 2 if abs(power) <= 1 else 1 + (power < 0)
        terms = Truncation(g, order + (power == 1))
        for names in self.samples(terms):
            if names and not (self.first.is_allowed(names) and self.agrees(self.first, names)):
                continue
            if not oracle.value(self.first.terms[power], names):
                continue  # the inverse divides by this coefficient
            if self.undoes(terms, names) or (names and self.has_pole(g, terms.order, names)):
                continue
            raise Wrong(f"{g.truncate(terms.order)} in {g.ring}{_where(names)}")

    def undoes(self, terms, names):
        side = self.side(self.first, names)
        sheets = lcm(*(e.denominator for e in terms.terms))

        def error_at(step):
            near = self.beside(side, step, names)
            s = oracle.local(terms.point, terms.side, oracle.value(self.case.tree, near), names)
            if not s:
                raise Unclear("the formula is too flat to be inverted")
            # Off the real line, no sheet of a root is promised.
            is_real = not s.imag and oracle.is_real(self.case.tree, near)
            is_promised = is_real and (s.real > 0 or not self.case.is_complex)
            turns = [0] if is_promised and (s.real > 0 or sheets % 2 == 0) else range(sheets)
            error = min(abs(sum(terms.values(s, names, k)) - near["x"]) for k in turns)
            return s, error, abs(near["x"])

        try:
            return oracle.vanishes(error_at, terms.order)
        except (Undefined, ZeroDivisionError):
            return False


def _float(z):
    return complex(z) if z.imag else float(z.real)


def _where(names):
    return "".join(f", {name} = {text(tree)}" for name, tree in names.items())


def _stop(*_):
    raise OutOfTime


def judge(case, seconds=5.0):
    """Return the worst verdict of the stages of a case, within a limit of CPU time."""
    trial, verdicts = Trial(case), []
    previous = signal.signal(signal.SIGPROF, _stop)
    try:
        try:
            signal.setitimer(signal.ITIMER_PROF, seconds, 0.5)
            for verdict in trial.verdicts():
                verdicts.append(verdict)
        finally:
            signal.setitimer(signal.ITIMER_PROF, 0)
    except Wrong as error:
        verdicts.append(Verdict(WRONG, trial.stage, str(error)))
    except (Unclear, Undefined) as reason:
        verdicts.append(Verdict(UNDECIDED, trial.stage, repr(reason)))
    except (Exception, OutOfTime) as error:
        frames = traceback.extract_tb(error.__traceback__)
        inside = [frame for frame in frames if frame.filename.startswith(LIBRARY)]
        last = (inside or frames)[-1]
        kind = TRACEBACK if isinstance(error, Exception) else TOO_SLOW if inside else UNDECIDED
        place = f"{Path(last.filename).name}:{last.lineno}"
        verdicts.append(Verdict(kind, trial.stage, f"{error!r} in {place}"))
    finally:
        signal.signal(signal.SIGPROF, previous)
    return max(verdicts, key=lambda verdict: KINDS.index(verdict.kind))


def shrunk(case, verdict):
    """Return a small case with the same kind of verdict at the same stage, and that verdict."""
    for tree in smaller(case.tree):
        other = replace(case, tree=tree)
        if (found := judge(other, 1.0))[:2] == verdict[:2]:
            return shrunk(other, found)
    return case, verdict


def report(case, verdict):
    return f"{verdict.kind}: {case} | {verdict.stage} | {verdict.detail[:300]}"

"""Formulas whose values are Puiseux series, at the poles and branch points of functions too."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import accumulate
from math import lcm
from typing import TYPE_CHECKING, Any

from gmpy2 import mpq

from ...core.domains.algebra import Operand, order_among
from ...core.domains.conditions import Condition
from ...core.domains.domain import Element
from ...core.domains.element_formulas import is_at_centre, law_value, singularity_at
from ...core.domains.exact_numbers import Rational
from ...core.domains.hypergeometric import cancellations, finite_terms
from ...core.errors import LOGARITHM_ADVICE, NotInvertibleError, brief
from ...core.formulas.functions.records import Contiguous, Function, Kind
from ...core.formulas.tree import Operation
from ...core.loading import later
from ...core.polynomials.kernels.kernel import Kernel
from ...core.streams.rules.marks import OneSided
from ...core.streams.rules.missing import UnknownTerms
from ...core.streams.rules.reindexing import Decimated, reindexed
from ...core.streams.scheduler import pull
from ..algebras import CheckedSeries, no_variable
from ..forms import Form, FormAlgebra, combination, is_zero, number
from .cuts import is_real, side_of_axis
from .inversion import revert

if TYPE_CHECKING:
    from .. import infinite_formulas
else:
    infinite_formulas = later("series.infinite_formulas")


class Forms(FormAlgebra[Form]):
    """The operations of a `PuiseuxRing`, and of any formula in one variable."""

    has_roots = True

    def __init__(self, kernel: Kernel) -> None:
        super().__init__(kernel.domain)
        self.kernel = kernel
        self.series = CheckedSeries(kernel)
        domain = kernel.domain
        self._may_meet_cuts = domain.is_complex or (domain.takes_constants and bool(domain.names))
        self.elements, self.assumed = self.series.elements, self.series.assumed

    def constant(self, c: Element) -> Form:
        return number(self.kernel, c)

    def element(self, a: Form) -> Element | None:
        return None if a.e else self.series.element(a.stream)

    def start(self, a: Form) -> Element:
        return self.domain.convert(0) if is_zero(a) else a.leading("find a sign", "argument")[1]

    def sum(self, terms: Sequence[Form]) -> Form:
        return combination(self.kernel, [(self.kernel.one, term) for term in terms])

    def negation(self, a: Form) -> Form:
        return a._replace(stream=self.series.negation(a.stream))

    def product(self, a: Form, b: Form) -> Form:
        return a.times(b)

    def quotient(self, a: Form, b: Form) -> Form:
        return a.over(b)

    def power(self, a: Form, exponent: Rational) -> Form:
        result = self._power_on_its_side(a, exponent)
        is_odd = result.e.numerator % 2 == result.e.denominator % 2 == 1
        if exponent.denominator % 2 == 0 and is_odd:
            return result._replace(stream=OneSided(result.stream))
        return result

    def _power_on_its_side(self, a: Form, exponent: Rational) -> Form:
        is_root = exponent.denominator > 1 and self._may_meet_cuts and not is_zero(a)
        side = side_of_axis(a, self.assumed) if is_root else 0
        if not side:
            return a.power(exponent)
        # Beside the axis, a root is that of the size, turned by half a turn times the exponent.
        turn = "exp(pi*sqrt(-1)*c)" if exponent.denominator % 2 else "(-1)^c"
        return self.product(a.scaled(-1).power(exponent), self._by(turn, c=side * exponent))

    def angle(self, result: Operand, y: Operand, x: Operand) -> Operand:
        forms = list(map(self.value, (result, y, x)))
        if not all(form.is_whole and form.e >= 0 for form in forms):
            return result
        return Form(self.series.angle(*(form.power_series() for form in forms)))

    def derivative(self, a: Form, x: Form) -> Form:
        if _is_step(x) and a.is_whole and not a.e:
            return Form(self.series.derivative(a.stream, x.stream))
        return a.derivative().over(self._slope(x))

    def integral(self, a: Form, x: Form, start: Form | None = None) -> Form:
        slope = self._slope(x)
        if start is not None:
            self.series.require_start(x.power_series(), start.power_series())
        if _is_step(x) and a.is_whole and not a.e:
            return Form(self.series.integral(a.stream, x.stream))
        result = a.times(slope).integral()
        if start is not None and result.has_pole():
            raise NotInvertibleError("the integral diverges at its lower limit. Leave that out.")
        return result

    def revert(self, f: Form, x: Form | None = None) -> Form:
        return super().revert(f) if x is None or self.element(x) is not None else revert(f, x)

    def _slope(self, x: Form) -> Form:
        if self.element(x) is not None:
            raise no_variable()
        return x.derivative()

    def infinite(self, node: Operation, first: int, names: Mapping[str, Operand]) -> Form:
        return infinite_formulas.infinite(self, Forms, node, first, names)

    def as_form(self, a: Form) -> Form:
        return a.assuming(self.assumed)

    def from_form(self, form: Form) -> Form:
        return form

    def _by(self, text: str, **names: Operand) -> Form:
        return self.value(self.by_law(text, **names))

    def unknown_terms(self, bounds: Sequence[Form]) -> Form:
        leads = [bound.leading("read O(...)", "bound")[0] for bound in bounds]
        for lead in leads:
            if lead.e == 0:
                self.series.require_bound(lead.stream)
        e = min(lead.e for lead in leads)
        low = int(e) if e >= 0 and e.denominator == 1 else 0
        return Form(UnknownTerms(self.kernel, low, str(e)), e - low)

    def function(self, record: Function, settings: Sequence[Any], u: Form) -> Form:
        if u.has_pole():
            if isinstance(record.taylor, Contiguous):
                return self._hypergeometric_polynomial(record, settings, u)
            return self._at_infinity(record, u)
        stream, _, q = u.from_zero()
        c = self.kernel.coefficient(pull(stream, 0))
        if singularity := singularity_at(self.domain, record, c, settings):
            if singularity.instead is None:
                raise refusal(record, singularity.kind, brief(self.domain.text(c)))
            return self._by(singularity.instead, u=u, **order_among(settings))
        image = Form(self.series.function(record, settings, stream), mpq(0), q)
        if self._is_across_the_cut(record, u, c):
            if record.across is None:
                raise refusal(record, Kind.NOT_KNOWN, f"{brief(self.domain.text(c))}, on its cut")
            order = order_among(settings)
            return self._by(record.across, f=image, c=self.constant(c), u=u, **order)
        # An even or odd function of sqrt(x) needs no finer exponents than sqrt(x) does.
        parity = settings[0] % 2 if record.parity == "k" else record.parity
        if parity is not None and (u.e * u.q).denominator == 2:
            halved = Decimated(reindexed(image.stream, 1, -parity), 2)
            return Form(halved, mpq(parity, q), u.q)
        return image

    def without_cancellation(
        self, record: Function, settings: Sequence[Any], arguments: Sequence[Form]
    ) -> Form | None:
        if any(a.has_pole() for a in arguments):
            return None
        q = lcm(*(a.from_zero().q for a in arguments))
        streams = [a.written_with(mpq(0), q) for a in arguments]
        stream = self.series.without_cancellation(record, settings, streams)
        if stream is None:
            return None
        image, names = Form(stream, mpq(0), q), dict(zip("uv", arguments, strict=False))
        if not (record.cut and self._may_meet_cuts):
            return image
        if side_of_axis(self._by(record.cut, **names), self.assumed) >= 0:
            return image
        if settings or record.across is None:  # the definition knows its other branch
            return None
        c = self.kernel.coefficient(pull(streams[0], 0))
        return self._by(record.across, f=image, c=self.constant(c))

    def _is_across_the_cut(self, record: Function, u: Form, c: Element) -> bool:
        domain = self.domain
        if not (record.cut and self._may_meet_cuts) or is_at_centre(domain, record, c):
            return False
        real_sign, imaginary_sign = domain.signs(law_value(domain, record.cut, c))
        if real_sign == 1 or imaginary_sign in (1, -1):
            return False
        return side_of_axis(self._by(record.cut, u=u), self.assumed) < 0

    def _hypergeometric_polynomial(
        self, record: Function, settings: Sequence[Any], u: Form
    ) -> Form:
        """Return pFq where its argument is infinite, which needs its series to end."""
        domain = self.domain
        upper, lower = (list(map(domain.convert, items)) for items in settings)
        coefficients = finite_terms(domain, upper, lower, domain.convert(1))
        if coefficients is None:
            return self._at_infinity(record, u)
        self.assumed.extend(cancellations(domain, upper, lower))
        powers = accumulate([u] * (len(coefficients) - 1), self.product, initial=self.constant(1))
        return self.sum(list(map(self.product, map(self.constant, coefficients), powers)))

    def _at_infinity(self, record: Function, u: Form) -> Form:
        kind, above, below, instead = record.infinity
        if instead and not is_real(u.stream):
            return self._by(instead, u=u)
        if above and below and (sign := self._direction(record, u)):
            return self._by(above if sign > 0 else below, u=u)
        raise refusal(record, kind, "infinite")

    def _direction(self, record: Function, u: Form) -> int | None:
        """Return the sign of the real part of a large u, or of the half plane that it counts to."""
        domain, (_, c) = self.domain, u.leading("take a function", "argument")
        if domain.has_parameters(c):
            if sign := domain.sign(c):
                self.assumed.append(Condition(sign * c, "> 0"))
            return sign
        real_sign, imaginary_sign = domain.signs(c)
        if real_sign == 0 and imaginary_sign and record.cut:
            is_across = side_of_axis(self._by(record.cut, u=u), self.assumed) < 0
            return -imaginary_sign if is_across else imaginary_sign
        return real_sign if domain.takes_constants else domain.sign(c)


def _is_step(x: Form) -> bool:
    """Tell whether a value is the local coordinate itself."""
    return x.stream.variable is not None and x.q == 1 and not x.e


def refusal(record: Function, kind: Kind, place: str) -> NotInvertibleError:
    """Return the error for a function whose argument tends to a singular point."""
    reason = "" if kind in (Kind.NOT_KNOWN, Kind.ROOT) else ", and no Puiseux series holds that"
    name = record.only_at.title if record.only_at else record.name
    message = f"{name} has {kind.value} where its argument is {place}{reason}. Take another point."
    if kind is Kind.LOGARITHM:
        message += f" {LOGARITHM_ADVICE}"
    return NotInvertibleError(message)

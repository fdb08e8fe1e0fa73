"""The two factors that turn our value of a formula into SymPy's, where the two differ.

    b**e               b^e * turn(b, e)                   our cube root of -8 is -2
    binomial(n, k)     binomial(n, k) * cutoff(k)         our binomial(-1, -1) is 1

Each is a constant, and mostly 1. Only the point or the index of a sum tells, so they stand in the
tree, and all that knows powers and binomials finds those as they are.
"""

from gmpy2 import mpq

from ..errors import NotRealError, brief
from .algebra import Algebra, Operand, Value
from .base_ring import BaseRing
from .conditions import Condition
from .domain import Element
from .exact_numbers import Rational

TURN, CUTOFF = "turn", "cutoff"


class SympyAlgebra(Algebra[Value]):
    """An algebra that can evaluate the tree of a SymPy expression."""

    def apply(self, name: str, *operands: Operand) -> Operand:
        if name == TURN:
            return self._turn(*operands)
        if name == CUTOFF:
            k = self._number(operands[0])
            return mpq(0 if k is not None and k < 0 and k.denominator == 1 else 1)
        return super().apply(name, *operands)

    def assume(self, condition: Condition) -> None:
        """Record what a result rests on, where conditions are kept."""
        if isinstance(self.elements, SympyAlgebra):
            self.elements.assume(condition)

    def radicand_start(self, a: Value) -> Element | None:
        """Return the coefficient whose root starts a root of `a`, if it is known."""
        return self.start(a)

    def _turn(self, base: Operand, exponent: Operand) -> Operand:
        """Return the principal value of a power, over ours."""
        domain, e = self.domain, self._number(exponent)
        if e is None or e.denominator == 1 or e.denominator % 2 == 0:
            return mpq(1)
        c = self.radicand_start(self.value(base))
        if c is None or domain.vanishes(c):
            return mpq(1)
        if domain.has_parameters(c):
            self.assume(Condition(c, "is not negative"))
            return mpq(1)
        return self.turn_of_negative(base, c, e) if _is_negative(domain, c) else mpq(1)

    def turn_of_negative(self, base: Operand, c: Element, e: Rational) -> Operand:
        """Return the turn of an odd root, whose radicand starts with the negative number c."""
        domain = self.domain
        if not _has_principal_roots(domain):
            wider = '"QQ(i).constants()"' if domain.is_exact else "CC"
            raise NotRealError(
                f"SymPy's root of index {e.denominator} is not real where the radicand is "
                f"negative, and here that starts with {brief(domain.text(c))}. For the real root, "
                f"write -(-b)**Rational(1, {e.denominator}), and for SymPy's, use over={wider}"
            )
        # Our root of an even index is the principal one.
        half = self.apply("^", base, mpq(1, 2 * e.denominator))
        powers = self.apply("^", half, mpq(2 * e.numerator)), self.apply("^", base, e)
        principal, ours = (self.radicand_start(self.value(power)) for power in powers)
        if domain.agree(principal, ours):
            return mpq(1)
        return self.constant(domain.divide(principal, ours))


def _is_negative(domain: BaseRing, c: Element) -> bool:
    if domain.minimal_polynomials() and not domain.takes_constants:  # it has no order of its own
        return bool(domain.to_sympy(c).is_negative)
    return domain.real_sign(c) == -1


def _has_principal_roots(domain: BaseRing) -> bool:
    """Of the roots in an extension other than QQ(i), none is the principal one."""
    if domain.is_complex or domain.minimal_polynomials():
        return domain.is_complex
    return domain.root(domain.convert(-1), 2) is not None

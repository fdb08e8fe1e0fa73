"""What the layers above may ask of a coefficient ring, beyond what a user's `Domain` gives."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from random import Random
from typing import Any, TypeAlias

from .. import extras, limits
from ..errors import InputError, MissingConstantError, NotInvertibleError, brief
from .domain import Domain, Element, not_divisible
from .numbers import Rational, exact

#: A map between rings that respects sums and products.
Homomorphism: TypeAlias = Callable[[Element], Element]


class BaseRing(Domain):
    """A built-in ring, or the wrapper of a SymPy domain or of a user's own."""

    #: The number of elements, or 0 if that is infinite or not known.
    size = 0
    #: Whether it is known to be a field.
    is_field = False
    #: Whether an element that is 0 always looks it, as sin(1)^2 + cos(1)^2 - 1 does not.
    has_plain_zero = True
    #: Whether it holds pi, sqrt(2), exp(1) and all such values.
    has_constants = False

    @property
    def given(self) -> Any:
        """What a user passes as `over=` for this ring."""
        return self

    def __call__(self, value: Any) -> Element:
        number = exact(value)
        return self.convert(value) if number is None else self.from_rational(number)

    def read(self, value: Any) -> Element | None:
        """Return an operand as an element, or None if its type is foreign. Floats are refused."""
        number = exact(value)
        if number is not None:
            return self.from_rational(number)
        if isinstance(value, NoCoefficient):
            return None
        try:
            return self.convert(value)
        except TypeError:
            return None

    def from_rational(self, number: Rational) -> Element:
        """Return an `mpq` as an element."""
        top = self.convert(int(number.numerator))
        if number.denominator == 1:
            return top
        return quotient(self, top, self.convert(int(number.denominator)))

    def vanishes(self, a: Element) -> bool:
        """Tell, with a proof, whether an element is 0. Without one, raise `UndecidableError`."""
        return is_zero(self, self.convert(a))

    def with_constants(self) -> BaseRing | None:
        """Return this ring with the real constants adjoined, or None if they do not fit it."""
        return None

    def function_value(self, name: str, *arguments: Element) -> Element:
        """Return the value of a function, apart from the point where its series is rational."""
        texts = ", ".join(brief(self.text(a)) for a in arguments)
        raise missing_constant(self, "pi" if name == "pi" else f"{name}({texts})")

    def sign(self, a: Element) -> int | None:
        """Return the sign of a nonzero real number; None if the element is not known as one."""
        number = None if self.characteristic() != 0 else self.rational(a)
        return None if number is None else 1 if number > 0 else -1

    def rational(self, a: Element) -> Rational | None:
        """Return an element as an `mpq`, if it is plainly a number."""
        return exact(a)

    def height(self, a: Element) -> int:
        """Return the bits that `a` adds to a product, roughly; 0 if elements do not grow."""
        return 0

    def text(self, a: Element) -> str:
        """Return an element as a formula."""
        return str(a)

    def latex(self, a: Element) -> str | None:
        """Return an element as LaTeX, or None if that is to be derived from its text."""
        return None

    def to_sympy(self, a: Element) -> Any:
        """Return an element as a SymPy expression."""
        sympy = extras.require("sympy", "to_sympy()")
        number = exact(a)
        if number is None:
            return sympy.sympify(a, strict=True)
        return sympy.Rational(int(number.numerator), int(number.denominator))

    def from_sympy(self, expression: Any) -> Element | None:
        """Return a SymPy expression without variables as an element, if it is one outright."""
        matches = (c for c in self.symbols.values() if self.to_sympy(c) == expression)
        return next(matches, None) if expression.is_Atom else None

    def stored(self, value: Any) -> Any:
        """Return an element in a form for pickles, which `convert` takes. Pass all else through."""
        return value

    def contains(self, other: BaseRing) -> bool:
        """Tell whether `convert` takes the elements of another ring, as a subring."""
        return other == self

    def finite_image(
        self, random: Random, may_extend: bool
    ) -> tuple[BaseRing, Homomorphism] | None:
        """Return a large finite ring and a map into it, or None if none is known.

        Both this and the map raise `NotInvertibleError` after an unlucky draw. Without
        `may_extend`, a draw that does not lead to a prime field may count as unlucky.
        """
        return None

    def specialization(self, values: Mapping[str, Any]) -> tuple[BaseRing, Homomorphism]:
        """Return the ring in which parameters have these values, and the map into it."""
        if values:
            raise InputError(
                f"cannot give {brief(next(iter(values)))} a value: {self} has no parameters. "
                'They are declared as in over=QQ.parameters("a, b").'
            )
        return self, self.convert

    def random_element(self, random: Random) -> Element:
        """Return an element for a probe. In an infinite ring it is small, since values grow."""
        return self.convert(random.randrange(1, 100))


class NoCoefficient:
    """A polynomial or a series. It is never offered to `convert`, which might be lax."""

    __slots__ = ()


def missing_constant(domain: BaseRing, value: str) -> MissingConstantError:
    """Return the error for a value, given as printed, that the coefficients lack."""
    way_out = f". expand() and invert() adjoin it, and so does over={domain}.constants()"
    is_possible = domain.characteristic() == 0 and hasattr(domain, "constants") and domain.is_field
    return MissingConstantError(f"{value} is no coefficient in {domain}{way_out * is_possible}")


def is_zero(domain: Domain, a: Element) -> bool:
    """Tell whether the normal form `a` is 0. `BaseRing.vanishes` sees through disguises too."""
    return bool(a == domain.convert(0))


def quotient(domain: BaseRing, a: Element, b: Element) -> Element:
    """Return a/b, with this library's error whatever the domain raises."""
    try:
        return domain.divide(a, b)
    except NotInvertibleError:
        raise
    except ArithmeticError as error:
        raise not_divisible(domain, domain.text(a), domain.text(b)) from error


def reciprocal(domain: Domain, a: Element) -> Element | None:
    """Return 1/a, or None if `a` is not a unit."""
    if is_zero(domain, a):
        return None
    try:
        return domain.divide(domain.convert(1), a)
    except ArithmeticError:
        return None


def power(domain: BaseRing, a: Element, n: int) -> Element:
    """Return a^n for n >= 0, or raise `LimitError` if that is huge."""
    result = domain.convert(1)
    for bit in bin(n)[2:]:
        limits.require_bits(2 * domain.height(result))
        result = domain.convert(result * result)
        if bit == "1":
            result = domain.convert(result * a)
    return result

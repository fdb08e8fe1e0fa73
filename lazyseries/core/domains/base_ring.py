"""All that the layers above may ask of a coefficient ring.

Each question has a default, which is the safe answer for a ring of which nothing is known. So a
new ring writes `convert` and `divide`, overrides what it knows better, and is never asked for
its class.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from numbers import Integral
from random import Random
from typing import Any, Literal, TypeAlias

import gmpy2

from .. import extras, limits
from ..errors import (
    InputError,
    MissingConstantError,
    NotInvertibleError,
    UndecidableError,
    brief,
    known_as,
)
from ..formulas.tree import Tree
from ..outside import Storable
from ..powers import square_and_multiply
from .conditions import OFF_THE_POLES, Condition, Conditions, joined
from .domain import Domain, Element, Symbolic, not_divisible
from .exact_numbers import Rational, exact
from .splitting import ComplexValue, SplitCoefficient, no_floats

#: A map between rings that respects sums and products.
Homomorphism: TypeAlias = Callable[[Element], Element]
#: The signs of the real and the imaginary part of a number, each None if it is not known.
Signs: TypeAlias = tuple[int | None, int | None]
#: Where two floats must be equal, they may differ by so much, relatively.
SLACK = 2.0**-42
#: The bits to which a constant is rounded, to find the whole number that it may be.
_BITS = 64


class BaseRing(Domain, Storable):
    """A built-in ring, or the wrapper of a SymPy domain or of a user's own."""

    #: What its elements are made of, which decides how a kernel may store them: gmpy2's numbers,
    #: coefficients in the base of an extension, a `Ratio` in letters, or Python's floats.
    element_kind: Literal["numbers", "algebraic", "letters", "floats", "opaque"] = "opaque"
    #: Whether its operations never round.
    is_exact = True
    #: The names of its parameters.
    names: tuple[str, ...] = ()
    #: The number of elements, or 0 if that is infinite or not known.
    size = 0
    #: Whether it is known to be a field.
    is_field = False
    #: Whether an element that is 0 always looks it, as sin(1)^2 + cos(1)^2 - 1 does not.
    has_plain_zero = True
    #: Whether it holds pi, sqrt(2), exp(1) and all such values.
    has_constants = False
    #: Whether `constants` can adjoin those: to QQ and QQ(i), with or without parameters.
    takes_constants = False
    #: Whether its elements are complex numbers, among them i.
    is_complex = False
    #: Whether the chance is bounded that `finite_image` sends a nonzero element to 0.
    has_fair_images = False

    def __init_subclass__(cls) -> None:
        known_as("Domain")(cls)

    @property
    def given(self) -> Domain | Symbolic:
        """What a user passes as `over=` for this ring."""
        return self

    @property
    def pickled(self) -> Domain:
        """What stands for this ring in a pickle, and `as_domain` turns back into it."""
        return self

    def __call__(self, value: object) -> Element:
        number = exact(value)
        return self.convert(value) if number is None else self.from_rational(number)

    def read(self, value: object) -> Element | None:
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

    def agree(self, a: Element, b: Element) -> bool:
        """Tell whether two elements are equal, or if they are floats, equal up to rounding."""
        return self.vanishes(a - b)

    def parameters(self, names: str | Iterable[object]) -> BaseRing:
        """Return the rational functions in these names over this field."""
        raise InputError(f"{self} takes no parameters. Use QQ, GF(q) or an extension.")

    def with_symbols(self, names: Iterable[str]) -> BaseRing:
        """Return an equal ring whose parameters have the SymPy symbols that these names have."""
        return self

    def constants(self) -> BaseRing:
        """Return this field with pi, sqrt(2), exp(1) and their like."""
        raise InputError(f"constants such as pi can join only QQ or QQ(i), and not {self}")

    def with_constants(self) -> BaseRing | None:
        """Return this ring with the real constants adjoined, or None if they do not fit it."""
        return self.constants() if self.takes_constants else None

    def as_extension(self) -> tuple[BaseRing, str, list[Element]] | None:
        """Return the base, the name of the root and its polynomial, if this is an extension."""
        return None

    def minimal_polynomials(self) -> list[tuple[BaseRing, list[Element]]]:
        """Return the polynomial of each adjoined root, lowest first, with the ring it is over."""
        if (extension := self.as_extension()) is None:
            return []
        base, _, polynomial = extension
        return [*base.minimal_polynomials(), (base, polynomial)]

    def from_coefficients(self, coefficients: Iterable[Element]) -> Element:
        """Return the element with these coefficients in the base. Without a root there is one."""
        (only,) = coefficients
        return self.convert(only)

    def finite_roots(self, coefficients: list[Element]) -> list[Element]:
        """Return the distinct roots of a polynomial in a finite field."""
        raise UndecidableError(f"cannot find the roots of a polynomial over {self}")

    def function_value(self, name: str, *arguments: Element) -> Element:
        """Return the value of a function, apart from the point where its series is rational."""
        texts = ", ".join(brief(self.text(a)) for a in arguments)
        if name == "hypergeometric":  # whose lists come flattened
            texts = f"..., {brief(self.text(arguments[-1]))}"
        raise missing_constant(self, f"{name}({texts})" if arguments else name)

    def sign(self, a: Element) -> int | None:
        """Return the sign of a nonzero real number; None if the element is not known as one.

        With parameters, it is the sign as they tend to 0 from above. Who rests on that says so.
        """
        number = None if self.characteristic() != 0 else self.rational(a)
        if number is None:
            return None
        return 1 if number > 0 else -1

    def real_sign(self, a: Element) -> int | None:
        """Return `sign`, also in a field with i, which has no order of its own."""
        if (sign := self.sign(a)) is not None:
            return sign
        real, imag = self.signs(a)
        return real if imag == 0 else None

    def signs(self, a: Element) -> Signs:
        """Return the signs of the parts of a complex number, as far as they are proved."""
        if not self.takes_constants:
            return (0, 0) if self.vanishes(a) else (None, None)
        real, imag = self.split(a, 0).top[()]
        return gmpy2.sign(real), gmpy2.sign(imag)

    def is_real(self, a: Element) -> bool:
        """Tell whether `a` is known to be real, where parameters count as small and positive."""
        return self.signs(a)[1] == 0

    def realness(self, a: Element) -> list[Condition]:
        """Return the conditions that keep the constants in `a` real, where the parameters are."""
        return []

    def has_parameters(self, a: Element) -> bool:
        """Tell whether `a` is known to depend on a parameter that `subs` can give a value."""
        return bool(self.parameters_in(a))

    def parameters_in(self, a: Element) -> frozenset[str]:
        """Return the names of those parameters."""
        return frozenset()

    def without_letters(self) -> BaseRing:
        """Return the ring that the parameters and the constants were adjoined to."""
        return self

    def partial_derivatives(self, a: Element, name: str) -> list[tuple[Tree, Element]]:
        """Return the derivative of `a` by each letter that holds a parameter, with its formula.

        For a*sin(a), the letters are a and sin(a).
        """
        raise InputError(
            f"cannot differentiate by {name} over {self}. Use over=QQ.parameters({name!r})."
        )

    def negated_natural(self, c: Element) -> int | None:
        """Return m if c is -m, for a whole number m from 0 up."""
        if self.characteristic() != 0:
            return None
        number = self.rational(c)
        if number is None and self.has_constants and not self.has_parameters(c):
            # It may be whole in disguise, as sin(2) - 2*sin(1)*cos(1) is.
            number = round(self.split(c, _BITS).top[()].real) if not self.vanishes(c) else 0
        if number is None or number > 0 or number.denominator != 1:
            return None
        return int(-number) if self.vanishes(c - self(number)) else None

    def nonzero(self, a: Element) -> list[Condition]:
        """Return the conditions on the parameters that keep a nonzero element from being 0."""
        return []

    def root_assuming(self, a: Element, n: int, assumed: list[Condition] | None) -> Element | None:
        """Return `root`, or a simpler one that holds under conditions, which join `assumed`."""
        return self.root(a, n)

    def under(self, a: Element, conditions: Conditions) -> Element:
        """Return an element that remembers the conditions under which it was found."""
        return a

    def conditions_in(self, value: object) -> Conditions:
        """Return the conditions that an element remembers."""
        return ()

    def conditions_among(self, values: Iterable[object]) -> Conditions:
        """Return what elements of any ring remember, as far as it is of these parameters."""
        return ()

    def conditions_after(
        self, conditions: Conditions, carry: Homomorphism, values: Mapping[str, object]
    ) -> Conditions:
        """Return what is left of conditions when `carry` puts in values. Raise if one fails.

        The conditions of the values themselves join them.
        """
        left = list(self.conditions_among(values.values()))
        for condition in conditions:
            value = carry(condition.value)
            if self.has_parameters(value) and not self.vanishes(value):
                is_nonzero = condition.relation == "!= 0"
                left += self.nonzero(value) if is_nonzero else [condition._replace(value=value)]
            elif not self._meets(value, condition):
                given = ", ".join(f"{name} = {brief(v)}" for name, v in values.items())
                raise condition.failure(given)
        return joined(left)

    def _meets(self, value: Element, condition: Condition) -> bool:
        if self.vanishes(value):
            return condition.admits(0, 0)
        if condition.relation == OFF_THE_POLES:
            return self.negated_natural(value) is None
        return condition.relation == "!= 0" or condition.admits(*self.signs(value))

    def shortest(self, conditions: Conditions) -> Conditions:
        """Return conditions with a > 0 for a >= 0 and a != 0."""
        result, implied = [], set[Condition]()
        for condition in conditions:
            needed = self.nonzero(condition.value) if condition.relation[0] == ">" else []
            if needed and (condition.relation == "> 0" or set(needed) <= set(conditions)):
                condition = condition._replace(relation="> 0")
                implied.update(needed)
            result.append(condition)
        return joined(condition for condition in result if condition not in implied)

    def rational(self, a: Element) -> Rational | None:
        """Return an element as an `mpq`, if it is plainly a number."""
        return exact(a)

    def height(self, a: Element) -> int:
        """Return the bits that `a` adds to a product, roughly; 0 if elements do not grow."""
        return 0

    def has_letters(self, a: Element) -> bool:
        """Tell whether `a` is known to hold a parameter or a constant."""
        return False

    def letter_degree(self, a: Element) -> int:
        """Return the degrees of the numerator and the denominator in their letters, together."""
        return 0

    def require_floats(self) -> None:
        """Raise if no element has a value as a float, whatever values the parameters have."""
        if self.characteristic():
            raise no_floats(self)

    def split(self, a: Element, bits: int) -> SplitCoefficient:
        """Return an element ready to be rounded, with each number to at least so many bits."""
        may_be_residue = self.characteristic() != 0 and isinstance(a, Integral)
        number = None if may_be_residue else self.rational(a)
        if number is None:
            raise no_floats(self)
        return SplitCoefficient((), {(): ComplexValue(number)})

    def text(self, a: Element) -> str:
        """Return an element as a formula."""
        return str(a)

    def latex(self, a: Element) -> str | None:
        """Return an element as LaTeX, or None if that is to be derived from its text."""
        return None

    def to_sympy(self, a: Element) -> Symbolic:
        """Return an element as a SymPy expression."""
        sympy = extras.require("sympy", "to_sympy()")
        number = exact(a)
        if number is None:
            return sympy.sympify(a, strict=True)
        return sympy.Rational(int(number.numerator), int(number.denominator))

    def from_sympy(self, expression: Symbolic) -> Element | None:
        """Return a SymPy expression without variables as an element, if it is one outright."""
        matches = (c for c in self.symbols.values() if self.to_sympy(c) == expression)
        return next(matches, None) if expression.is_Atom else None

    def stored(self, value: Element) -> object:
        """Return an element in a form for pickles, which `convert` takes. Pass all else through."""
        return value

    def contains(self, other: BaseRing) -> bool:
        """Tell whether `convert` takes the elements of another ring, as a subring."""
        return other == self

    def common_with(self, other: BaseRing) -> BaseRing | None:
        """Return a ring that operands of both pass into unasked: one with their letters."""
        a, b = self, other
        if a == b:
            return a
        if a.has_constants != b.has_constants:
            a, b = a.with_constants() or a, b.with_constants() or b
        with_letters = (K for K in (a, b) if K.element_kind == "letters")
        return next((K for K in with_letters if K.contains(a) and K.contains(b)), None)

    def finite_image(
        self, random: Random, may_extend: bool
    ) -> tuple[BaseRing, Homomorphism] | None:
        """Return a large finite ring and a map into it, or None if none is known.

        Both this and the map raise `NotInvertibleError` after an unlucky draw. Without
        `may_extend`, a draw that does not lead to a prime field may count as unlucky.
        """
        return None

    def specialization(self, values: Mapping[str, object]) -> tuple[BaseRing, Homomorphism]:
        """Return the ring in which parameters have these values, and the map into it."""
        if values:
            raise InputError(
                f"cannot give {brief(next(iter(values)))} a value: {self} has no parameters. "
                'They are declared as in over=QQ.parameters("a, b").'
            )
        return self, self.convert

    def rounded_inverse(self, matrix: Any) -> list[dict[int, Element]]:
        """Return the inverse of a matrix, or raise. Only a ring that is not exact is asked."""
        raise NotImplementedError

    def rounded_expansion(self, record: Any, orders: Any, c: Element, scale: float) -> Any:
        """Return a `taylor.Expansion` at c + scale*t. Only a ring that is not exact is asked."""
        raise NotImplementedError

    def own_kernel(self, count: int) -> Any:
        """Return a `Kernel` for so many variables, if the ring brings one."""
        return None

    def random_element(self, random: Random) -> Element:
        """Return an element for a probe. In an infinite ring it is small, since values grow."""
        return self.convert(random.randrange(1, 100))


class NoCoefficient(Storable):
    """A polynomial or a series. It is never offered to `convert`, which might be lax."""

    __slots__ = ()


def missing_constant(domain: BaseRing, value: str) -> MissingConstantError:
    """Return the error for a value, given as printed, that the coefficients lack."""
    message = f"{value} is no coefficient in {domain}"
    if domain.takes_constants:
        message += f". expand() and invert() adjoin it, and so does over={domain}.constants()"
    return MissingConstantError(message)


def require_exact(domain: BaseRing, action: str) -> None:
    """Raise unless a proof may rest on the coefficients."""
    if not domain.is_exact:
        raise UndecidableError(
            f"cannot {action}: a proof needs exact coefficients, but those of {domain} are "
            'rounded. Give the map over QQ, where "0.25" is exactly 1/4.'
        )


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

    def times(x: Element, y: Element) -> Element:
        if x is y:
            limits.require_bits(2 * domain.height(x))
        return domain.convert(x * y)

    return square_and_multiply(domain.convert(a), n, times) if n else domain.convert(1)

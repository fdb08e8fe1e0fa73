"""What a record of the table says about a function.

Its laws are formulas, in which u is the argument, v, w and z further ones, k an order before them,
and f the value. Each layer evaluates them over its own algebra, so that a law is written once for
constants, for series and for floats.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, Literal, NamedTuple, TypeAlias

from gmpy2 import mpq

from ..signatures import Signature

#: A library that has functions of its own. "acb" is FLINT's ball arithmetic.
Library: TypeAlias = Literal["sympy", "mpmath", "acb", "numpy", "math", "c"]


class Centre(NamedTuple):
    """The point around which the series has rational coefficients, and its first two."""

    point: int
    value: int
    slope: int


class Kind(str, Enum):
    """What keeps a function from having a power series at a point."""

    POLE = "a pole"
    ROOT = "a branch point"
    LOGARITHM = "a logarithmic term"
    ESSENTIAL = "an essential singularity"
    NOT_KNOWN = "no series that is known"


class Singularity(NamedTuple):
    """The points at which the formula `where` is 0. Near them the function equals `instead`."""

    where: str
    kind: Kind
    instead: str | None = None
    #: Whether the function has a value there all the same, as it has at a branch point.
    is_finite: bool = False


class Poles(NamedTuple):
    """Singularities at 0, -1, -2, .... Near -m the function equals instead(m, *settings)."""

    kind: Kind
    instead: Callable[..., str] | None = None


class Coefficients(NamedTuple):
    """The Taylor coefficient of degree n >= 1 at u, of the function or of its logarithm."""

    formula: str
    of_logarithm: bool = False


class TaylorRecurrence(NamedTuple):
    """What a differential equation says of the Taylor coefficients at u.

    That of degree 1 is `slope`, and that of degree n is `step`, where a1, a2, ... are those before
    it, from the last one back. The equation is singular at 0, where the function is `near_zero`.
    """

    slope: str
    step: str
    near_zero: str


class Contiguous:
    """The derivative of pFq(a; b; u) is prod(a)/prod(b) * pFq(a + 1; b + 1; u)."""


class OnlyAt(NamedTuple):
    """The series of a function that is known around one point, and what errors call the function.

    From degree `first` on, the coefficient is a formula in n, or a function of those before it.
    """

    point: int
    title: str
    coefficient: str | Callable[[Sequence[mpq]], mpq]
    first: int = 0


class Square(NamedTuple):
    """f^2 = 1 + sign * partner(u)^2."""

    partner: str
    sign: int


class Infinity(NamedTuple):
    """What a function is for a large argument: a formula for each sign, or else a singularity.

    `instead` is for an argument that is not real, where the sign of its real part does not do.
    """

    kind: Kind = Kind.ESSENTIAL
    above: str | None = None
    below: str | None = None
    instead: str | None = None


@dataclass(frozen=True)
class Function(Signature):
    """A function of formulas. It is defined by others, or has a law for its series."""

    #: The arguments before u, which must not vary: a kind of number, or a list.
    settings: tuple[Literal["whole", "rational", "list"], ...] = ()
    #: The function in terms of others, or one of the `cases`, which gives that for some numbers.
    definition: str | Callable[..., str | mpq | None] | None = None
    #: The definition, from the signs of real arguments near the point.
    by_signs: Callable[..., str] | None = None
    #: The definition for the second of its `arities`.
    overload: str | None = None
    #: Over floats it goes before a definition, which would lose the digits of log1p.
    derivative: str | None = None
    #: Over floats, the derivative at a point, if the formula above cancels there.
    slope: str | None = None
    #: Over floats, whether the definition or the derivative loses digits at a point. If so, the
    #: coefficients there are found with more bits. Of two arguments, it gets the one that varies.
    cancels: Callable[[complex], bool] | None = None
    #: Over floats, a better definition for two arguments that start with these values, if any.
    by_values: Callable[[complex, complex], str | None] | None = None
    taylor: Coefficients | TaylorRecurrence | Contiguous | None = None
    only_at: OnlyAt | None = None
    #: Whether the streams know a law for its coefficients.
    has_own_series: bool = False
    #: Whether it only names a number, so that no argument may vary.
    is_number: bool = False
    centre: Centre | None = None
    #: 0 for an even function and 1 for an odd one, or "k" for the parity of its order.
    parity: int | Literal["k"] | None = None
    singularities: tuple[Singularity, ...] = ()
    poles: Poles | None = None
    infinity: Infinity = field(default_factory=Infinity)
    #: The function jumps where this formula is a negative number. It is not real there, and is
    #: the limit from where the formula has a positive imaginary part.
    cut: str | None = None
    #: Its branch on the other side of the cut, where c is the point on the cut.
    across: str | None = None
    square: Square | None = None
    #: Its names in the libraries that call it otherwise, or None in those that lack it.
    elsewhere: Mapping[Library, str | None] = field(default_factory=dict, hash=False)
    #: Where a name is not enough: from the library, the settings and u to the value.
    calls: Mapping[Library, Callable[..., Any]] = field(default_factory=dict, hash=False)
    #: Whether each of its series has a constant such as pi.
    needs_constants: bool = False

    def flattened(self, settings: Sequence[Any]) -> list[Any]:
        """Return the settings as one row of numbers. Two lists follow the length of the first."""
        if self.settings == ("list", "list"):
            return [len(settings[0]), *settings[0], *settings[1]]
        return list(settings[0] if self.settings == ("list",) else settings)

    def grouped(self, row: Sequence[Any], count: Callable[[Any], int] = int) -> list[Any]:
        """Undo `flattened` for two lists, in a row that ends with u. `count` reads the length."""
        if self.settings != ("list", "list"):
            return list(row)
        end = 1 + count(row[0])
        return [list(row[1:end]), list(row[end:-1]), row[-1]]

    def name_in(self, library: Library) -> str | None:
        """Return the name in a library, or None if it has no such function."""
        return self.elsewhere.get(library, self.name)

"""The ways out of an exact series, which series and maps share."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

from ..core import extras
from ..core.domains.conditions import Conditions
from ..core.domains.domain import Symbolic
from ..core.errors import InputError
from ..core.loading import later
from ..core.polynomials.space import Degree, InSpace

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ..numerics import callables, code, pictures, truncations
    from ..numerics.approximations import approximation
    from ..numerics.programs import Program
    from ..numerics.truncated import Subject, Truncated
else:
    callables = later("numerics.callables")
    code = later("numerics.code")
    pictures = later("numerics.pictures")
    truncations = later("numerics.truncations")
    approximation = later("numerics.approximations.approximation")


Same = TypeVar("Same")


class Results(InSpace):
    """What can be made of the terms below an order."""

    __slots__ = ()

    def truncate(self, order: Degree) -> Any:
        raise NotImplementedError

    def _truncated(self, order: Degree) -> Truncated:
        raise NotImplementedError

    def subs(self, /, **values: object) -> Results:
        raise NotImplementedError

    def _subject(self) -> Subject:
        raise NotImplementedError

    def _assumed(self) -> Conditions:
        raise NotImplementedError

    @property
    def conditions(self) -> tuple[str, ...]:
        """What the result rests on: the signs and the leading terms that it has assumed.

        `subs`, `to_function` and `plot` raise for values of the parameters at which one fails.

        >>> from lazyseries import expand
        >>> expand("sqrt(a^2 + x)", parameters="a").conditions
        ('a > 0',)
        """
        return tuple(map(str, self._assumed()))

    def to_function(self, order: Degree) -> Callable[..., Any]:
        """Return the truncation as a function of floats, complex numbers or NumPy arrays.

        Parameters are keywords. A map returns a tuple.

        >>> from lazyseries import expand
        >>> expand("1/x", at=2).to_function(2)(2.5)
        0.375
        """

        def program(**values: str) -> Program:
            specialized = self.subs(**values) if values else self
            return truncations.program_of(specialized._truncated(order))

        return callables.function_of(program(), program)

    def to_code(self, order: Degree, language: str, name: str = "f") -> str:
        """Return the source text of that function in the `language` "python" or "c", as `name`.

        >>> from lazyseries import expand
        >>> print(expand("exp(x)").to_code(3, "python"))
        def f(x):
            t0 = x * 0.5 + 1.0
            t0 = t0 * x + 1.0
            return t0
        """
        code.require_names(language, name)
        return code.source_text(truncations.program_of(self._truncated(order)), language, name)

    def approximate(
        self,
        extent: object = None,
        tolerance: float | None = None,
        relative: bool | None = None,
        /,
        **parameters: Any,
    ) -> approximation.Approximation:
        """Return a function that is within `tolerance` (1e-12) of this one on a box.

        The box is real, and holds the point. `extent` is a half-width, or a list with an item for
        each variable: a half-width, or the ends (low, high). With `relative=True` the tolerance is
        a part of each value. The error is measured against the branch that is followed from the
        point. Parameters are keywords, as in f.approximate(3, e=0.5). So may the three arguments
        be, unless they come first. It needs the extra `numpy`.

        >>> from lazyseries import invert
        >>> cube_root = invert("x^3", at=2).approximate([(1, 100)], 1e-12, relative=True)
        >>> round(cube_root(1.0), 11)
        1.0
        """
        extent = parameters.pop("extent", None) if extent is None else extent
        tolerance = parameters.pop("tolerance", 1e-12) if tolerance is None else tolerance
        if extent is None:
            raise TypeError("approximate needs an extent, as in f.approximate(0.5)")
        if relative is None and "relative" not in self._space.domain.names:
            relative = parameters.pop("relative", False)
        # A float counts as the decimal that prints it, so that the coefficients stay exact.
        values = {x: repr(float(a)) if isinstance(a, float) else a for x, a in parameters.items()}
        subject = (self.subs(**values) if values else self)._subject()
        if names := subject.space.domain.names:
            raise InputError(f"the parameter {names[0]} needs a value, as in {names[0]}=0.5")
        return approximation.approximated(subject, extent, tolerance, relative or False)

    def plot(
        self, order: Degree | None = None, extent: object = None, /, **parameters: Any
    ) -> Figure:
        """Return a Matplotlib `Figure` of truncations, on an `extent` as in `approximate`.

        In two variables it leaves out where the next terms would show in the picture.
        Parameters are keywords, as in f.plot(8, 0.5, a=2). So may `order` and `extent` be; if they
        come first, without their names, those names are free for parameters.
        """
        order = parameters.pop("order", None) if order is None else order
        extent = parameters.pop("extent", None) if extent is None else extent
        if order is None or extent is None:
            raise TypeError("plot needs an order and an extent, as in f.plot(8, 0.5)")
        return pictures.figure(self._truncated, order, extent, parameters)

    def to_sympy(self, order: Degree) -> Symbolic:
        """Return the terms below `order` as a SymPy expression, or for a map as a matrix."""
        extras.require("sympy", "to_sympy()")
        return self.truncate(order).to_sympy()

    def __copy__(self: Same) -> Same:
        return self

    def __deepcopy__(self: Same, memo: object) -> Same:
        return self

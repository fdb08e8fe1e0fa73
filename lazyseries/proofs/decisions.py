"""The answers about one polynomial map, each by the cheapest way, and each found only once."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ..core import limits
from ..core.errors import LimitError, UndecidableError
from . import automorphisms, keller, sampling
from .automorphisms import Verdict
from .polynomial_map import PolynomialMap

#: The work that a proof is given before another way is tried.
_FIRST_TRY = 10**5


@contextmanager
def _offering_samples() -> Iterator[None]:
    try:
        yield
    except UndecidableError as error:
        if not isinstance(error.__cause__, LimitError):
            raise
        way_out = "With proof=False, is_keller and is_automorphism may rest a yes on random points."
        raise UndecidableError(f"{error}. {way_out}") from error.__cause__


class Decisions:
    """Each answer is None or the inverse for a yes, and a witness for a no."""

    def __init__(self, F: PolynomialMap) -> None:
        self.F = F
        self._verdict: Verdict | UndecidableError | None = None

    def inverse(self) -> Verdict:
        """Return the polynomial inverse, or the witness that there is none."""
        if self._verdict is None:
            try:
                with _offering_samples():
                    self._verdict = automorphisms.decide(self.F)
            except UndecidableError as error:
                self._verdict = UndecidableError(*error.args)
        if isinstance(self._verdict, UndecidableError):
            raise UndecidableError(*self._verdict.args)
        return self._verdict

    def is_automorphism(self, proof: bool) -> bool:
        """Tell whether there is a polynomial inverse."""
        if not proof and not isinstance(self._verdict, list | str):
            answer = sampling.is_automorphism(self.F)
            if answer is not None:
                return answer
        return not isinstance(self.inverse(), str)

    def why_not_keller(self, proof: bool = True) -> str | None:
        """Return None for a Keller map, and otherwise the witness.

        The Jacobian determinant of an automorphism is a unit, so without nilpotents a constant.
        That proof is often far cheaper than the determinant.
        """
        F = self.F
        if reason := keller.witness(F):
            return reason
        if not proof and sampling.is_keller(F):
            return None
        if not isinstance(self._verdict, list):
            with suppress(UndecidableError):
                return keller.expansion(F, _FIRST_TRY)
        with suppress(UndecidableError):
            if F.kernel.domain.is_reduced and not isinstance(self.inverse(), str):
                return None
        with _offering_samples():
            return keller.expansion(F, limits.EXPANSION_WORK)

"""An argument that starts on a branch cut, and may leave it to either side.

log(-1 + i*x) starts with i*pi, as log(-1) does, but log(-1 - i*x) starts with -i*pi. Every cut in
the table is where some formula is negative, and the value on it is the limit from above that axis.
"""

from ...core import limits
from ...core.domains.conditions import Condition
from ...core.domains.domain import Element
from ...core.errors import UndecidableError, brief
from ...core.streams.scheduler import pull
from ...core.streams.stream import Stream
from ...core.walks import postorder
from ..forms import Form


def _numbers(stream: Stream) -> list[Element] | None:
    """Return numbers of which all coefficients are real functions, or None if a user gives them."""
    domain, numbers = stream.kernel.domain, list[Element]()
    for node in postorder([stream], lambda node: node.inputs()):  # type: ignore[arg-type,return-value]
        if "function" in node.settings or "read" in node.settings:
            return None
        node.parameters(numbers.append)
        if isinstance(node, Stream) and node.operands:  # a root or a function may not be real
            numbers.append(node.kernel.coefficient(pull(node, 0)))
    return list(map(domain.convert, numbers))


def is_real(stream: Stream) -> bool:
    """Tell whether the recipe shows that all coefficients are real, for real parameters."""
    domain, numbers = stream.kernel.domain, _numbers(stream)
    return numbers is not None and all(domain.vanishes(c) or domain.is_real(c) for c in numbers)


def has_complex_numbers(stream: Stream) -> bool:
    """Tell whether the recipe holds a number that is proved not to be real."""
    return any(stream.kernel.domain.signs(c)[1] for c in _numbers(stream) or ())


def _stays_real(stream: Stream) -> list[Condition]:
    domain = stream.kernel.domain
    return [condition for c in _numbers(stream) or () for condition in domain.realness(c)]


def side_of_axis(f: Form, assumed: list[Condition]) -> int:
    """Return 1 or -1 if f starts on the negative axis and leaves it upward or downward; else 0."""
    domain = f.kernel.domain
    (stream, _, _), c = f.leading("find the branch", "argument")
    if stream.high <= 0:
        return 0
    if domain.has_parameters(c):
        is_tame = not domain.is_complex or is_real(stream)
        assumed += _stays_real(stream) if is_tame else [Condition(c, "is not negative")]
        return 0
    real_sign, imaginary_sign = domain.signs(c)
    if real_sign in (0, 1) or imaginary_sign in (1, -1):
        return 0
    if not domain.is_complex or is_real(stream):
        numbers = [c for c in _numbers(stream) or () if domain.has_parameters(c)]
        assumed += [Condition(c, "is real") for c in numbers]
        return 0
    for degree in range(limits.CUT_SEARCH):
        if degree > stream.high:
            return 0
        coefficient = stream.kernel.coefficient(pull(stream, degree))
        _, imaginary_sign = domain.signs(coefficient)
        if imaginary_sign:
            return imaginary_sign
        if imaginary_sign is None:
            break
    raise UndecidableError(
        f"cannot find the branch: an argument starts with {brief(domain.text(c))}, on a cut, and "
        "its first terms do not show to which side it leaves. Take a point off the cut."
    )

"""Why there are no true values on a box, and what box would do."""

from ...core.errors import ToleranceError
from ...core.extras import numpy
from ..float_functions import Numbers
from .rays import PRECISE, BranchEndsError, Follower
from .targets import Target

_CANNOT = "cannot approximate the series on this box"
#: So many rays at a time look for a nearer end of the branch.
_TRIES = 32


def _nearest_end(target: Target, offsets: Numbers) -> Numbers:
    """Return the nearest of some ends of the branch, or a nearer one between the rays."""
    region, random, follower = target.region, numpy.random.default_rng(3), Follower(target, PRECISE)
    for spread in (0.1, 0.03, 0.005):
        end = offsets[:, [region.reaches(offsets).argmin()]]
        reach = region.reaches(end)
        around = end + spread * reach * region.halves * random.normal(size=(len(end), _TRIES))
        around = reach * region.clipped(around / reach)
        try:
            stuck = follower.paths(around * reach / region.reaches(around), shortest=1e-5).stuck()
        except BranchEndsError:
            break
        offsets = numpy.hstack([end, stuck])
    return offsets


def _smaller_box(target: Target, offsets: Numbers) -> str:
    """Return the advice of an extent that stops short of some ends of the branch."""
    region = target.region
    if region.size == 1:
        low = 0.999 * offsets[offsets < 0].max(initial=-numpy.inf)
        high = 0.999 * offsets[offsets > 0].min(initial=numpy.inf)
        lows, highs = numpy.maximum(region.lows, low), numpy.minimum(region.highs, high)
    else:
        safe = 0.99 * region.reaches(offsets).min()  # rays leave gaps
        lows, highs = safe * region.lows, safe * region.highs

    def end(a: float, offset: float, given: float) -> str:
        is_kept = numpy.isclose(a + offset, given, rtol=1e-15, atol=1e-15 * abs(offset))
        return repr(given) if is_kept else f"{a + float(f'{offset:.4g}'):.12g}"

    rows = zip(region.centre.flat, lows.flat, highs.flat, region.box, strict=True)
    pairs = (f"({end(a, low, box[0])}, {end(a, high, box[1])})" for a, low, high, box in rows)
    by_ends = f"[{', '.join(pairs)}]"
    if not numpy.allclose(region.lows, -region.highs, atol=0):
        return f"Take a smaller box, such as {by_ends}."
    halves = ", ".join(f"{half:.4g}" for half in numpy.minimum(-lows, highs).flat)
    if numpy.allclose(lows, -highs, atol=0):
        return f"Take a smaller extent, such as {halves}."
    return f"Take a smaller extent, such as {halves}, or a box by its ends, such as {by_ends}."


def branch_ends(target: Target, offsets: Numbers, cause: str) -> ToleranceError:
    """Return the error for the nearest of some places where the branch ends."""
    region, model = target.region, target.model
    if not cause:
        offsets = offsets if region.size == 1 else _nearest_end(target, offsets)
        kinds = ["a fold"] if model.unknowns else []
        kinds += ["a pole", "a jump of atan2"] if model.has_angle else ["a pole"]
        cause = f"where it has {', '.join(kinds)} or a branch point"
    place = target.place(region.points(offsets)[:, region.reaches(offsets).argmin()])
    return ToleranceError(
        f"{_CANNOT}: its branch can be followed only as far as {place}, {cause}. "
        f"{_smaller_box(target, offsets)}"
    )


def has_zero(target: Target, point: Numbers) -> ToleranceError:
    """Return the error for a relative tolerance at a zero."""
    return ToleranceError(
        f"{_CANNOT} to a relative tolerance: near {target.place(point)} it has a zero, or is too "
        "small for floats. Only a zero at the point itself is allowed. Take a box without that "
        "place, or an absolute tolerance."
    )


def has_kink(target: Target, point: Numbers) -> ToleranceError:
    """Return the error for a box on the side of the point where a formula is not its series."""
    return ToleranceError(
        f"{_CANNOT}: its formula has a kink at the point, as sqrt(x^2) has, and differs from the "
        f"series at {target.place(point)}. Give a box on the other side of the point, by its "
        "ends. Or take the square out of the root, as in x*sqrt(1 + x) for sqrt(x^2 + x^3)."
    )


def too_few_terms() -> ToleranceError:
    """Return the error for a series of which not even the shortest stand-in can be had."""
    return ToleranceError(
        "cannot approximate the series: it has no formula, and too few of its coefficients can be "
        "had to find an error. For those alone, use to_function."
    )


def unsettled(target: Target, least: float) -> ToleranceError:
    """Return the error for stand-ins that are not good enough."""
    if target.model.defects:
        reached = "do not satisfy it" if least > 0.1 else f"solve it only to about {least:.1e}"
        cause = f"it rests on an integral or an equation, and on the box its truncations {reached}"
    else:
        reached = "do not settle" if least > 0.1 else f"settle only to about {least:.1e}"
        cause = f"it is known only by its coefficients, and its truncations {reached}"
    return ToleranceError(f"{_CANNOT}: {cause}. Take a smaller extent, or a larger tolerance.")

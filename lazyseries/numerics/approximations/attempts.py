"""The attempts at true values: with floats and then more bits, and with ever longer stand-ins."""

from contextlib import suppress

from ...core.errors import ToleranceError
from ..truncated import Subject
from . import refusals
from .models import StandIns
from .rays import PRECISE, BranchEndsError, Follower
from .reference import SMALL_SLACK, Reference
from .targets import Target, Tolerance
from .terms import TermReader, TooFewTermsError

#: The degrees of the stand-ins: for truncations, and then for Padé approximants.
_STAND_INS, _PADE_STAND_INS = (8, 12, 17, 24, 34, 48, 70, 128, 256), (12, 24, 40, 58)


def _followed(target: Target, is_rough: bool = False) -> Reference:
    """Return the reference. An end of the branch counts only if more bits confirm it."""
    follower = Follower(target, None)
    if follower.bits is None:  # one that starts from 0/0 has more bits already
        with suppress(BranchEndsError):
            return Reference(follower, is_rough)
        follower = Follower(target, PRECISE)
    try:
        return Reference(follower, is_rough)
    except BranchEndsError as end:
        raise refusals.branch_ends(target, end.offsets, end.cause) from None


def reference_for(subject: Subject, extent: object, tolerance: Tolerance) -> Reference:
    """Return the true values, with the shortest stand-ins that are good enough if it needs any."""
    reader, found, failures = TermReader(), list[Reference](), list[ToleranceError]()
    small, agreed = SMALL_SLACK * tolerance.size, None
    for is_pade, counts in (False, _STAND_INS), (True, _PADE_STAND_INS):
        for degrees in counts:
            try:
                target = Target(subject, extent, tolerance, StandIns(reader, degrees, is_pade))
            except TooFewTermsError:
                break
            if not target.model.owners:
                return _followed(target)
            try:
                reference = _followed(target, is_rough=True)
                if reference.slack.error <= tolerance.size:
                    reference = _followed(target)
            except ToleranceError as error:
                # What two stand-ins agree on is likely a fault of the function, and not theirs.
                if str(error) in map(str, failures):
                    agreed = error
                    break
                failures.append(error)
                continue
            if reference.slack.error <= small:
                return reference
            agreed = None
            found.append(reference)
        if any(reference.slack.is_estimate for reference in found):
            break
    if not found:
        raise agreed or (failures[-1] if failures else refusals.too_few_terms())
    best = min(found, key=lambda reference: reference.slack.error)
    if best.slack.error > tolerance.size / 2:
        raise agreed or refusals.unsettled(best.target, best.slack.error)
    return best

"""FLINT's truncated series, which it cuts off at the global `ctx.cap`.

Its composition and reversion exist only for those. So the cap is set, the operation is done and
the cap is put back, all within one call of `list`. No bytecode runs in between, and only between
bytecodes does Python switch threads or raise KeyboardInterrupt. Nobody else sees our cap.
"""

from functools import partial
from operator import methodcaller
from types import ModuleType
from typing import Any, TypeAlias

#: An `fmpq_series` or an `fmpz_series`.
FlintSeries: TypeAlias = Any

_TRIES = 100


def to_precision(flint: ModuleType, length: int, operation: partial[FlintSeries]) -> FlintSeries:
    """Return the result of one of FLINT's own methods, on operands that have `length` terms."""
    ctx = flint.ctx
    for _ in range(_TRIES):
        before: list[int] = []
        save = partial(before.extend, map(getattr, [ctx], ["cap"]))
        lift = partial(setattr, ctx, "cap", length)
        restore: partial[object] = partial(list, map(setattr, [ctx], ["cap"], before))
        try:
            _, _, result, _ = list(map(methodcaller("__call__"), [save, lift, operation, restore]))
        finally:
            restore()  # its map is used up, unless the operation raised
        # Without the GIL, or during a finalizer, another thread can still get in. That shows here.
        if result.prec >= length:
            return result
    raise RuntimeError("FLINT cuts a series short: another thread keeps setting flint.ctx.cap")

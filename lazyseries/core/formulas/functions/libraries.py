"""The functions that another library has under no single name. Each takes that library first."""

from functools import cache
from typing import Any, TypeAlias

from ...loading import load

#: A module or a context, and one of its numbers. None of these libraries has types.
Module: TypeAlias = Any
Value: TypeAlias = Any


def zetaderiv_in_flint(flint: Module, k: int, s: Value) -> Value:
    before = flint.ctx.cap
    try:
        flint.ctx.cap = max(before, k + 1)
        series = flint.acb_series([s, 1], prec=k + 1).zeta()
    finally:
        flint.ctx.cap = before
    is_complete = series.prec > k  # unless another thread has lowered the cap
    return series[k] * flint.arb.fac_ui(k) if is_complete else flint.acb("nan")


def hypergeometric_in_flint(
    flint: Module, upper: list[Value], lower: list[Value], z: Value
) -> Value:
    """Return pFq, without an imaginary radius where it is known to be real."""
    value = z.hypgeom(upper, lower)
    are_real = all(a.imag.is_zero() for a in (*upper, *lower, z))
    is_off_cut = len(upper) <= len(lower) or z.real < 1
    return flint.acb(value.real) if are_real and is_off_cut else value


@cache
def _zetaderiv_class(sympy: Module) -> Value:
    """SymPy's own Derivative of zeta has no numerical value at a point."""

    def evalf(self: Value, bits: int) -> Value:
        mpmath, (k, s) = load("mpmath"), self.args
        if not s.is_number:
            return None
        digits = bits // 3 + 10
        with mpmath.workdps(digits):
            value = mpmath.zeta(mpmath.mpc(*map(str, s.evalf(digits).as_real_imag())), 1, int(k))
            return sympy.sympify(value)

    def fdiff(self: Value, argindex: int = 2) -> Value:
        return self.func(self.args[0] + 1, self.args[1])

    def reduced(self: Value, _: int) -> Value:
        return _unpickled_zetaderiv, self.args

    methods = {"_eval_evalf": evalf, "fdiff": fdiff, "__reduce_ex__": reduced}
    return type("zetaderiv", (sympy.Function,), methods)


def zetaderiv_in_sympy(sympy: Module, k: Value, s: Value) -> Value:
    return _zetaderiv_class(sympy)(k, s)


def _unpickled_zetaderiv(k: Value, s: Value) -> Value:
    return zetaderiv_in_sympy(load("sympy"), k, s)

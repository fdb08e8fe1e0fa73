"""Against mpmath, an approximation is within its tolerance on all of its box, or it is refused."""

import math
import random
import re

import pytest

from lazyseries import ToleranceError, expand, invert, solve_implicit
from tests.calls import check_call, each_call
from tests.support import SEED, needs, numpy, rounds

pytestmark = needs("numpy", "flint", "sympy")
#: The oracle keeps 40 digits, where the formulas below cancel up to 100.
DIGITS, CANCELLED = 40, 100

SMOOTH = [
    "sin({k}*x)",
    "exp({k}*x/4)",
    "atan({k}*x)",
    "x**2/{k}",
    "erf(x/{k})",
    "log(9 + {k}*x**2)",
]
CANCELLING = [
    "cosh({k}*x)**2 - sinh({k}*x)**2",
    "exp(x**2)*(1 - erf(x))/exp(x**2/{k})",
    "(exp({k}*x/9) - 1)/x",
    "(1 - cos({k}*x))/x**2",
    "sin({k}*(x - 1))/(x - 1)",
    "10**{k}*(sqrt(x**2 + 10**(2*{k})) - 10**{k})",
    "10**{k}*(1 - tanh(x + {k}))",
    "atan2(1, {k}*x + 1)",
    "exp(-10**{k}*(x - 1)**2)",
]
INCREASING = ["x**3/{k}", "x - sin(x)", "exp({k}*x/4)", "atan({k}*x)", "erf(x)/{k}", "sinh(x)/{k}"]
PEAK = "exp(-{k}*100*(x - 1)**2)/10**({k}*2 - 2)"


@pytest.fixture(params=["longdouble as it is", "longdouble as a double"])
def draw(request, monkeypatch):
    if "as a double" in request.param:
        monkeypatch.setattr(numpy, "longdouble", numpy.float64)
    return random.Random(f"{SEED} {request.node.name}")


@pytest.fixture
def mp():
    import mpmath

    with mpmath.workdps(DIGITS):
        yield mpmath


def drawn(draw, *choices):
    return " + ".join(draw.choice(texts).format(k=draw.randint(1, 7)) for texts in choices)


def function_of(mp, text):
    """Return a formula as a function of mpmath's numbers, where 1/3 is no float."""
    code = compile(re.sub(r"(?<![\w*])(\d+)", r"mpf(\1)", text), "formula", "eval")
    return lambda x: eval(code, {**vars(mp), "x": x})


def holds(draw, series, true, reach, count=40, centre=0):
    """Check an approximation on a lopsided box. Tell whether there was one."""
    low, high = (reach * draw.choice([0, 0.01, 0.3, 1]) * draw.uniform(0.5, 1) for _ in "ab")
    low, high = centre - low, centre + (high if high or low else reach)
    tolerance, relative = 10.0 ** -draw.randint(5, 13), draw.random() < 0.3
    try:
        a = series.approximate([(low, high)], tolerance, relative=relative)
    except ToleranceError:
        return False
    assert "estimate" not in repr(a) and a.error <= tolerance
    points = [low, high, *(draw.uniform(low, high) for _ in range(count))]
    for place in centre, 0, 1:
        points += [
            place + draw.choice([-1, 1]) * 10 ** draw.uniform(-16, 0) for _ in range(count // 3)
        ]
    scope = {}
    exec(a.to_code("python"), scope)
    for x in (x for x in points if low <= x <= high and x not in (centre, 0, 1)):
        value = true(x)
        allowed = tolerance * abs(value) if relative else tolerance
        assert max(abs(a(x) - value), abs(scope["f"](x) - value)) <= allowed, (a, x)
    return True


def test_formulas_with_cancellation(draw, mp):
    met = 0
    for _ in range(count := rounds(4)):
        text, at = drawn(draw, SMOOTH, CANCELLING), draw.choice([0, 0, 2])
        f = function_of(mp, text)

        def true(x, f=f):
            with mp.workdps(DIGITS + CANCELLED):
                return f(mp.mpf(x))

        print(text, at)
        met += holds(draw, expand(text, at=at), true, draw.choice([1, 4, 9]), centre=at)
    assert 4 * met >= count


def test_inverses(draw, mp):
    met = 0
    for _ in range(count := rounds(3)):
        text = f"x + {drawn(draw, INCREASING, INCREASING)}"
        f, series = function_of(mp, text), invert(text)

        def true(y, f=f):
            low, high = mp.mpf(-2000), mp.mpf(2000)
            while high - low > 1e-3:  # f increases
                low, high = (low, m) if f(m := (low + high) / 2) > y else (m, high)
            return mp.findroot(lambda x: f(x) - y, (low, high), solver="anderson")

        print(text)
        met += holds(draw, series, true, draw.choice([1, 30, 1000]), 15, float(series.ring.at[0]))
    assert 3 * met >= count


def integral(mp, f, x):
    """Return the integral from 0, in pieces that are short around the peak."""
    knots = [k for k in (0.7, 0.9, 1, 1.1, 1.3) if k < x]
    return mp.quad(f, [0, *knots, x], method="gauss-legendre")


def test_integrals(draw, mp):
    met = 0
    for _ in range(count := rounds(2)):
        text = drawn(draw, SMOOTH, [PEAK, "1", "1"])
        f, series = function_of(mp, text), expand(f"integral({text}, x)")
        print(text)
        met += holds(draw, series, lambda x, f=f: integral(mp, f, x), draw.choice([0.5, 2]), 4)
    assert 4 * met >= count - 2


def test_differential_equations(draw, mp):
    met = 0
    for _ in range(count := rounds(2)):
        text, k = drawn(draw, SMOOTH, [PEAK, "1", "1"]), draw.choice([-9, -1, 2, 9])
        g = function_of(mp, text)
        solutions = {
            f"y' = {k}*y + {text}; y(0) = 0": lambda x, g=g, k=k: integral(
                mp, lambda t: mp.exp(k * (x - t)) * g(t), x
            ),
            f"y'' + {k * k}*y = {text}; y(0) = 0; y'(0) = 0": lambda x, g=g, k=k: integral(
                mp, lambda t: mp.sin(k * (x - t)) * g(t) / k, x
            ),
            f"y' = (1 + y**2)*({text})/9; y(0) = 0": lambda x, g=g: mp.tan(integral(mp, g, x) / 9),
        }
        equations, true = draw.choice(list(solutions.items()))
        print(equations)
        series = solve_implicit(equations.split("; "), "y")["y"]
        met += holds(draw, series, true, draw.choice([0.5, 2]), 4)
    assert 4 * met >= count - 2


@each_call("numbers")
def test_case(case, monkeypatch):
    pytest.importorskip("matplotlib")
    monkeypatch.setattr(numpy, "longdouble", numpy.longdouble)  # one case changes it
    check_call(case)


def test_the_check_fails_for_a_wrong_function(draw):
    with pytest.raises(AssertionError):
        holds(draw, expand("2 + x"), lambda x: math.exp(x) + 2, 1)

"""What each shortcut earns: the time for one job with all of them, and with all but that one."""

from importlib import import_module

from lazyseries.shortcuts.choice import NAMES, using

from .measuring import heading, measure, row

PLANE = "x, y", ["x + y^2", "y + x*y"]
#: The shortcut, the label of a job, and its function in `ours` with the degree and other arguments.
ROWS = [
    ("SummandsFirst", "composition", ("opaque_composition", 300)),
    ("OperandFirst", "the derivative of composition", ("slope_of_composition", 300)),
    ("OfPowers", "trinomial", ("trinomial", 3000)),
    ("OfEquation", "bessel", ("bessel", 3000)),
    ("OfInverse", "catalan", ("catalan", 3000)),
    ("TruncatedProduct", "f·f modulo p", ("modular_square", 20_000)),
    ("Relaxed", "lambert", ("lambert", 500)),
    ("polynomial_product", "(1 + x)^2000, multiplied out", ("binomials", 2000)),
    ("ByValues", "paper-2d", ("paper", 150)),
    ("ModularComposition", "modular-composition", ("modular_composition", 5000)),
    ("FlintComposition", "composition", ("opaque_composition", 300)),
    ("Stepwise", "modular-opaque-stepwise", ("modular_opaque", 2000, True)),
    ("PatersonStockmeyer", "half-iterate", ("half_iterate", 100)),
    ("DenseComposition", "F(F) for doubles in 6 variables", ("composition_of_doubles", 8, 6)),
    ("IntoRecipe", "200 operations in 4 variables, on a line", ("on_a_line", 24)),
    ("Sweep", "orbit", ("orbit", 6)),
    ("Newton", "modular", ("modular", 20_000)),
    ("ModularReversion", "modular-opaque", ("modular_opaque", 5000)),
    ("FlintReversion", "discriminant", ("discriminant", 500)),
    ("Lagrange", "opaque-1d-stepwise", ("opaque_stepwise", 200)),
    ("DenseInverse", "dense-6", ("dense", 7, 6)),
    ("LinearPart", "the inverse of doubles in 40 variables", ("inverse_of_doubles", 2, 40)),
    ("ByFactors", "partitions", ("partitions", 200)),
    ("ByKnownFactors", "partitions, as a formula", ("partitions_of_formula", 200)),
    ("PastTheBound", "P_100 of sin(x)", ("late_pascal_term", 150)),
    ("ByBatch", "paper-2d-pascal", ("pascal", 45)),
    ("ByLine", "pascal-sin", ("pascal_sine", 199)),
    ("ByPowers", "opaque-2d, by the paper's sum", ("opaque_plane", 16, "pascal", True)),
    ("ByIterates", "(x + y², y + xy), stepwise", ("pascal_of", 40, *PLANE, "QQ", True)),
    ("LastTermFirst", "paper-2d-pascal", ("pascal", 45)),
    ("ByPascalTerms", "far-iterate", ("far_iterate", 20)),
    ("ModularSquaring", "ramification", ("ramification", 3281)),
    ("flint_kernel", "tan(x + y + z + w)·exp(x + 2y + zw)", ("four_variables", 24)),
]
#: The least gain for which a shortcut is worth its code.
LEAST_GAIN = 1.2


def without(shortcut, name, *arguments):
    with using({other for other in NAMES if not other.endswith(f".{shortcut}")}):
        return getattr(import_module(f"{__package__}.ours"), name)(*arguments)


def shortcuts():
    heading("Shortcut", "Job", "Degree", "Without, s", "With, s", "Gain")
    for shortcut, label, job in ROWS:
        plain, fast = (measure("shortcuts", "without", name, *job) for name in (shortcut, ""))
        gain = plain.seconds / fast.seconds
        row(f"`{shortcut}`", label, job[1], plain.seconds, fast.seconds, gain)
        if plain.result != fast.result:
            yield f"{shortcut} (THE RESULTS DIFFER)"
        elif gain < LEAST_GAIN:
            yield f"the gain of {shortcut}"

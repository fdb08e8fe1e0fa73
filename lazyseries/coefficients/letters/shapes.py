"""The shape in which a quotient is printed and evaluated. Arithmetic prefers another.

The normal form has no cos^2 and no lone root below the line, so it holds 1/cos(b) as
cos(b)/(1 - sin(b)^2). That is long to read, and loses its digits near b = pi/2. Here the squares
come back, and repeated factors are not multiplied out.
"""

from collections.abc import Sequence
from contextlib import suppress
from math import gcd, prod

from gmpy2 import mpq

from ...core.domains.exact_numbers import Rational
from ...core.errors import NotInvertibleError
from ...core.formulas.tree import Number, Operation, Tree
from .constant import ROOT, Constant, constants_in
from .frames import Letter, Poly, frame_of, squarefree_factors
from .ratios import Ratio, reduced
from .values import substitute

#: A divisor whose roots have a larger degree together is not tried for cancelling.
_CANCELLED_DEGREE = 8


def cancelled(ratio: Ratio) -> Ratio:
    """Return a quotient without the factors that only the relation of a root shows to cancel.

    So (1 + 2*sqrt(a) + a)/(1 + sqrt(a)) is 1 + sqrt(a). A longer numerator is no gain: it is how
    a/(1 + sqrt(1 + a)) would turn into a difference that loses its digits.
    """
    frame = ratio.frame
    if ratio.bottom is None or not any(a.relation for a in frame.letters_in(ratio.bottom)):
        return ratio
    top, bottom = ratio.numerator(), ratio.bottom
    for p, count in squarefree_factors(bottom):
        factor = Ratio(frame, p)
        if not 1 < factor.root_degree() <= _CANCELLED_DEGREE:
            continue
        with suppress(NotInvertibleError):
            inverse = factor.rationalized_reciprocal()
            for _ in range(count):
                rest = top * inverse
                if rest.bottom or len(rest.top) >= len(top.top) or rest * factor - top:
                    break
                top, bottom = rest.within(frame), bottom / p
    return reduced(frame, top.top, top.divisor * ratio.divisor, None if bottom == 1 else bottom)


def _by_multiples(p: Poly, power: Poly, replacement: Poly) -> Poly:
    """Return p with `replacement` for each factor `power`."""
    count = 0
    while p:
        rest, remainder = divmod(p, power)
        if remainder:
            break
        p, count = rest, count + 1
    return p * replacement**count


def _with_powers_of(ratio: Ratio, root: Constant) -> Ratio:
    """Return a quotient with root^n for each factor that equals it. It is in no normal form."""
    assert root.power is not None
    frame = frame_of(0, [*ratio.frame.letters, root])
    ratio, power = ratio.within(frame), root.power.within(frame).top
    letter = frame.variable(root)
    replacement = letter ** (len(root.relation) - 1)
    coefficients = frame.by_powers(ratio.top, root)
    if root.function == ROOT and len(list(filter(None, coefficients))) > 1 and not ratio.bottom:
        return ratio
    top = sum(_by_multiples(c, power, replacement) * letter**k for k, c in enumerate(coefficients))
    if ratio.bottom is None:
        return Ratio(frame, top, ratio.divisor)
    bottom = _by_multiples(ratio.bottom, power, replacement)
    common = (top * frame.unit).term_content().gcd(bottom.term_content())
    top, bottom = top / common, bottom / common
    if bottom.is_constant():
        return Ratio(frame, top * bottom, ratio.divisor)  # it is 1 or -1
    return Ratio(frame, top, ratio.divisor, bottom)


def with_powers(ratio: Ratio) -> Ratio:
    """Return a quotient with cos^2 for a factor 1 - sin^2, and 1/sqrt(a) for sqrt(a)/a."""
    ratio = cancelled(ratio.narrowed())
    letters = constants_in(ratio)
    roots = {*letters, *filter(None, (letter.cofunction for letter in letters))}
    for root in sorted(roots, key=lambda letter: letter.key):
        if root.power is not None and not root.power.top.is_constant() and not root.is_algebraic:
            ratio = _with_powers_of(ratio, root)
    return ratio.narrowed()


def shaped(ratio: Ratio) -> Ratio:
    """Return a quotient with constants in the shape for people and for floats."""
    while scaled := [a for a in constants_in(ratio) if a.function == ROOT and _is_scaled(a)]:
        (radicand,), index = scaled[0].arguments, scaled[0].index
        bare = Ratio.letter(0, Constant(ROOT, [radicand], root_tree(radicand, index), index))
        ratio = substitute(ratio, {scaled[0]: radicand.denominator() * bare})
    return with_powers(ratio)


def _is_scaled(root: Constant) -> bool:
    """Tell whether it stands for b*sqrt(a/b), whose square is a polynomial."""
    return root.power is not None and root.arguments[0].bottom is not None


def repeated_factors(p: Poly) -> tuple[Poly, list[tuple[Poly, int]]]:
    """Return the rest of a polynomial, and the sums that divide it more than once."""
    found = [(f, e) for f, e in squarefree_factors(p) if e > 1 and len(f) > 1] if len(p) > 2 else []
    return p / prod((f**e for f, e in found), start=1), found


def tree_of(ratio: Ratio) -> Tree:
    """Return the formula of a quotient in characteristic 0."""
    ratio = shaped(ratio)
    letters, scale = ratio.frame.letters, mpq(1, int(ratio.divisor))
    rest, repeated = repeated_factors(ratio.top)
    if ratio.bottom is None and not repeated:
        return _sum(letters, rest, scale)
    below = squarefree_factors(ratio.bottom)
    if ratio.bottom is not None:
        scale /= int((ratio.bottom / prod(f**e for f, e in below)).leading_coefficient())
    if len(rest) == 1:
        ((monomial, c),) = rest.terms()
        above, scale = _monomial(letters, monomial), scale * int(c)
    else:
        above = [_sum(letters, rest, mpq(1))]
    above += [_power(_sum(letters, f, mpq(1)), mpq(e)) for f, e in repeated]
    single = prod((f**e for f, e in below if len(f) == 1), start=ratio.frame.constant(1))
    exponents = list(map(int, single.monoms()[0]))
    for place, letter in enumerate(letters):
        if exponents[place] and isinstance(letter, Constant) and letter.function == "exp":
            above.append(exp_tree(letter.arguments[0] * -exponents[place]))
            exponents[place] = 0
    under = _monomial(letters, exponents)
    under += [_power(_sum(letters, f, mpq(1)), mpq(e)) for f, e in below if len(f) > 1]
    return _term(scale, above, under, is_first=True)


def root_tree(radicand: Ratio, index: int, count: int = 1) -> Tree:
    """Return the formula of the power `count` of a root."""
    base = tree_of(radicand)
    if not count % index or gcd(count, index) == 1:
        return _power(base, mpq(count, index))
    return _power(_power(base, mpq(1, index)), mpq(count))  # a sixth root squared is no cube root


def exp_tree(z: Ratio) -> Tree:
    """Return the formula of exp(z), which for z = w*log(2) is 2^w."""
    for letter in constants_in(z) if len(z.top) == 1 and z.bottom is None else ():
        if letter.function == "log" and letter.arguments[0].top.is_constant():
            w = z / Ratio.letter(0, letter)
            return Operation("^", (tree_of(letter.arguments[0]), tree_of(w)))
    return Operation("exp", (tree_of(z),))


def _whole(n: Rational) -> Tree:
    return Number(mpq(n))


def _power(base: Tree, exponent: Rational) -> Tree:
    if exponent == mpq(1, 2):
        return Operation("sqrt", (base,))
    if exponent.denominator == 1:
        return base if exponent == 1 else Operation("^", (base, _whole(exponent)))
    fraction = Operation("/", (_whole(exponent.numerator), _whole(exponent.denominator)))
    return Operation("^", (base, fraction))


def _monomial(letters: Sequence[Letter], exponents: Sequence[int]) -> list[Tree]:
    """Return the factors: algebraic numbers, pi, parameters, and then all else."""
    ranked: list[tuple[int, Tree]] = []
    numbers: dict[object, tuple[Ratio, Rational]] = {}
    for letter, count in zip(letters, map(int, exponents), strict=True):
        if not count:
            continue
        if not isinstance(letter, Constant):
            ranked.append((2 if letter.parameters else 1, _power(letter.tree, mpq(count))))
        elif letter.function == ROOT and letter.arguments[0].top.is_constant():
            (number,) = letter.arguments  # so 2^(1/2)*2^(1/3) is 2^(5/6)
            _, exponent = numbers.get(number.identity(), (number, 0))
            numbers[number.identity()] = number, exponent + mpq(count, letter.index)
        elif letter.function == ROOT:
            ranked.append((3, root_tree(letter.arguments[0], letter.index, count)))
        elif letter.function == "exp":
            ranked.append((4, letter.tree if count == 1 else exp_tree(letter.arguments[0] * count)))
        else:
            rank = 5 + bool(letter.relation) if letter.arguments else 1
            ranked.append((rank, _power(letter.tree, mpq(count))))
    by_size = sorted(numbers.values(), key=lambda pair: int(pair[0].top.leading_coefficient()))
    roots = [_power(tree_of(number), exponent) for number, exponent in by_size]
    return roots + [tree for _, tree in sorted(ranked, key=lambda pair: pair[0])]


def _product(factors: Sequence[Tree]) -> Tree:
    return factors[0] if len(factors) == 1 else Operation("*", tuple(factors))


def _term(c: Rational, above: list[Tree], under: list[Tree], is_first: bool) -> Tree:
    """Return c*above/under. The sign goes to the first factor, or else to the whole."""
    if abs(c.numerator) != 1 or not above:
        above = [_whole(abs(c.numerator)), *above]
    if c.denominator != 1:
        under = [_whole(c.denominator), *under]
    if c < 0 and is_first:
        above = [Operation("negate", (above[0],)), *above[1:]]
    term = Operation("/", (_product(above), _product(under))) if under else _product(above)
    return Operation("negate", (term,)) if c < 0 and not is_first else term


def _sum(letters: Sequence[Letter], p: Poly, scale: Rational) -> Tree:
    rows = sorted(p.terms(), key=lambda row: sum(row[0]))
    terms = [
        _term(scale * int(c), _monomial(letters, exponents), [], is_first=not place)
        for place, (exponents, c) in enumerate(rows)
    ]
    if len(terms) > 1:
        return Operation("+", tuple(terms))
    return terms[0] if terms else _whole(0)

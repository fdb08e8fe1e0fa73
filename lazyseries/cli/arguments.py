"""The options of the command line, and its help."""

import argparse
import re
from collections.abc import Sequence
from typing import Any, NoReturn

from gmpy2 import mpq

from .. import __version__
from ..core import limits
from ..core.errors import brief
from ..core.inversion.inverse import METHODS

_COMMANDS = {
    "invert": (
        "print the inverse of a map, each degree as it becomes final",
        'lazyseries invert "sin(x+y) - y" "cos(x*y) - 1 + y" --order 10',
        'lazyseries invert "x + x^2" --over "GF(5)"      # goes on until it is stopped',
        'lazyseries invert "x + log(x)" --at 1 --names y --order 5',
        'lazyseries invert "r*(1 + k*r^2)" --parameters k --order 8 --format c',
        'lazyseries invert "x - sin(x)/2" --tolerance 1e-12 --extent 3.14 --format c',
        "lazyseries invert --file map.txt --order 8 --format json",
    ),
    "iterate": (
        "print a map composed with itself T times, where T may be a fraction or a name",
        'lazyseries iterate "sin(x)" --times 1/2 --order 10',
        'lazyseries iterate "x + y" "y + x^2" --times n --order 3',
    ),
    "expand": (
        "print the series of a formula, with poles and roots if it has any",
        'lazyseries expand "sqrt(x^2 + x)" --at inf --order 4',
    ),
    "solve": (
        "print the series that satisfy equations",
        'lazyseries solve "x^2 + y^3 = 1" --for y --at y=1 --order 6',
        'lazyseries solve "y^2 = t*y + t" --for y --all --order 3',
        'lazyseries solve "y\' = 1 + y^2" "y(0) = 0" --for y --order 8 --format list',
    ),
    "check": (
        "decide whether a polynomial map is Keller, Pascal finite and an automorphism",
        'lazyseries check "x + (y + x^3)^2" "y + x^3"',
    ),
    "steps": (
        "print the partial sums A_m, with the final terms marked",
        'lazyseries steps "sin(x)" --steps 5 --order 12',
    ),
}
_LIMIT_HELP = "the last P_m to test (default: %(default)s)"
#: The formats that print a truncation in one piece.
WHOLE_FORMATS = ("formula", "list", "c", "python")
_FLAGS = ("-h", "--help", "--version", "--all", "--exponential", "--relative")


class UsageError(Exception):
    """The command line cannot be understood."""


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        formatter = argparse.RawDescriptionHelpFormatter
        super().__init__(**options, formatter_class=formatter, allow_abbrev=False)

    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}. See {self.prog} --help.")


def _count(text: str) -> int:
    if not re.fullmatch("[0-9]{1,18}", text):
        raise argparse.ArgumentTypeError(f"it takes a whole number from 0 up, not {brief(text)}")
    return int(text)


def _order(text: str) -> int | mpq:
    return mpq(text) if re.fullmatch("[0-9]{1,18}/[1-9][0-9]{0,8}", text) else _count(text)


def _real(text: str) -> float:
    try:
        return float(mpq(text) if "/" in text else text)
    except (ValueError, ZeroDivisionError, OverflowError):
        raise argparse.ArgumentTypeError(f"it takes a number, not {brief(text)}") from None


def _half_or_ends(text: str) -> float | list[float]:
    numbers = [_real(word.strip()) for word in text.split("..")]
    if len(numbers) > 2 or "..." in text:
        raise argparse.ArgumentTypeError(f"it takes two ends, as in 0..0.5, not {brief(text)}")
    return numbers if len(numbers) > 1 else numbers[0]


def _extent(text: str) -> object:
    items = list(map(_half_or_ends, text.split(",")))
    return items[0] if len(items) == 1 and isinstance(items[0], float) else items


def _examples(lines: Sequence[str]) -> str:
    return "examples:\n" + "".join(f"  {line}\n" for line in lines)


def _parser() -> _Parser:
    parser = _Parser(
        prog="lazyseries",
        description="Invert formal maps, exactly and lazily.",
        epilog=_examples([line for _, *lines in _COMMANDS.values() for line in lines]),
    )
    parser.add_argument("--version", action="version", version=f"lazyseries {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, (summary, *lines) in _COMMANDS.items():
        epilog = _examples(lines)
        command = commands.add_parser(name, help=summary, description=summary, epilog=epilog)
        add = command.add_argument
        add("formulas", nargs="*", metavar="FORMULA", help="one for each coordinate, or equation")
        add("--file", help="read the formulas from a file, or from standard input with -")
        add("--vars", help='the variables in order, as in "x, y" (default: found in the formulas)')
        add("--over", help="the coefficients: QQ (default), ZZ, GF(q), Zmod(n), QQ(i), RR, CC")
        add("--parameters", help='the letters that are coefficients, as in "a, b"')
        add("--at", help='the point: 1, "2, 1", "y=1" or inf (default: the origin)')
        gives_series = name in ("invert", "iterate", "expand", "solve")
        formats = ["text", "latex", "json"]
        if gives_series:
            formats += WHOLE_FORMATS
        add("--format", choices=formats, default="text", help="default: text")
        if name == "iterate":
            add("--times", metavar="T", required=True, help="such as 5, -1, 1/2, or a name")
        if name in ("invert", "iterate"):
            add("--names", help="the variables of the result (default: those of the map)")
            add("--method", choices=METHODS, default="auto", help="pascal is the paper's sum")
        if name == "solve":
            add("--for", dest="unknowns", metavar="NAMES", required=True, help="the unknowns")
            add("--all", action="store_true", help="print every branch of one equation")
        if gives_series:
            add("--order", type=_order, help="stop below this degree (default: go on)")
            add("--exponential", action="store_true", help="list n! times each coefficient")
            add("--digits", type=_count, help="round the coefficients to so many digits")
            add("--plot", metavar="FILE", help="draw the truncations, as PNG, PDF or SVG")
            add("--tolerance", type=_real, help="in place of --order: the error that is allowed")
            add("--extent", type=_extent, help='the box: 0.5, "0..54.8" or "0.8, -1..2"')
            add("--relative", action="store_true", help="the tolerance is a part of each value")
        elif name == "check":
            add("--limit", type=_count, default=limits.PASCAL_SEARCH, help=_LIMIT_HELP)
        else:
            add("--order", type=_count, default=10, help="stop below this degree (default: 10)")
            add("--steps", type=_count, default=5, help="the last m (default: 5)")
    return parser


def read_arguments(arguments: Sequence[str]) -> argparse.Namespace:
    """Return the options. Formulas are set aside first, since one may begin with a minus sign."""
    options: list[str] = []
    words: list[str] = []
    remaining = iter(arguments)
    for argument in remaining:
        if argument == "--":
            words += remaining
        elif argument in _FLAGS or re.match("--[a-z]{2,}=", argument):
            options.append(argument)
        elif re.fullmatch("--[a-z][-a-z]+", argument):
            value = next(remaining, None)
            options.append(argument if value is None else f"{argument}={value}")
        else:
            words.append(argument)
    namespace = _parser().parse_args([*words[:1], *options])
    namespace.formulas, namespace.typed = words[1:], list(arguments)
    if "digits" in namespace:
        (_require_fit if namespace.tolerance is None else _require_box)(namespace)
    return namespace


def _require_box(options: argparse.Namespace) -> None:
    if options.extent is None:
        raise UsageError(
            "--tolerance needs the box on which it holds. Add one, as in --extent 0.5."
        )
    if options.order is not None:
        raise UsageError("--tolerance takes the place of --order. Give only one.")
    if options.format not in ("text", "json", "c", "python"):
        raise UsageError("an approximation is code. Take --format c, python or json.")
    if options.digits is not None or options.exponential:
        raise UsageError("an approximation is code. Leave out --digits and --exponential.")


def _require_fit(options: argparse.Namespace) -> None:
    if options.exponential and options.format == "text":
        options.format = "list"
    if options.exponential and options.format != "list":
        raise UsageError(
            f"--exponential is for --format list. Leave out --format {options.format}."
        )
    if options.extent is None:
        options.extent = 1.0
    if options.relative:
        raise UsageError("--relative is for --tolerance. Add one, or leave it out.")
    if options.order is None and (options.format in WHOLE_FORMATS or options.plot):
        option = "--plot" if options.plot else f"--format {options.format}"
        raise UsageError(f"{option} needs a truncation. Add one, as in --order 10.")
    if options.digits is not None and options.format in ("c", "python"):
        raise UsageError("code has the digits of a float. Leave out --digits.")
    if options.digits is not None and not 0 < options.digits <= limits.DIGITS:
        raise UsageError(f"--digits takes a number from 1 to {limits.DIGITS:,}.")

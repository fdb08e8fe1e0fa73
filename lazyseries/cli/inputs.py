"""From the options to the map that they describe."""

from __future__ import annotations

import re
import sys
from argparse import Namespace
from pathlib import Path

from .. import limits
from ..domains.extension import Extensible
from ..domains.modular import GF, Zmod
from ..domains.rationals import QQ, ZZ
from ..errors import InputError, brief
from ..maps.series_map import SeriesMap
from ..polynomials.space import space_of
from ..ring import SeriesRing
from ..series.formulas import read_formula
from ..series.series import series
from ..syntax.files import Span, decode, split_formulas
from ..syntax.names import find_variables

_EXTENSION = r"""\.extension\(["']?([^"']*?)["']?\)(?=\.extension|\Z)"""
_DOMAIN = re.compile(r"(?:(QQ?|ZZ?)|(GF|Zmod)\(([0-9]{1,4000})\))(\(i\)|\[i\])?", re.IGNORECASE)


def read_domain(text: str) -> Extensible:
    """Return the coefficients that `--over` names.

    >>> read_domain("GF(5)"), read_domain("QQ(i)"), read_domain("QQ.extension(r^2 - 2)")
    (GF(5), QQ.extension("i^2 + 1"), QQ.extension("r^2 - 2"))
    """
    base, *polynomials = re.split(_EXTENSION, text.strip())
    match = _DOMAIN.fullmatch(base.replace(" ", ""))
    if match is None:
        raise InputError(
            '--over takes QQ, ZZ, GF(q), Zmod(n), QQ(i) or a form like QQ.extension("r^2 - 2"), '
            f"not {brief(text)}"
        )
    numbers, residues, size, gaussian = match.groups()
    domain: Extensible
    if numbers:
        domain = QQ if numbers[0] in "Qq" else ZZ
    else:
        domain = GF(int(size)) if residues.upper() == "GF" else Zmod(int(size))
    for polynomial in filter(None, [gaussian and "i^2 + 1", *polynomials]):
        domain = domain.extension(polynomial)
    return domain


def _read_file(name: str) -> str:
    most = 4 * limits.TEXT_LENGTH + 4  # in UTF-32, with its mark
    try:
        with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
            data = file.read(most + 1)
    except OSError as error:
        raise InputError(f"cannot read {brief(name, 200)}: {error.strerror}") from None
    limits.require(len(data), most, "the size of a file")
    return decode(data)


def _read_spans(options: Namespace) -> list[Span]:
    if options.file is not None and options.formulas:
        raise InputError("the formulas come either as arguments or from --file. Give only one.")
    if options.file is None and options.formulas != ["-"]:
        texts = options.formulas
    else:
        texts = [_read_file("-" if options.file is None else options.file)]
    spans = [span for text in texts for span in split_formulas(text)]
    if not spans:
        raise InputError('there is no formula. Give one for each coordinate, as in "x + y^2" "y"')
    return spans


def read_map(options: Namespace) -> SeriesMap:
    """Return the square map on the command line."""
    domain, spans = read_domain(options.over), _read_spans(options)
    names = find_variables(spans, domain.symbols) if options.vars is None else options.vars
    # Without any variable the formulas are still read, since their faults come first.
    ring = SeriesRing(names or (["x"] if options.vars is None else []), domain)
    F = SeriesMap(series(space_of(ring), read_formula(space_of(ring), *span)) for span in spans)
    if len(F) != len(ring.variables) or not names:
        found = ring.variables if names else ()
        hint = ' If i is the square root of -1, add --over "QQ(i)".' * (
            "i" in found or "I" in found
        )
        raise InputError(
            f"the map must be square, but there are {len(F)} formula(s) in {len(found)} "
            f"variable(s): {brief(', '.join(found), 200) or 'none'}. Give one formula for each "
            f"variable, and name the variables with --vars if these are not the ones.{hint}"
        )
    return F

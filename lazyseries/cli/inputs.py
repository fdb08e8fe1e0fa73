"""From the options to the problem that they describe."""

from __future__ import annotations

import re
import sys
from argparse import Namespace
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from .. import limits
from ..domains.extension import Extensible
from ..domains.modular import GF, Zmod
from ..domains.rationals import QQ, ZZ
from ..errors import InputError, brief
from ..problems.posing import Problem, coefficients
from ..ring import SeriesRing
from ..series.formulas import read_definitions
from ..syntax.files.declarations import Declaration
from ..syntax.files.document import Document
from ..syntax.files.encodings import decode
from ..syntax.files.meaning import Reading
from ..syntax.names import PI, read_names
from . import advice
from .console import note

_EXTENSION = r"""\.extension\(["']?([^"']*?)["']?\)(?=\.extension|\Z)"""
_DOMAIN = re.compile(r"(?:(QQ?|ZZ?)|(GF|Zmod)\(([0-9]{1,4000})\))(\(i\)|\[i\])?", re.IGNORECASE)


def read_domain(text: str) -> Any:
    """Return the coefficients that `--over` names.

    >>> read_domain("GF(5)"), read_domain("QQ(i)"), read_domain("QQ.extension(r^2 - 2)")
    (GF(5), QQ.extension("i^2 + 1"), QQ.extension("r^2 - 2"))
    """
    if text.endswith(".constants()"):
        return read_domain(text.removesuffix(".constants()")).constants()
    if letters := re.fullmatch(r"""(.*)\.parameters\(["']?([^"'()]*)["']?\)""", text.strip()):
        return coefficients(read_domain(letters[1]), letters[2])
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


def _read_document(options: Namespace) -> Document:
    if options.file is not None and options.formulas:
        raise InputError("the formulas come either as arguments or from --file. Give only one.")
    if options.file is None and options.formulas != ["-"]:
        texts = options.formulas
    else:
        texts = [_read_file("-" if options.file is None else options.file)]
    document = Document(texts)
    if not document.lines:
        raise InputError('there is no formula. Give one for each coordinate, as in "x + y^2" "y"')
    return document


def _choose_domain(options: Namespace, declared: Declaration) -> Any:
    """Return the coefficients of --over, or else those that the file declares."""
    domain: Any = QQ
    if declared.over:
        try:
            domain = read_domain(declared.over)
        except InputError:
            domain = None
    chosen = read_domain(options.over) if options.over is not None else domain or QQ
    if declared.over and chosen != domain:
        note(f"the file is over {brief(declared.over)}, but is read over {chosen}. See --over")
    return coefficients(coefficients(chosen, declared.parameters), options.parameters)


def _choose_reading(options: Namespace, document: Document, domain: Any) -> Reading:
    given = () if options.vars is None else SeriesRing(options.vars, domain).variables
    symbols = list(domain.symbols)
    constants = [*symbols, *(name for name in PI if name not in given)]
    if options.command == "solve":
        unknowns = read_names(options.unknowns, "unknown")
        reading = document.equations(unknowns, constants)
        variables = [*given, *(name for name in unknowns if name not in given)]
        return replace(reading, variables=variables) if given else reading
    if options.command == "expand":
        return next(document.readings(given, constants))
    # A map with a coordinate for pi has it as a variable.
    reading = document.square(given, symbols)
    is_square = reading.count == len(reading.variables)
    return reading if is_square else document.square(given, constants)


def read_problem(options: Namespace) -> Problem:
    """Return the formulas on the command line, with their ring and their point."""
    document = _read_document(options)
    domain = _choose_domain(options, document.declared)
    reading = _choose_reading(options, document, domain)
    for doubt in reading.doubts:
        note(doubt)
    recipes, at = partial(read_definitions, reading.definitions), options.at or document.declared.at
    problem = Problem(recipes, reading.variables or ["x"], domain, at, reading.count)
    if options.command not in ("expand", "solve"):
        advice.require_square(problem, reading, options.typed)
        if reading.is_sorted:
            advice.note_order(reading)
    return problem

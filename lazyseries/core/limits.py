"""The bounds on input and on searches. The reference manual lists them for users."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from .errors import LimitError

TEXT_LENGTH = 10**7
NESTING = 10**4
CONSTANT_NESTING = 50
CONSTANT_DIGITS = 10**6
DIGITS = 10**4
EXPONENT = 10**10
VARIABLES = 1000
EXTENSION_DEGREE = 256
FUNCTION_ORDER = 1000
STREAM_DEGREE = 10**6
VALUATION_SEARCH = 64
FIRST_TERM_SEARCH = 256
CUT_SEARCH = 12
POLYGON_SEARCH = 32
POLYGONS = 200
EQUATION_DEGREE = 4096
EQUATION_DEGREE_MODULO_P = 10**4
FACTORED_DEGREE = 1024
BRANCHES = 100
BRANCHES_MODULO_P = 400
ROOT_INDEX = 60
RESULTANT_TERMS = 10**4
SEARCH_WORK = 2 * 10**7
EXPANSION_WORK = 10**8
EXPANSION_TERMS = 2 * 10**6
FILLED_TERMS = 3 * 10**7
SYMBOLS = 10**5
LOOKAHEAD = 8
FURTHER_SYMBOLS = 2000
SUM_TERMS = 10**5
PROOF_DEGREE = 4000
PASCAL_TERMS = 1000
PASCAL_SEARCH = 200
PASCAL_STEPS = 10**4


def require(size: int, limit: int, what: str) -> None:
    """Raise `LimitError` if `size`, which measures `what`, is past `limit`."""
    if size > limit:
        raise LimitError(f"{what} is past the limit of {limit:,}")


def require_bits(bits: int) -> None:
    """Raise `LimitError` if a constant of so many bits is too large."""
    require(bits * 3 // 10, CONSTANT_DIGITS, "the number of digits of a constant")


def require_equation_degree(degree: int, characteristic: int | None) -> None:
    """Raise `LimitError` if a polynomial in an unknown is too long to write out with its zeros."""
    limit = EQUATION_DEGREE_MODULO_P if characteristic else EQUATION_DEGREE
    require(degree, limit, "the degree of an equation in its unknown")


def require_branches(count: int, characteristic: int | None) -> None:
    """Raise `LimitError` if so many branches cannot be set apart. Modulo p no number grows."""
    limit = BRANCHES_MODULO_P if characteristic else BRANCHES
    require(count, limit, "the number of branches of one factor of an equation")


class _Lifted(threading.local):
    powers = False


lifted = _Lifted()


@contextmanager
def far_powers() -> Iterator[None]:
    """Lift the limit on whole powers, while a user makes a term of an infinite sum or product.

    Degree 17 needs term 17, if only to see that it starts later, and that may be x^(4^17).
    """
    outer = lifted.powers
    try:
        lifted.powers = True
        yield
    finally:
        lifted.powers = outer


class Budget:
    """A stock of work, counted in products of two small terms."""

    def __init__(self, work: int = EXPANSION_WORK) -> None:
        self.limit = work
        self.spent = 0

    def spend(self, work: int) -> None:
        """Take `work` from the stock, before it is done."""
        self.spent += work
        require(self.spent, self.limit, "the work, counted in products of two terms,")

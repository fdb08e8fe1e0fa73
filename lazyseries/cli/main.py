"""The entry point: it runs a command, and turns each way of ending into an exit status."""

import io
import os
import sys
from collections.abc import Sequence

from ..core.errors import SeriesError
from .arguments import UsageError, read_arguments
from .commands import COMMANDS
from .console import progress
from .inputs import read_problem


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        is_ascii = sys.stdout.encoding == "ascii"  # no locale is set, and θ should still parse back
        sys.stdout.reconfigure(encoding="utf-8" if is_ascii else None, errors="backslashreplace")
    try:
        options = read_arguments(sys.argv[1:] if arguments is None else arguments)
        with progress("reading the formulas"):
            COMMANDS[options.command](read_problem(options), options)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # Python flushes once more at exit, which would complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except UsageError as error:
        return _fail(str(error), 2)
    except (SeriesError, OSError) as error:
        return _fail(str(error), 1)
    except MemoryError:
        return _fail("out of memory. What was printed is final; ask for a lower order.", 1)
    return 0


def _fail(message: str, status: int) -> int:
    print(f"lazyseries: error: {message.splitlines()[0]}", file=sys.stderr)
    return status

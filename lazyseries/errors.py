"""The exceptions, under the name that tracebacks and pickles give for their module."""

from .core.errors import *  # noqa: F403

"""What the tests of the shortcuts share."""

import pytest

from lazyseries.shortcuts.choice import using


@pytest.fixture
def taken():
    """The names of the shortcuts that a test takes."""
    with using() as names:
        yield names

"""The files of `systems.txt`, each with the line that says what it must give."""

import re

from tests.support import DATA

_TEXT = (DATA / "systems.txt").read_text("utf-8")
FILES = re.findall(r"^=== (.*)\n((?:(?!=== ).*\n)*)", _TEXT, re.MULTILINE)

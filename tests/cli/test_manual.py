"""The shell lines in the manual give the output that it shows."""

import io
import re
import shlex
from contextlib import redirect_stderr, redirect_stdout

import pytest

from lazyseries.cli.main import main
from tests.support import ROOT, needs

TRANSCRIPTS = [
    pytest.param(
        block,
        id=f"{path.stem}-{k}",
        marks=[needs("flint", "sympy")] * bool(re.search(r"\.(parameters|constants)\(", block)),
    )
    for path in sorted((ROOT / "docs").glob("*.md"))
    for k, block in enumerate(re.findall(r"```console\n(.*?)```", path.read_text("utf-8"), re.S))
]


@pytest.mark.parametrize("transcript", TRANSCRIPTS)
def test_a_transcript_in_the_manual(transcript, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    steps = re.split(r"^\$ (.*)\n", transcript, flags=re.M)
    assert len(steps) > 1 and not steps[0]
    for line, shown in zip(steps[1::2], steps[2::2], strict=True):
        program, *arguments = shlex.split(line)
        if program == "cat":
            (tmp_path / arguments[0]).write_text(shown, "utf-8")
        else:
            with redirect_stdout(io.StringIO()) as output, redirect_stderr(output):
                assert (program, main(arguments)) == ("lazyseries", 0)
            assert output.getvalue().splitlines() == shown.splitlines()

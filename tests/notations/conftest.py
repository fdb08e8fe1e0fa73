import pytest

from lazyseries.cli.main import main


@pytest.fixture
def run(tmp_path, capsys):
    """Return the status, the output and the messages of a command on a file."""

    def call(command, text, *options):
        (tmp_path / "map").write_text(text, encoding="utf-8")
        status = main([command, "--file", str(tmp_path / "map"), "--order", "5", *options])
        return status, *capsys.readouterr()

    return call

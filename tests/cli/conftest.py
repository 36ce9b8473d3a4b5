import json

import pytest

from tui_app.cli import main


@pytest.fixture
def sqtile(capfd, monkeypatch, tmp_path):
    """Runs a command line, checks its exit status, and returns what it printed."""
    monkeypatch.chdir(tmp_path)

    def run(line, status=0):
        assert main(line.split()) == status
        printed = capfd.readouterr()
        return json.loads(printed.out) if "--json" in line else printed

    return run

import pytest

import core
from tests.support.experiments import write_hostile
from tests.support.sessions import write_session


@pytest.fixture
def report_of(tmp_path):
    """Makes the report on a session of some made-up runs."""
    return lambda *stories: core.report(write_session(tmp_path / "runs.jsonl", stories))


@pytest.fixture
def hostile(tmp_path):
    return write_hostile(tmp_path / "hostile.jsonl")

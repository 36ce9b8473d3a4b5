"""The installed command as a process: signals, and the folder that it runs in."""

import json
import signal
import subprocess

import pytest

from core.runs.events import Status
from core.sessions.library import Library
from core.sessions.reader import open_session
from tests.support.processes import (
    PATIENCE,
    SQTILE,
    is_alive,
    saved_runs,
    solver_processes,
    wait_until,
)


def signalled_mid_search(solver, number):
    """The exit status and output of a comparison signalled at its first tiling, and its child."""
    line = f"compare 17 --formulations compact,ec --solvers {solver} --jobs 1 --json"
    with subprocess.Popen([SQTILE, *line.split()], stdout=subprocess.PIPE) as command:
        try:
            wait_until(lambda: any(run.tiling for run in saved_runs()), "a tiling is saved")
            [child] = solver_processes(command.pid)
            command.send_signal(number)
            output, _ = command.communicate(timeout=PATIENCE)
        finally:
            command.kill()
    return command.returncode, output, child


@pytest.mark.parametrize(
    ("solver", "number"),
    [("gurobi", signal.SIGINT), ("copt", signal.SIGINT), ("highs", signal.SIGTERM)],
)
def test_an_interrupt_keeps_the_incumbent_and_starts_no_queued_run(solver, number):
    status, output, child = signalled_mid_search(solver, number)
    first, queued = json.loads(output)["runs"]
    assert (status, first["status"], queued["status"]) == (130, "stopped", "stopped")
    assert first["objective"] == saved_runs()[0].objective >= 12
    assert queued["machine"] is None
    assert not is_alive(child)


def test_a_killed_command_leaves_no_process_and_a_session_that_opens():
    *_, child = signalled_mid_search("highs", signal.SIGKILL)
    wait_until(lambda: not is_alive(child), "the solver's process ends")
    first, _ = open_session(Library().paths()[0]).runs
    assert first.status is Status.INTERRUPTED
    assert first.tiling


def test_a_folder_with_a_core_package_of_its_own_does_no_harm(tmp_path):
    (tmp_path / "core").mkdir()
    (tmp_path / "core" / "__init__.py").write_text("raise SystemExit('the wrong core')")
    output = subprocess.check_output([SQTILE, "solve", "3", "--json"], cwd=tmp_path)
    assert json.loads(output)["objective"] == 6

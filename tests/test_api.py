import pytest

import core
from tests.support.processes import saved_runs


def test_solve_returns_a_verified_optimum_and_saves_it():
    run = core.solve(5, params={"presolve": "off"})
    core.verify(run.tiling)
    assert (run.status, run.objective, run.gap) == (core.Status.OPTIMAL, 8, 0)
    assert saved_runs() == [run]


def test_compare_records_into_the_named_session(tmp_path):
    runs = core.compare(3, ["ec", "cd"], session=tmp_path / "a.jsonl", seed=7)
    assert [(run.spec.formulation, run.spec.seed) for run in runs] == [("ec", 7), ("cd", 7)]
    assert core.open_session(tmp_path / "a.jsonl").runs == runs


def test_a_string_is_read_as_names_and_a_session_that_cannot_be_saved_warns(tmp_path):
    (tmp_path / "file").touch()
    with pytest.warns(UserWarning, match="not being saved"):
        [run] = core.compare(3, "ec", "highs", session=tmp_path / "file" / "a.jsonl")
    assert run.objective == 6


@pytest.mark.parametrize(
    "arguments",
    [{"n": 1}, {"n": 5.0}, {"solver": "x"}, {"threads": 0}, {"time_limit": 0}, {"time_limit": "5"}],
)
def test_a_bad_request_is_refused_before_anything_is_saved(arguments):
    with pytest.raises(core.InputError):
        core.solve(**{"n": 5, **arguments})
    assert saved_runs() == []


def test_a_misspelt_option_is_named():
    with pytest.raises(TypeError, match="timelimit"):
        core.solve(5, timelimit=1)


def test_every_public_name_exists():
    assert all(hasattr(core, name) for name in core.__all__)

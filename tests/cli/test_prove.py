import pytest


def test_numbers_and_ranges_give_a_run_each(sqtile):
    runs = sqtile("prove 13 5..7,13 --all --json")["runs"]
    assert [(run["n"], run["objective"], len(run["tilings"])) for run in runs] == [
        (13, 11, 1),
        (5, 8, 5),
        (6, 4, 1),
        (7, 9, 4),
    ]
    assert {(run["solver"], run["formulation"], run["status"]) for run in runs} == {
        ("kirchhoff", None, "optimal")
    }


def test_several_sizes_print_a_table_and_one_prints_its_tiling(sqtile):
    assert sqtile("prove 2 4").out.splitlines()[2].split()[:4] == ["4", "4", "4", "optimal"]
    assert "+---" in sqtile("prove 4 --ascii").out


@pytest.mark.parametrize(
    ("sizes", "words"),
    [
        ("1..5", "at least 2"),
        ("9..5", "runs backwards"),
        ("2..999999999", "more than 10,000 runs"),
        ("seven", "a whole number or a range"),
    ],
)
def test_bad_sizes_are_explained(sqtile, sizes, words):
    assert words in sqtile(f"prove {sizes}", 2).err


def test_compare_records_the_engines_optimum_after_its_runs(sqtile, tmp_path):
    path = tmp_path / "five.jsonl"
    sqtile(f"compare 5 --formulations cd --session {path}")
    assert path.read_text().splitlines()[-1].endswith('{"type":"reference","n":5,"tiles":8}}')


def test_compare_fails_loudly_if_the_engine_disagrees(sqtile, monkeypatch):
    monkeypatch.setattr("core.batch.proved_optima", lambda *_: {5: 7})
    assert "CONTRADICTION at N=5" in sqtile("compare 5 --formulations cd", 1).err

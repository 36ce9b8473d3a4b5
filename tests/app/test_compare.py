import pytest

from core.machine import Machine
from core.sessions.library import Library
from tests.support.app import (
    LARGE,
    SMALL,
    new_app,
    paused_app,
    screen_text,
    settled_text,
    until_shown,
)
from tests.support.sessions import write_race


@pytest.fixture
def race(tmp_path):
    return write_race(tmp_path / "race.jsonl")


def order(app):
    return [contender.name for contender in app.screen.contenders]


async def test_the_screen(race, size, snapshot):
    async with paused_app(race).run_test(size=size) as pilot:
        await pilot.press("2")
        await until_shown(pilot, "A EC")
        assert await settled_text(pilot) == snapshot


async def test_keys_and_headings_sort_and_any_run_can_be_the_baseline(race):
    app = paused_app(race)
    async with app.run_test(size=LARGE) as pilot:
        await pilot.press("2", *"ssss")
        assert order(app) == ["CD+order", "CD", "EC+order", "EC"]
        await until_shown(pilot, "Time▲")
        heading = screen_text(app).splitlines()[1]
        await pilot.click(app.screen.table, offset=(heading.index("Time"), 0))
        assert order(app) == ["EC", "EC+order", "CD", "CD+order"]
        await pilot.press("up", "b")
        await until_shown(pilot, "Ratios to CD+order", "8.00 s  4.00x", "2.00 s*")


async def test_tilings_that_differ_by_a_symmetry_are_called_the_same(race):
    async with paused_app(race).run_test(size=SMALL) as pilot:
        await pilot.press("2")
        await pilot.click("#show-tilings")
        await until_shown(pilot, "same as A, turn 90°")


async def test_a_saved_session_joins_in_with_a_warning_if_it_is_not_comparable(race):
    other = Machine("Other CPU", 4, 2**33, "Linux x86_64")
    write_race(Library().folder / "old.jsonl", threads=4, machine=other, name="[old]")
    app = paused_app(race)
    async with app.run_test(size=LARGE) as pilot:
        await pilot.press("2", "o")
        await until_shown(pilot, "[old]")
        await pilot.press("c", "2")
        await until_shown(pilot, "Not comparable", "Other CPU", "thread counts (2; 4)")
        assert order(app)[3:5] == ["CD+order (current)", "EC ([old])"]
        await pilot.press("x")
        assert len(order(app)) == 4
        assert "Not comparable" not in await settled_text(pilot)


async def test_the_papers_rows_stand_beside_ours_labelled_as_published():
    app = new_app()
    app = paused_app(app.stage.library.find("the-papers-nine"))
    async with app.run_test(size=LARGE) as pilot:
        await pilot.press("2", "p")
        await until_shown(pilot, "N=31 EC Gurobi (published)", "Yu, Wang and Liu", "Not comparable")
        assert len(order(app)) == 9 + 72


async def test_with_no_runs_it_says_how_to_get_some():
    async with new_app().run_test(size=SMALL) as pilot:
        await pilot.press("2", "s", "b", "down", "v")
        await until_shown(pilot, "Nothing to compare yet")

from msgspec.structs import replace
from textual.widgets import Input

from core.sessions.reader import open_session
from tests.support.app import SMALL, new_app, until_finished, until_shown


async def start_sweep(pilot, *values):
    await pilot.press("w")
    await until_shown(pilot, "Run a sweep")
    for field, value in zip(pilot.app.screen.query(Input), values, strict=True):
        field.value = value
    await pilot.press("enter")


async def test_a_sweep_starts_from_the_form_and_resumes_in_its_session(tmp_path):
    app, path = new_app(), tmp_path / "sweep.jsonl"
    app.form_values = replace(app.form_values, formulations=("cd",))
    async with app.run_test(size=SMALL) as pilot:
        await start_sweep(pilot, "", "2..x", "", "")
        await until_shown(pilot, "must be a whole number")
        await pilot.press("escape")
        await start_sweep(pilot, "", "2,3", "", str(path))
        first = await until_finished(pilot)
        await start_sweep(pilot, "", "2,3,5", "", str(path))
        runs = await until_finished(pilot)
    assert runs[:2] == first
    assert [run.objective for run in open_session(path).runs] == [4, 6, 8]

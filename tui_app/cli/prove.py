"""`sqtile prove`."""

from typing import Annotated

from cyclopts import Parameter
from rich.table import Table
from rich.text import Text

from core import parsing, text
from core.batch import Batch
from core.runs.spec import exact_specs
from core.runs.state import RunState
from core.tiling import Tiling
from tui_app.cli import output
from tui_app.cli.options import NO_OPTIONS, RunOptions, Scheduler
from tui_app.cli.progress import run_in_foreground
from tui_app.cli.status import Exit
from tui_app.looks import STATUS_STYLES


def prove(
    sizes: Annotated[list[str], Parameter(name="N", help="Sides and ranges, such as 13 31..67.")],
    /,
    *,
    all_tilings: Annotated[
        bool,
        Parameter(
            name="--all", show_default=False, help="List every optimal tiling up to symmetry."
        ),
    ] = False,
    scheduler: Scheduler = None,
    options: RunOptions = NO_OPTIONS,
) -> Exit:
    sides = parsing.integers(" ".join(sizes), "N")
    specs = exact_specs(sides, seed=options.seed, all_tilings=all_tilings, **options.spec_fields())
    batch = Batch(specs, options.session_path("prove"), together=True, scheduler=scheduler)
    if scheduler:
        output.note("The search goes to the scheduler's workers, and waits while there are none.")
    status = run_in_foreground(batch)
    runs = batch.runs
    if options.as_json:
        output.print_runs(runs, as_json=True)
    elif len(runs) > 1:
        output.console().print(_table(runs, all_tilings))
        for message in dict.fromkeys(run.message for run in runs if run.message):
            output.note(message)
    else:
        output.print_run(runs[0], options.ascii_only)
        _print_all(runs[0].optimal_tilings or (), options.ascii_only)
    return status


def _table(runs: list[RunState], with_counts: bool) -> Table:
    headings = ["N", "Tiles", "At least", "Status", "Maps", "After", "Optimal tilings"]
    shown = len(headings) - (not with_counts)
    rows = (_row(run)[:shown] for run in runs)
    return output.table(headings[:shown], rows, right=set(range(shown)) - {3})


def _row(run: RunState) -> list[str | Text]:
    return [
        *map(text.count, (run.spec.n, run.objective, run.least_tiles)),
        Text(run.status.label, STATUS_STYLES[run.status]),
        text.count(run.nodes),
        text.duration(run.solve_seconds),
        text.count(len(run.optimal_tilings) if run.optimal_tilings else None),
    ]


def _print_all(tilings: tuple[Tiling, ...], ascii_only: bool) -> None:
    for number, tiling in enumerate(tilings, start=1):
        print(f"\nOptimal tiling {number} of {len(tilings)}, up to symmetry")
        output.print_tiling(tiling, ascii_only)

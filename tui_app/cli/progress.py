"""Runs a batch in the foreground, showing its progress on standard error."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from rich.console import Console, Group, RenderableType
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Table

from core import text
from core.analysis.reference import contradictions
from core.batch import Batch
from core.experiments.time_left import progress_words
from core.runs.events import Phase, Status
from core.runs.state import RunState
from tui_app.cli import output
from tui_app.cli.status import Exit
from tui_app.looks import names_of, status_text
from tui_app.signals import heeded_signals

_REFRESH_SECONDS = 0.2
_MOST_ROWS = 12
_BAR_WIDTH = 24


def run_in_foreground(batch: Batch, check: bool = False, overall: bool = False) -> Exit:
    """Solve until done or interrupted. Either way every run's result is then on record.

    With `check`, the engine afterwards works out the optima to hold the results against.
    With `overall`, the display has a bar for the whole batch and the time left.
    """
    with _catching_signals() as interrupted, batch, suppress(OSError):  # a closed terminal
        _follow(batch, interrupted, overall)
        if check and batch.unchecked_sizes and not interrupted.is_set():
            output.note("Checking against the exact engine...")
            batch.check_with_engine(interrupted)
    conflicts = contradictions(batch.runs, batch.session.optima)
    output.note(batch.recorder.problem or f"Saved in {batch.session.path}")
    with suppress(OSError):
        for conflict in conflicts:
            output.console(stderr=True).print(conflict, style="bold reverse red")
    if interrupted.is_set():
        return Exit.INTERRUPTED
    return Exit.FAILED if conflicts else output.exit_status(batch.runs)


def _follow(batch: Batch, interrupted: threading.Event, overall: bool) -> None:
    console, lines = output.console(stderr=True), _ProgressLines(batch.runs)
    problem = None
    with Live(console=console, transient=True, auto_refresh=False) as live:
        while not (batch.wait(_REFRESH_SECONDS) or interrupted.is_set()):
            if problem != (problem := batch.recorder.problem) and problem:
                output.note(problem)
            runs = batch.runs
            outlook = _outlook(runs, batch.on_cluster) if overall else ""
            if console.is_terminal:
                with suppress(OSError):  # a terminal may close with no hang-up, and runs go on
                    live.update(_display(runs, outlook, console), refresh=True)
            else:
                lines.update(runs, outlook)


def _outlook(runs: list[RunState], on_cluster: bool) -> str:
    idle = on_cluster and all(run.status is not Status.RUNNING for run in runs)
    return progress_words(runs) + ", waiting for a worker" * idle


@contextmanager
def _catching_signals() -> Iterator[threading.Event]:
    """Note a signal instead of raising, so that a second Ctrl-C cannot cut the clean-up short."""
    interrupted = threading.Event()

    def take_note(*_: object) -> None:
        if not interrupted.is_set():
            interrupted.set()

    before = {number: signal.signal(number, take_note) for number in heeded_signals()}
    try:
        yield interrupted
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _display(runs: list[RunState], outlook: str, console: Console) -> RenderableType:
    named = list(zip(names_of([run.spec for run in runs]), runs, strict=True))
    if len(named) > _MOST_ROWS:
        named = [(name, run) for name, run in named if run.status is Status.RUNNING][:_MOST_ROWS]
    table = output.runs_table([run for _, run in named], console.width, [name for name, _ in named])
    if not outlook:
        return table
    heading = Table.grid(padding=(0, 1))
    done = sum(run.status.final for run in runs)
    heading.add_row(ProgressBar(len(runs), done, width=_BAR_WIDTH), outlook)
    return Group(heading, table)


class _ProgressLines:
    """Progress for a log file: a line whenever a run's incumbent, whole bound or status moves."""

    def __init__(self, runs: list[RunState]) -> None:
        self._told: dict[int, object] = {i: _news(r) for i, r in enumerate(runs) if r.has_result}
        self._done: int | None = None

    def update(self, runs: list[RunState], outlook: str) -> None:
        self._tell_of_runs(runs)
        done = sum(run.status.final for run in runs)
        if outlook and done != self._done:
            self._done = done
            output.note(outlook)

    def _tell_of_runs(self, runs: list[RunState]) -> None:
        for index, run in enumerate(runs):
            news = _news(run)
            if (run.tiling or run.bound or run.status.final) and self._told.get(index) != news:
                self._told[index] = news
                output.note(
                    f"N={run.spec.n}, {run.spec.title}: {status_text(run)}, "
                    f"UB {text.count(run.objective)}, bound {text.decimal(run.bound)}, "
                    f"time {text.duration(run.solve_seconds)}"
                )


def _news(run: RunState) -> object:
    return run.status, run.objective, run.least_tiles, run.phase is Phase.COMPILING

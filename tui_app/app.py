"""The application: its screens, its clock and the worker threads that supervise runs."""

import asyncio
import signal
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any, ClassVar

from msgspec.structs import replace
from rich.text import Text
from textual import work
from textual.app import App
from textual.binding import Binding, BindingType
from textual.filter import LineFilter
from textual.screen import Screen

from core.errors import SqtileError
from core.runs.spec import RunSpec
from core.sessions.library import Library
from core.sessions.reader import open_session
from core.sessions.replay import Replay
from core.text import printable
from tui_app.ascii_filter import AsciiFilter
from tui_app.form import FormValues
from tui_app.screens.base import StageScreen
from tui_app.signals import heeded_signals
from tui_app.stage import Stage
from tui_app.widgets.top_bar import TABS

_TICK_SECONDS = 0.2  # drawing takes CPU time from the very runs that are being timed
_SETTLING_SECONDS = 0.3  # idle work waits for the first paint


def _tab_screen(tab: str) -> Screen[Any]:
    """A tab's module is imported when it is first shown, to keep the first paint quick."""
    screen: type[Screen[Any]] = getattr(
        import_module(f"tui_app.screens.{tab}"), f"{tab.capitalize()}Screen"
    )
    return screen()


class SqtileApp(App[None]):
    """The workbench."""

    TITLE = "sqtile"
    CSS_PATH = "styles/common.tcss"
    MODES: ClassVar[dict[str, str | Callable[[], Screen[Any]]]] = {
        tab: partial(_tab_screen, tab) for tab in TABS
    }
    DEFAULT_MODE = "solve"
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (140, "-wide")]  # noqa: RUF012
    VERTICAL_BREAKPOINTS = [(0, "-short"), (42, "-tall")]  # noqa: RUF012
    BINDINGS: ClassVar[list[BindingType]] = [
        *(
            Binding(str(number), f"show_tab('{tab}')", tab.capitalize(), show=False)
            for number, tab in enumerate(TABS, start=1)
        ),
        Binding("q", "quit", "Quit", tooltip="Quit"),
        Binding("ctrl+c", "interrupt", "Interrupt", show=False, tooltip="Stop every run and quit"),
    ]

    def __init__(
        self,
        library: Library,
        *,
        n: int | None = None,
        replay: Replay | None = None,
        ascii_only: bool = False,
    ) -> None:
        super().__init__()
        self.stage = Stage(library, replay)
        self.ascii_only = ascii_only
        self.form_values = FormValues() if n is None else replace(FormValues(), n=str(n))
        self._ascii_filter = AsciiFilter()
        self._awaiting_batch = False
        self._reported_problem: str | None = None

    @property
    def status_line(self) -> Text:
        """What is happening to the session on show."""
        stage = self.stage
        if stage.replay:
            return Text(f"replay: {printable(stage.replay.session.title)}")
        if stage.batch is None:
            return Text()
        if stage.batch.recorder.problem:
            return Text("NOT SAVED", "bold reverse")
        done = sum(view.state.status.final for view in stage.views)
        return Text(f"{done} of {len(stage.views)} done" if stage.solving else "saved")

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), *([self._ascii_filter] if self.ascii_only else [])]

    def on_mount(self) -> None:
        self.set_interval(_TICK_SECONDS, self.redraw)
        self.set_timer(_SETTLING_SECONDS, self._find_references)
        self._report_damage(self.stage.replay)
        if not self.is_headless:
            # Left to itself, Textual would die with the mouse and the alternate screen still on.
            with suppress(NotImplementedError):  # Windows has no such handlers
                for number in heeded_signals():
                    asyncio.get_running_loop().add_signal_handler(number, self._leave_on, number)

    def on_unmount(self) -> None:
        self.stage.close()

    def redraw(self) -> None:
        """Bring the stage up to the present and draw it."""
        self.stage.tick()
        screens = [screen for screen in self.screen_stack if isinstance(screen, StageScreen)]
        if screens and screens[-1].is_mounted and self.is_running:
            screens[-1].draw()
        if self._awaiting_batch and not self.stage.solving:
            self._awaiting_batch = False
            self._find_references()
        problem = self.stage.batch and self.stage.batch.recorder.problem
        if problem and problem != self._reported_problem:
            self._reported_problem = problem
            self.complain(problem)

    def launch(self, specs: Sequence[RunSpec]) -> None:
        """Start runs. Each worker thread supervises one child process at a time."""
        batch = self.stage.launch(specs)
        for _ in range(batch.jobs):
            self.run_worker(batch.queue.work, group="runs", thread=True)
        self._awaiting_batch = True
        self.redraw()

    @work(thread=True, exclusive=True, group="opening")
    def replay_file(self, path: Path) -> None:
        """Load a session in the background, then replay it."""
        try:
            self.call_from_thread(self.show_replay, Replay(open_session(path)))
        except SqtileError as error:
            self.complain(str(error))

    def show_replay(self, replay: Replay | None) -> None:
        """Put a replay on the Solve screen, or take it off."""
        self.stage.show(replay)
        self._report_damage(replay)
        self.action_show_tab("solve")
        self.redraw()

    def complain(self, message: str) -> None:
        """Show an error, word for word."""
        self.notify(printable(message), severity="error", timeout=10, markup=False)

    def action_show_tab(self, tab: str) -> None:
        self.switch_mode(tab)

    def action_interrupt(self) -> None:
        self._leave_on(signal.SIGINT)

    def _find_references(self) -> None:
        self.run_worker(self.stage.find_references, group="references", thread=True)

    def _leave_on(self, number: int) -> None:
        self.exit(return_code=128 + number)

    def _report_damage(self, replay: Replay | None) -> None:
        for problem in replay.session.problems if replay else []:
            self.notify(problem, severity="warning", markup=False)

"""What the app is showing: the runs that it launched, or a replay in front of them."""

import time
from collections.abc import Sequence

from core.batch import Batch
from core.runs.spec import RunSpec
from core.sessions.history import RunView
from core.sessions.library import Library
from core.sessions.replay import Replay
from core.sessions.session import Session


class Stage:
    """Screens draw `views`, and need not know whether they are live or replayed.

    The app calls `tick` a few times a second. Because it polls, no flood of events can reach it.
    """

    def __init__(self, library: Library, replay: Replay | None = None) -> None:
        self.library = library
        self.batch: Batch | None = None
        self.replay = replay
        self.views: list[RunView] = []
        self._selected = 0
        self._ticked_at = time.monotonic()
        self.tick()

    @property
    def session(self) -> Session | None:
        """The session on show."""
        source = self.replay or self.batch
        return source.session if source else None

    @property
    def solving(self) -> bool:
        """Whether any run is queued or running, on show or not."""
        return self.batch is not None and not self.batch.wait(0)

    @property
    def selected(self) -> int:
        """The position in `views` of the run that keys act on."""
        return max(0, min(self._selected, len(self.views) - 1))

    @selected.setter
    def selected(self, position: int) -> None:
        self._selected = position

    @property
    def selected_view(self) -> RunView | None:
        """The run that keys act on."""
        return self.views[self.selected] if self.views else None

    def launch(self, specs: Sequence[RunSpec]) -> Batch:
        """Queue runs into a new session. The caller provides the threads that work them."""
        batch = Batch(specs, self.library.new_path(f"n{specs[0].n}"))
        self.close()
        self.batch = batch
        self.show(None)
        return batch

    def show(self, replay: Replay | None) -> None:
        """Put a replay on show, or with `None` go back to the launched runs."""
        self.replay, self._selected = replay, 0
        self._ticked_at = time.monotonic()
        self.tick()

    def tick(self) -> None:
        """Bring `views` up to the present."""
        now = time.monotonic()
        if self.replay:
            self.replay.advance(now - self._ticked_at)
        self._ticked_at = now
        source = self.replay or self.batch
        self.views = source.views if source else []

    def is_stopping(self, view: RunView) -> bool:
        """Whether a run on show has been told to stop and is winding up."""
        return bool(self.batch and not self.replay and self.batch.queue.is_stopping(view.id))

    def close(self) -> None:
        """Stop any runs, and wait until their results are recorded."""
        if self.batch:
            self.batch.close()

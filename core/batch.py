"""Runs launched together into one session: what the app, the commands and the API all start."""

from collections.abc import Sequence
from pathlib import Path
from typing import Self

from core.runs.queue import RunQueue, share_cores
from core.runs.spec import RunSpec
from core.runs.state import RunState
from core.sessions.history import RunView
from core.sessions.recorder import Recorder


class Batch:
    """Queued runs and their recorder.

    As a context manager it solves in background threads, and on leaving stops what is still
    running. The app calls `queue.work` from `jobs` worker threads of its own instead.
    """

    def __init__(self, specs: Sequence[RunSpec], path: Path | None, jobs: int | None = None):
        for spec in specs:
            spec.check()
        specs, self.jobs = share_cores(specs, jobs)
        self.recorder = Recorder(path)
        self.session = self.recorder.session
        self.queue = RunQueue(self.recorder)
        for spec in specs:
            self.queue.add(spec)

    def __enter__(self) -> Self:
        self.queue.start(self.jobs)
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def views(self) -> list[RunView]:
        """This batch's runs as they stand now."""
        ours = set(self.queue.runs)
        return [view for view in self.session.at(self.recorder.now) if view.id in ours]

    @property
    def runs(self) -> list[RunState]:
        """The latest state of this batch's runs."""
        return [view.state for view in self.views]

    def wait(self, timeout: float | None = None) -> bool:
        """Whether every run has finished, after waiting at most `timeout` seconds for that."""
        return self.queue.wait(timeout)

    def close(self) -> None:
        """Stop whatever is left, wait for its result to be recorded, and close the file."""
        self.queue.stop()
        self.queue.wait()
        self.recorder.close()

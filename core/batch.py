"""Runs launched together into one session: what the app, the commands and the API all start."""

import threading
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Self

from core.runs.inspection import proved_optima
from core.runs.queue import RunQueue, share_cores
from core.runs.spec import RunSpec
from core.runs.state import RunState
from core.sessions.format import Referenced
from core.sessions.history import RunView
from core.sessions.recorder import Recorder


class Batch:
    """Queued runs and their recorder.

    As a context manager it solves in background threads, and on leaving stops what is still
    running. The app calls `queue.work` from `jobs` worker threads of its own instead.
    """

    def __init__(
        self,
        specs: Sequence[RunSpec],
        path: Path | None,
        jobs: int | None = None,
        *,
        together: bool = False,
    ) -> None:
        """With `together`, the specs are the engine's, and share one process and one search."""
        for spec in specs:
            spec.check()
        specs, self.jobs = share_cores(specs, 1 if together else jobs)
        self.recorder = Recorder(path)
        self.session = self.recorder.session
        self.queue = RunQueue(self.recorder)
        for group in [specs] if together else ([spec] for spec in specs):
            self.queue.add(*group)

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

    @property
    def unchecked_sizes(self) -> list[int]:
        """The sizes at which a MILP has a result, and the session no optimum to hold it against."""
        results = (r.spec.n for r in self.runs if r.spec.formulation and (r.tiling or r.bound))
        return sorted(set(results) - self.session.optima.keys())

    def record_optima(self, optima: Mapping[int, int]) -> None:
        """Put on record those of the engine's optima that concern this batch."""
        for n in {run.spec.n for run in self.runs} & optima.keys() - self.session.optima.keys():
            self.recorder.record(None, Referenced(n, optima[n]))

    def check_with_engine(self, stop: threading.Event | None = None) -> None:
        """Work out and record the missing optima. Call it when no run is being timed."""
        if sizes := self.unchecked_sizes:
            self.record_optima(proved_optima(sizes, stop))

    def wait(self, timeout: float | None = None) -> bool:
        """Whether every run has finished, after waiting at most `timeout` seconds for that."""
        return self.queue.wait(timeout)

    def close(self) -> None:
        """Stop whatever is left, wait for its result to be recorded, and close the file."""
        self.queue.stop()
        self.queue.wait()
        self.recorder.close()

"""Every optimal tiling of an N, asked of the engine in the background."""

import threading
from collections.abc import Callable

from core.machine import usable_cores
from core.runs.inspection import run_unrecorded
from core.runs.spec import exact_specs
from core.tiling import Tiling

ENGINE_SECONDS = 600.0


class Listing:
    """One request. `work` blocks, so it belongs in a worker thread."""

    def __init__(self, n: int, complain: Callable[[str], None]) -> None:
        self.n = n
        self.tilings: tuple[Tiling, ...] | None = None
        self.done = False
        self._complain = complain
        self._stop = threading.Event()

    def work(self) -> None:
        """Have the engine list the tilings, or say why it did not."""
        specs = exact_specs(
            [self.n], all_tilings=True, threads=usable_cores(), time_limit=ENGINE_SECONDS
        )
        (run,) = run_unrecorded(specs, self._stop)
        self.tilings, self.done = run.optimal_tilings, True
        if self.tilings is None and not self._stop.is_set():
            reason = run.message or run.status.label
            self._complain(f"The engine did not list the tilings of N={self.n}: {reason}")

    def cancel(self) -> None:
        """Make `work` return soon."""
        self._stop.set()

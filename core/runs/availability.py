"""Tells an installed solver from a usable one, by trying it in a child process."""

import threading
from collections.abc import Callable

from msgspec import Struct

from core.formulations import formulation_named
from core.runs.events import Event, Status
from core.runs.spec import RunSpec
from core.runs.state import RunState, advance
from core.runs.supervisor import supervise
from core.solvers import Solver


class Availability(Struct, frozen=True):
    """What a solver can do here. `size_limit` is the most rows or columns its licence takes."""

    solver: str
    installed: bool
    version: str | None
    usable: bool
    size_limit: int | None = None
    message: str | None = None


def trial(
    spec: RunSpec,
    until: Callable[[RunState], bool] = lambda _: False,
    stop: threading.Event | None = None,
) -> RunState:
    """Run a spec off the record, and stop it as soon as it has told us what we want to know."""
    state, stop = RunState(spec), stop or threading.Event()

    def follow(_: int, event: Event) -> None:
        nonlocal state
        state = advance(state, event)
        if until(state):
            stop.set()

    supervise([spec], follow, stop)
    return state


def availability(solver: Solver) -> Availability:
    """Solve the smallest instance, and then see whether the licence takes a larger one."""
    smallest = trial(RunSpec(2, solver=solver.name, threads=1, time_limit=30))
    usable = smallest.status is Status.OPTIMAL
    limit = solver.free_limit if usable and _is_size_limited(solver) else None
    return Availability(
        solver.name, solver.installed, solver.version, usable, limit, smallest.message
    )


def _is_size_limited(solver: Solver) -> bool:
    if solver.free_limit is None:
        return False
    compact, n = formulation_named("compact"), 2
    while compact.size(n).columns <= solver.free_limit:
        n += 1
    spec = RunSpec(n, compact.name, solver.name, threads=1, time_limit=5)
    return trial(spec, until=lambda state: state.presolved is not None).status is Status.REFUSED

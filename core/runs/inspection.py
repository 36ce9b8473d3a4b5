"""What a solver makes of a model short of solving it."""

import threading

from core.errors import RefusedError, SolverError
from core.formulations.size import Size
from core.runs.events import Event, Status
from core.runs.spec import RunSpec
from core.runs.state import RunState, advance
from core.runs.supervisor import supervise


def run_until_presolved(spec: RunSpec, stop: threading.Event | None = None) -> RunState:
    """Run a spec off the record, and stop it once the solver has told its presolved size."""
    state, stop = RunState(spec), stop or threading.Event()

    def follow(_: int, event: Event) -> None:
        nonlocal state
        state = advance(state, event)
        if state.presolved is not None:
            stop.set()

    supervise([spec], follow, stop)
    return state


def presolved_size(spec: RunSpec, stop: threading.Event | None = None) -> Size:
    """The size that the solver's presolve leaves."""
    spec.check()
    state = run_until_presolved(spec, stop)
    if state.presolved is not None:
        return state.presolved
    error = RefusedError if state.status is Status.REFUSED else SolverError
    raise error(
        state.message or f"{spec.solver_title} told no presolved size ({state.status.label})."
    )

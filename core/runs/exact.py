"""The exact engine's runs inside the child process. They share one search."""

import math
import threading
import time
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from functools import partial

from core.kirchhoff.counting import MAX_TILES
from core.kirchhoff.goals import Goal, Listener
from core.runs.events import (
    Enumerated,
    Event,
    Finished,
    Improved,
    Logged,
    Phase,
    PhaseEntered,
    Progressed,
    Status,
)
from core.runs.protocol import EmitIndexed
from core.runs.spec import RunSpec
from core.tiling import Tiling

_PROGRESS_SECONDS = 0.25
_WARM_START_SECONDS = 5.0


class _HaltError(Exception):
    """Unwinds the search, for a stop or a time limit."""


def solve_exactly(
    specs: Sequence[RunSpec], emit: EmitIndexed, stop: threading.Event, scheduler: str | None = None
) -> None:
    """Emit the events of runs that differ only in N. Each ends as soon as it is settled."""
    settings = specs[0]
    relay = _Relay([Goal.of(spec.n) for spec in specs], settings.all_tilings, emit)
    for goal in relay.unsettled:
        relay.changed(goal)
    if not relay.unsettled:  # a count of corners proves an even N, with no need for Numba
        return
    _load_engine(relay)
    relay.enter(Phase.SOLVING)
    try:
        _search(relay.unsettled, settings, relay, stop, scheduler)
    except _HaltError:
        relay.give_up(Status.STOPPED if stop.is_set() else Status.TIME_LIMIT)
    else:
        relay.give_up(Status.TIME_LIMIT, f"The engine cannot search past {MAX_TILES} tiles.")


def best_tiling(spec: RunSpec, emit: EmitIndexed, stop: threading.Event) -> Tiling:
    """The engine's tiling for a warm start. It satisfies corner ordering."""
    goal = Goal.of(spec.n)
    if not goal.proved:
        _load_engine(_Relay([goal], False, emit))
        settings = RunSpec(spec.n, threads=spec.threads, time_limit=_WARM_START_SECONDS)
        with suppress(_HaltError):
            _search([goal], settings, _Relay([goal], False, lambda *_: None), stop)
    return goal.best


def _load_engine(relay: "_Relay") -> None:
    relay.enter(Phase.LOADING)
    from core.kirchhoff.shards import load_kernels

    def announce() -> None:
        relay.enter(Phase.COMPILING)
        relay.log(relay.unsettled, "Compiling the engine for this machine. This happens once.")

    load_kernels(announce)


def _search(
    goals: list[Goal],
    settings: RunSpec,
    listener: Listener,
    stop: threading.Event,
    scheduler: str | None = None,
) -> None:
    from core.kirchhoff.engine import Engine
    from core.kirchhoff.shards import Workers
    from core.kirchhoff.threads import Threads

    deadline = time.monotonic() + (settings.time_limit or math.inf)

    def checkpoint() -> None:
        if stop.is_set() or time.monotonic() > deadline:
            raise _HaltError

    with ExitStack() as stack:
        workers: Workers = stack.enter_context(Threads(settings.threads or 1, checkpoint))
        if scheduler:
            from core.cluster.shards import cluster_shards

            announce = partial(listener.log, goals)
            workers = stack.enter_context(cluster_shards(scheduler, workers, checkpoint, announce))
        engine = Engine(goals, workers, listener)
        engine.prove()
        if settings.all_tilings:
            engine.list_optimal_tilings()


class _Relay:
    """Turns changes in the goals into the events of their runs."""

    def __init__(self, goals: list[Goal], all_tilings: bool, emit: EmitIndexed) -> None:
        self._runs = {goal: index for index, goal in enumerate(goals)}
        self._all_tilings = all_tilings
        self._emit = emit
        self._began = time.perf_counter()
        self._told: dict[Goal, tuple[int, int, float]] = {}  # tiles, bound, and when

    @property
    def unsettled(self) -> list[Goal]:
        return list(self._runs)

    @property
    def _seconds(self) -> float:
        return time.perf_counter() - self._began

    def enter(self, phase: Phase) -> None:
        self._began = time.perf_counter()
        for goal in self._runs:
            self._send(goal, PhaseEntered(phase))

    def log(self, goals: Sequence[Goal], line: str) -> None:
        for goal in goals:
            self._send(goal, Logged((f"{self._seconds:8.2f} s  {line}",)))

    def changed(self, goal: Goal) -> None:
        tiles, bound, when = self._told.get(goal, (0, 0, 0.0))
        # What is known before the search begins is known at time 0.
        seconds = self._seconds if tiles else 0.0
        if len(goal.best) != tiles:
            self._send(goal, Improved(seconds, goal.best.tiles))
        interval = max(_PROGRESS_SECONDS, seconds / 100)
        if (len(goal.best), goal.bound) != (tiles, bound) or seconds > when + interval:
            self._told[goal] = len(goal.best), goal.bound, seconds
            self._send_progress(goal, seconds)
        if goal.optimal_tilings is not None:
            self._send(goal, Enumerated(tuple(each.tiles for each in goal.optimal_tilings)))
        if goal.proved and (goal.optimal_tilings is not None or not self._all_tilings):
            self._finish(goal, Status.OPTIMAL, None)

    def give_up(self, status: Status, message: str | None = None) -> None:
        for goal in self.unsettled:
            unlisted = "The optimum is proved, but not all its tilings were listed."
            self._finish(goal, status, unlisted if goal.proved else message)

    def _finish(self, goal: Goal, status: Status, message: str | None) -> None:
        seconds = self._seconds
        self._send_progress(goal, seconds)
        self._send(goal, Finished(status, message, seconds))
        self._runs.pop(goal, None)

    def _send_progress(self, goal: Goal, seconds: float) -> None:
        self._send(goal, Progressed(seconds, float(goal.bound), goal.maps, searched=goal.searched))

    def _send(self, goal: Goal, event: Event) -> None:
        if goal in self._runs:
            self._emit(self._runs[goal], event)

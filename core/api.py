"""Solving from Python: each function blocks, records a session and returns the final states."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, TypedDict, Unpack

from core import parsing
from core.batch import Batch
from core.formulations import THE_FOUR
from core.runs.spec import DEFAULT_FORMULATION, RunSpec, combinations, exact_specs
from core.runs.state import RunState
from core.sessions.library import Library
from core.solvers import DEFAULT_SOLVER


class Options(TypedDict, total=False):
    """The keyword arguments that every solving function takes."""

    time_limit: float | None
    threads: int | None
    seed: int
    params: Mapping[str, object]
    warm_start: bool
    jobs: int | None
    session: str | PathLike[str] | None


def solve(
    n: int,
    formulation: str = DEFAULT_FORMULATION,
    solver: str = DEFAULT_SOLVER,
    **options: Unpack[Options],
) -> RunState:
    """Solve one formulation on one solver."""
    return compare(n, [formulation], [solver], **options)[0]


def compare(
    n: int,
    formulations: Iterable[str] = THE_FOUR,
    solvers: Iterable[str] = (DEFAULT_SOLVER,),
    **options: Unpack[Options],
) -> list[RunState]:
    """Solve each formulation on each solver, side by side."""
    seeds = [options.get("seed", 0)]
    specs = combinations([n], _names(formulations), _names(solvers), seeds, **_fields(options))
    return _run(specs, options)


def prove(
    sizes: int | Iterable[int], *, all_tilings: bool = False, **options: Unpack[Options]
) -> list[RunState]:
    """Run the exact engine on one size or on many, which share its work."""
    sizes = [sizes] if isinstance(sizes, int) else sizes
    specs = exact_specs(sizes, options.get("seed", 0), all_tilings=all_tilings, **_fields(options))
    return _run(specs, options, together=True)


def _names(given: Iterable[str]) -> Iterable[str]:
    return parsing.names(given) if isinstance(given, str) else given


def _fields(options: Options) -> dict[str, Any]:
    if unknown := options.keys() - Options.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    return {
        "threads": options.get("threads"),
        "time_limit": options.get("time_limit"),
        "params": {name: str(value) for name, value in options.get("params", {}).items()},
        "warm_start": options.get("warm_start", False),
    }


def _run(specs: Sequence[RunSpec], options: Options, together: bool = False) -> list[RunState]:
    path = Path(options.get("session") or Library().new_path(f"n{specs[0].n}"))
    with Batch(specs, path, options.get("jobs"), together=together) as batch:
        batch.wait()
    if batch.recorder.problem:
        warnings.warn(batch.recorder.problem, stacklevel=3)
    return batch.runs

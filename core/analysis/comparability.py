"""Whether runs may fairly be compared, and whether their tilings are really different."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence

from core import text
from core.runs.state import RunState
from core.tiling import SYMMETRIES, Symmetry, Tiling

_MOST_NAMED = 3

# Each condition as words. `None` means that it does not apply to the run, or is not yet known.
_CONDITIONS: dict[str, Callable[[RunState], str | None]] = {
    "machines": lambda run: str(run.machine) if run.machine else None,
    "thread counts": lambda run: text.count(run.spec.threads),
    "time limits": lambda run: (
        text.duration(run.spec.time_limit) if run.spec.time_limit else "none"
    ),
    "starts": lambda run: run.spec.formulation and ("warm" if run.spec.warm_start else "cold"),
    "parameters": lambda run: (
        run.spec.formulation
        and (" ".join(map("=".join, sorted(run.spec.params.items()))) or "none")
    ),
}


def caveats(runs: Iterable[RunState]) -> list[str]:
    """The conditions that differ between runs of one N, such as `thread counts (1; 8)`."""
    by_size: defaultdict[Hashable, list[RunState]] = defaultdict(list)
    for run in runs:
        by_size[run.spec.n].append(run)
    found = []
    for name, condition in _CONDITIONS.items():
        seen = (
            list(dict.fromkeys(filter(None, map(condition, same)))) for same in by_size.values()
        )
        if values := next((values for values in seen if len(values) > 1), None):
            more = "; ..." if len(values) > _MOST_NAMED else ""
            found.append(text.printable(f"{name} ({'; '.join(values[:_MOST_NAMED])}{more})"))
    return found


def first_twin(tiling: Tiling, earlier: Sequence[Tiling | None]) -> tuple[int, Symmetry] | None:
    """The position of the first earlier tiling that is this one up to symmetry, and how."""
    for position, other in enumerate(earlier):
        if other is not None and (other.width, len(other)) == (tiling.width, len(tiling)):
            for symmetry in SYMMETRIES:
                if symmetry.apply(other) == tiling:
                    return position, symmetry
    return None

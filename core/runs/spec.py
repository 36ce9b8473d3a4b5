"""The full description of one run."""

from collections.abc import Iterable
from itertools import product
from typing import Any

from msgspec import Struct

from core import limits
from core.errors import InputError
from core.formulations import FORMULATIONS, formulation_named
from core.solvers import DEFAULT_SOLVER, SOLVERS, solver_named

DEFAULT_FORMULATION = "cd-order"


class RunSpec(Struct, frozen=True):
    """What to solve, and how. `threads` left open becomes an equal share of the cores."""

    n: int
    formulation: str | None = DEFAULT_FORMULATION
    solver: str = DEFAULT_SOLVER
    seed: int = 0
    threads: int | None = None
    time_limit: float | None = None
    params: dict[str, str] = {}

    def check(self) -> None:
        """Raise `InputError` unless this can be run.

        Construction does not check, so that a session naming an unknown solver still opens.
        """
        limits.check_side(self.n)
        solver_named(self.solver)
        formulation_named(self.formulation or "")
        limits.check_range("The seed", self.seed, 0, limits.MAX_SEED)
        if self.threads is not None:
            limits.check_range("The thread count", self.threads, 1, limits.MAX_THREADS)
        limit = self.time_limit
        if limit is not None and not (
            isinstance(limit, int | float) and 0 < limit <= limits.MAX_TIME_LIMIT
        ):
            raise InputError(
                f"The time limit must be above 0 and at most {limits.MAX_TIME_LIMIT:,} seconds."
            )
        for name, value in self.params.items():
            if not f"{name}{value}".isprintable():
                raise InputError(f"The parameter {name!r} holds a character that is not text.")

    @property
    def formulation_title(self) -> str:
        """The formulation's name as shown."""
        known = FORMULATIONS.get(self.formulation or "")
        return known.title if known else str(self.formulation)

    @property
    def solver_title(self) -> str:
        """The solver's name as its vendor writes it."""
        return SOLVERS[self.solver].title if self.solver in SOLVERS else self.solver

    @property
    def title(self) -> str:
        """The method in words, such as `CD+order on HiGHS`."""
        return f"{self.formulation_title} on {self.solver_title}"


def combinations(
    sizes: Iterable[int],
    formulations: Iterable[str],
    solvers: Iterable[str],
    seeds: Iterable[int] = (0,),
    **settings: Any,
) -> list[RunSpec]:
    """One checked spec for each distinct combination, with the other fields in common."""
    grid = dict.fromkeys(product(sizes, solvers, formulations, seeds))
    specs = [
        RunSpec(n, formulation, solver, seed, **settings) for n, solver, formulation, seed in grid
    ]
    if not specs:
        raise InputError("Choose at least one formulation and one solver.")
    for spec in specs:
        spec.check()
    return specs

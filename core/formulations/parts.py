"""What a formulation is made of: groups of variables and blocks of constraints.

A block does its array arithmetic on the `Layout` that it is handed, so the files that hold the
equations import no NumPy and their closed forms cost nothing to load.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import product
from math import inf
from typing import TYPE_CHECKING, Literal, NamedTuple

if TYPE_CHECKING:
    from core.formulations.layout import Layout
    from core.formulations.placements import Integers


@dataclass(frozen=True)
class Variables:
    """A group of integer columns, free and without cost unless it says otherwise."""

    name: str
    domain: str
    meaning: str
    columns: Callable[[int], int]
    labels: Callable[[int], Iterable[str]]
    lower: float = -inf
    upper: float = inf
    cost: float = 0


class Term(NamedTuple):
    """Matrix entries. The three parts broadcast together; rows count from the block's first."""

    rows: Integers | int
    columns: Integers
    coefficient: Integers | int


@dataclass(frozen=True)
class Block:
    """A family of constraints: in every row, the sum of the terms `sense` the right side."""

    name: str
    equation: str
    meaning: str
    rows: Callable[[int], int]
    nonzeros: Callable[[int], int]
    labels: Callable[[int], Iterable[str]]
    terms: Callable[[Layout], Iterable[Term]]
    sense: Literal["=", "≥"] = "="
    right_side: Callable[[Layout], Integers | int] = lambda _: 0


def grid_labels(prefix: str, first: int, last: int) -> Iterator[str]:
    """`prefix_a_b` for first ≤ a, b ≤ last, in reading order."""
    return (f"{prefix}_{a}_{b}" for a, b in product(range(first, last + 1), repeat=2))


def sum_of_squares(last: int) -> int:
    """1² + 2² + … + last²."""
    return last * (last + 1) * (2 * last + 1) // 6


def placement_count(n: int) -> int:
    """|P|: a tile of side h < N has (N − h + 1)² positions."""
    return sum_of_squares(n) - 1


def _placement_labels(n: int) -> Iterator[str]:
    return (f"{corner}_{h}" for h in range(1, n) for corner in grid_labels("x", 1, n - h + 1))


X = Variables(
    name="x",
    domain="x[i,j,h] ∈ {0, 1} for 1 ≤ h < N and 1 ≤ i, j ≤ N − h + 1",
    meaning="One yes-or-no choice for each placement: 1 lays a tile of side h with its top-left "
    "cell in row i and column j.",
    columns=placement_count,
    labels=_placement_labels,
    lower=0,
    upper=1,
    cost=1,
)

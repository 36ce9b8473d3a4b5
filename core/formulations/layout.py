"""Index sets and column numbers: what a block needs to write down its terms."""

from collections.abc import Sequence
from itertools import accumulate

from core.formulations.parts import Variables
from core.formulations.placements import Integers, Placements, grid, integers


class Layout:
    """The columns of one model: its variable groups, one after another."""

    grid = staticmethod(grid)
    integers = staticmethod(integers)

    def __init__(self, n: int, groups: Sequence[Variables]) -> None:
        self.n = n
        self.placements = Placements(n)
        starts = accumulate((group.columns(n) for group in groups), initial=0)
        self._starts = dict(zip(groups, starts, strict=False))

    def columns(self, group: Variables) -> Integers:
        """The column numbers of a group, in the order of its labels."""
        start = self._starts[group]
        return integers(start, start + group.columns(self.n) - 1)

    def cell(self, u: Integers, v: Integers) -> Integers:
        """The positions of the cells 1 ≤ u, v ≤ N in reading order."""
        return (u - 1) * self.n + (v - 1)

    def point(self, p: Integers, q: Integers) -> Integers:
        """The positions of the grid points 1 ≤ p, q ≤ N + 1 in reading order."""
        return (p - 1) * (self.n + 1) + (q - 1)

"""The placement set P: every position of every tile smaller than the square."""

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int32]


def integers(first: int, last: int) -> Integers:
    """first, first + 1, …, last."""
    return np.arange(first, last + 1, dtype=np.int32)


def grid(first: int, last: int) -> tuple[Integers, Integers]:
    """The coordinates of the points first ≤ a, b ≤ last, in reading order."""
    line = integers(first, last)
    return np.repeat(line, len(line)), np.tile(line, len(line))


class Placements:
    """The paper's (i, j, h) as three arrays, ordered by side, then row, then column."""

    def __init__(self, n: int) -> None:
        self._n = n
        self.sides = integers(1, n - 1)
        counts = (n - self.sides + 1) ** 2
        self._first = np.cumsum(counts, dtype=np.int32) - counts
        rows, columns = zip(*(grid(1, n - h + 1) for h in range(1, n)), strict=True)
        self.row: Integers = np.concatenate(rows)
        self.column: Integers = np.concatenate(columns)
        self.side: Integers = np.repeat(self.sides, counts)

    def __len__(self) -> int:
        return len(self.side)

    def index(self, i: Integers | int, j: Integers | int, h: Integers | int) -> Integers:
        """Where placements stand in the order, which is also their column in a model."""
        position = self._first[h - 1] + (i - 1) * (self._n - h + 1) + (j - 1)
        return np.asarray(position, dtype=np.int32)

"""A built formulation, in the form that every solver can load."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csc_array

from core.errors import InputError
from core.formulations.parts import Block, Variables
from core.formulations.placements import Placements
from core.formulations.size import Size
from core.tiling import Tiling

Floats = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Model:
    """Minimise cost·x subject to row_lower ≤ matrix·x ≤ row_upper and lower ≤ x ≤ upper.

    Every column is an integer, and the placements come first. The matrix has sorted 32-bit
    indices and, to save memory, 16-bit coefficients.
    """

    n: int
    matrix: csc_array[np.int16]
    cost: Floats
    lower: Floats
    upper: Floats
    row_lower: Floats
    row_upper: Floats
    placements: Placements
    groups: Sequence[Variables] = field(repr=False)
    blocks: Sequence[Block] = field(repr=False)

    @property
    def size(self) -> Size:
        """The size of the matrix as built."""
        rows, columns = self.matrix.shape
        return Size(int(rows), int(columns), int(self.matrix.nnz))

    def tiling(self, values: ArrayLike) -> Tiling:
        """The tiles that a solution chooses, not yet verified."""
        placements = self.placements
        chosen = np.asarray(values)[: len(placements)] > 0.5
        tiles = placements.row[chosen], placements.column[chosen], placements.side[chosen]
        return Tiling.of_square(self.n, zip(*tiles, strict=True))

    def placement_values(self, tiling: Tiling) -> Floats:
        """The 0/1 values of x that choose a tiling's tiles, as for a warm start."""
        n = self.n
        if (tiling.width, tiling.height) != (n, n):
            raise InputError(
                f"The tiling is {tiling.width}×{tiling.height}, but the model is for N={n}."
            )
        values = np.zeros(len(self.placements))
        for tile in tiling.tiles:
            if min(tile) < 1 or tile.side >= n or max(tile.row_end, tile.column_end) > n + 1:
                raise InputError(f"The model for N={n} has no placement for {tile}.")
            values[self.placements.index(*tile)] = 1
        return values

    def column_names(self) -> list[str]:
        """`x_i_j_h`, then any auxiliaries such as `d_p_q` and `c_u_v`."""
        return [label for group in self.groups for label in group.labels(self.n)]

    def row_names(self) -> list[str]:
        """A word for the block followed by the row's indices, such as `cover_u_v`."""
        return [label for block in self.blocks for label in block.labels(self.n)]

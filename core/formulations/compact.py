"""Corner difference with d and c eliminated.

The boundary and coverage rows fix every c, so the prefix rows fix d on the cells: 1 at (1, 1)
and 0 elsewhere. The d with p or q equal to N + 1 are free, so their rows say nothing.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from core.formulations.corner_difference import corner_events
from core.formulations.parts import Block, Term, X, grid_labels, placement_count, sum_of_squares

if TYPE_CHECKING:
    from core.formulations.layout import Layout
    from core.formulations.placements import Integers


def _nonzeros(n: int) -> int:
    """A tile loses the corners that lie on the bottom or right edge of the square."""
    top_left = placement_count(n)
    top_right = bottom_left = (n - 1) * n * (n + 1) // 3
    bottom_right = sum_of_squares(n - 1)
    return top_left + top_right + bottom_left + bottom_right


def _terms(layout: Layout) -> Iterator[Term]:
    x = layout.columns(X)
    for p, q, alpha in corner_events(layout.placements):
        inside = (p <= layout.n) & (q <= layout.n)
        yield Term(layout.cell(p[inside], q[inside]), x[inside], alpha)


def _right_side(layout: Layout) -> Integers:
    p, q = layout.grid(1, layout.n)
    top_left: Integers = ((p == 1) & (q == 1)).astype(p.dtype)
    return top_left


CORNER_BALANCE = Block(
    name="corner balance",
    equation="Σ α[p,q; i,j,h] x[i,j,h] = 1 at (p,q) = (1,1), else 0, for 1 ≤ p, q ≤ N",
    meaning="The sign α is +1 at a tile's top-left and bottom-right corners, −1 at the other two "
    "and 0 elsewhere. Tiles fill the square exactly when their signs add up to those of "
    "the square itself. A tile is in at most four rows, which makes about 4N³/3 nonzeros.",
    rows=lambda n: n**2,
    nonzeros=_nonzeros,
    labels=lambda n: grid_labels("balance", 1, n),
    terms=_terms,
    right_side=_right_side,
)

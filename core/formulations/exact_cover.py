"""The exact-cover constraints (Kurz): each cell lies under exactly one tile."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from core.formulations.parts import Block, Term, grid_labels

if TYPE_CHECKING:
    from core.formulations.layout import Layout


def _nonzeros(n: int) -> int:
    """Σ h²(N − h + 1)² is ((N + 1)⁵ − (N + 1)) / 30 over 1 ≤ h ≤ N; h = N is no placement."""
    return ((n + 1) ** 5 - (n + 1)) // 30 - n**2


def _terms(layout: Layout) -> Iterator[Term]:
    for h in range(1, layout.n):
        i, j = layout.grid(1, layout.n - h + 1)
        x = layout.placements.index(i, j, h)
        # A tile covers the cells of the top-left h×h square, shifted to its own first cell.
        covered = layout.cell(i, j)[:, None] + layout.cell(*layout.grid(1, h))
        yield Term(covered, x[:, None], 1)


CELL_COVER = Block(
    name="cell cover",
    equation="Σ x[i,j,h] over the placements that cover (u,v) = 1 for 1 ≤ u, v ≤ N",
    meaning="One row for each cell forbids both a gap and an overlap there. A tile of side h is "
    "in h² of these rows, which makes about N⁵/30 nonzeros.",
    rows=lambda n: n**2,
    nonzeros=_nonzeros,
    labels=lambda n: grid_labels("cover", 1, n),
    terms=_terms,
    right_side=lambda _: 1,
)

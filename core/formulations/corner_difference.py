"""The corner-difference constraints of Yu, Wang and Liu, row for row as they print them.

A tile adds four signed events to the difference array d, and the prefix sums c of d count the
tiles over each cell.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from core.formulations.parts import Block, Term, Variables, X, grid_labels, placement_count

if TYPE_CHECKING:
    from core.formulations.layout import Layout
    from core.formulations.placements import Integers, Placements

D = Variables(
    name="d",
    domain="d[p,q] a free integer for 1 ≤ p, q ≤ N + 1",
    meaning="The sum of the signs of the tile corners at a grid point.",
    columns=lambda n: (n + 1) ** 2,
    labels=lambda n: grid_labels("d", 1, n + 1),
)
C = Variables(
    name="c",
    domain="c[u,v] a free integer for 0 ≤ u, v ≤ N",
    meaning="The number of tiles that lie on a cell.",
    columns=lambda n: (n + 1) ** 2,
    labels=lambda n: grid_labels("c", 0, n),
)


def corner_events(placements: Placements) -> Iterator[tuple[Integers, Integers, int]]:
    """For each of a tile's four corners: p and q for every placement, and the sign α."""
    i, j, h = placements.row, placements.column, placements.side
    yield i, j, +1
    yield i, j + h, -1
    yield i + h, j, -1
    yield i + h, j + h, +1


def _coverage_columns(layout: Layout) -> Integers:
    """The columns of c as a table, to be read at [u, v]."""
    return layout.columns(C).reshape(layout.n + 1, layout.n + 1)


def _difference_terms(layout: Layout) -> Iterator[Term]:
    yield Term(layout.point(*layout.grid(1, layout.n + 1)), layout.columns(D), 1)
    for p, q, alpha in corner_events(layout.placements):
        yield Term(layout.point(p, q), layout.columns(X), -alpha)


DIFFERENCE = Block(
    name="corner difference",
    equation="d[p,q] = Σ α[p,q; i,j,h] x[i,j,h] for 1 ≤ p, q ≤ N + 1",
    meaning="The sign α is +1 at a tile's top-left and bottom-right corners, −1 at the other two "
    "and 0 elsewhere. A tile of any size is in four rows, which makes about 4N³/3 "
    "nonzeros.",
    rows=lambda n: (n + 1) ** 2,
    nonzeros=lambda n: 4 * placement_count(n) + (n + 1) ** 2,
    labels=lambda n: grid_labels("difference", 1, n + 1),
    terms=_difference_terms,
)


def _prefix_terms(layout: Layout) -> Iterator[Term]:
    u, v = layout.grid(1, layout.n)
    row, c = layout.cell(u, v), _coverage_columns(layout)
    yield Term(row, c[u, v], 1)
    yield Term(row, c[u - 1, v], -1)
    yield Term(row, c[u, v - 1], -1)
    yield Term(row, c[u - 1, v - 1], 1)
    yield Term(row, layout.columns(D)[layout.point(u, v)], -1)


PREFIX_SUM = Block(
    name="prefix sum",
    equation="c[u,v] = c[u−1,v] + c[u,v−1] − c[u−1,v−1] + d[u,v] for 1 ≤ u, v ≤ N",
    meaning="c adds up every d above and to the left. In that sum a tile's signs leave 1 on its "
    "own cells and cancel on all others.",
    rows=lambda n: n**2,
    nonzeros=lambda n: 5 * n**2,
    labels=lambda n: grid_labels("prefix", 1, n),
    terms=_prefix_terms,
)


def _boundary_labels(n: int) -> Iterator[str]:
    yield from (f"boundary_0_{v}" for v in range(n + 1))
    yield from (f"boundary_{u}_0" for u in range(1, n + 1))


def _boundary_terms(layout: Layout) -> Iterator[Term]:
    c = _coverage_columns(layout)
    v, u = layout.integers(0, layout.n), layout.integers(1, layout.n)
    yield Term(v, c[0, v], 1)
    yield Term(layout.n + u, c[u, 0], 1)


BOUNDARY = Block(
    name="boundary",
    equation="c[0,v] = 0 for 0 ≤ v ≤ N and c[u,0] = 0 for 1 ≤ u ≤ N",
    meaning="The sums start from zero, just outside the square.",
    rows=lambda n: 2 * n + 1,
    nonzeros=lambda n: 2 * n + 1,
    labels=_boundary_labels,
    terms=_boundary_terms,
)


def _coverage_terms(layout: Layout) -> Iterator[Term]:
    u, v = layout.grid(1, layout.n)
    yield Term(layout.cell(u, v), _coverage_columns(layout)[u, v], 1)


COVERAGE = Block(
    name="coverage",
    equation="c[u,v] = 1 for 1 ≤ u, v ≤ N",
    meaning="No cell is bare, and none lies under two tiles.",
    rows=lambda n: n**2,
    nonzeros=lambda n: n**2,
    labels=lambda n: grid_labels("coverage", 1, n),
    terms=_coverage_terms,
    right_side=lambda _: 1,
)

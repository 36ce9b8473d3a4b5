"""Corner ordering: four rows that cut off most of a tiling's turned and mirrored copies."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from core.formulations.parts import Block, Term

if TYPE_CHECKING:
    from core.formulations.layout import Layout

_AT_LEAST = (("TL", "TR"), ("TL", "BL"), ("TL", "BR"), ("TR", "BL"))


def _terms(layout: Layout) -> Iterator[Term]:
    h, x = layout.placements.sides, layout.placements.index
    far = layout.n - h + 1
    corner = {"TL": x(1, 1, h), "TR": x(1, far, h), "BL": x(far, 1, h), "BR": x(far, far, h)}
    for row, (larger, smaller) in enumerate(_AT_LEAST):
        yield Term(row, corner[larger], h)
        yield Term(row, corner[smaller], -h)


CORNER_ORDERING = Block(
    name="corner ordering",
    equation="TL ≥ TR, TL ≥ BL, TL ≥ BR, TR ≥ BL, each corner being Σ h x[i,j,h] over its tiles",
    meaning="TL, TR, BL and BR are the sides of the tiles at the top left, top right, bottom left "
    "and bottom right. Any tiling can be turned or mirrored until they are in this order, "
    "so the optimum stays and there is less to search.",
    rows=lambda _: len(_AT_LEAST),
    nonzeros=lambda n: len(_AT_LEAST) * 2 * (n - 1),
    labels=lambda _: (f"order_{larger}_{smaller}" for larger, smaller in _AT_LEAST),
    terms=_terms,
    sense="≥",
)

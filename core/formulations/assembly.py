"""Stack blocks of constraints into one sparse model."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.sparse import coo_array, csc_array

from core.formulations.layout import Layout
from core.formulations.model import Floats, Model
from core.formulations.parts import Block, Variables


def assemble(n: int, groups: Sequence[Variables], blocks: Sequence[Block]) -> Model:
    """The model whose columns are the groups and whose rows are the blocks, both in order."""
    layout = Layout(n, groups)
    widths = [group.columns(n) for group in groups]
    row_lower, row_upper = np.hstack([_row_bounds(layout, block) for block in blocks])
    return Model(
        n=n,
        matrix=_matrix(layout, blocks, shape=(len(row_lower), sum(widths))),
        cost=np.repeat([float(group.cost) for group in groups], widths),
        lower=np.repeat([float(group.lower) for group in groups], widths),
        upper=np.repeat([float(group.upper) for group in groups], widths),
        row_lower=row_lower,
        row_upper=row_upper,
        placements=layout.placements,
        groups=groups,
        blocks=blocks,
    )


def _row_bounds(layout: Layout, block: Block) -> Floats:
    bounds = np.full((2, block.rows(layout.n)), block.right_side(layout), dtype=np.float64)
    if block.sense == "≥":
        bounds[1] = np.inf
    return bounds


def _matrix(layout: Layout, blocks: Sequence[Block], shape: tuple[int, int]) -> csc_array[np.int16]:
    # The closed forms size the arrays, so terms are written in place and never held twice.
    nonzeros = sum(block.nonzeros(layout.n) for block in blocks)
    rows, columns = np.empty(nonzeros, np.int32), np.empty(nonzeros, np.int32)
    coefficients = np.empty(nonzeros, np.int16)
    first_row = filled = 0
    for block in blocks:
        for term in block.terms(layout):
            entries = np.broadcast(*term)
            span = slice(filled, filled + entries.size)
            np.add(first_row, term.rows, out=rows[span].reshape(entries.shape))
            np.copyto(columns[span].reshape(entries.shape), term.columns)
            np.copyto(coefficients[span].reshape(entries.shape), term.coefficient)
            filled = span.stop
        first_row += block.rows(layout.n)
    if filled != nonzeros:
        raise AssertionError(f"The blocks wrote {filled} nonzeros but promised {nonzeros}.")
    return coo_array((coefficients, (rows, columns)), shape=shape).tocsc()

"""The one-line codes of the squared-square literature.

Both give the order, the width and the height, then the sides in reading order: each tile goes to
the leftmost of the highest free points.
"""

from core.tiling.tiles import Tile, Tiling


def bouwkamp_code(tiling: Tiling) -> str:
    """Such as `6 3 3 (2,1)(1)(1,1,1)`. A bracket holds tiles whose tops make one line."""
    groups: list[list[Tile]] = []
    for tile in sorted(tiling.tiles):
        if groups and (groups[-1][-1].row, groups[-1][-1].column_end) == (tile.row, tile.column):
            groups[-1].append(tile)
        else:
            groups.append([tile])
    brackets = (f"({','.join(str(tile.side) for tile in group)})" for group in groups)
    return f"{_header(tiling)} {''.join(brackets)}"


def tablecode(tiling: Tiling) -> str:
    """Such as `6 3 3 2 1 1 1 1 1`."""
    return " ".join([_header(tiling), *(str(tile.side) for tile in sorted(tiling.tiles))])


def _header(tiling: Tiling) -> str:
    return f"{len(tiling)} {tiling.width} {tiling.height}"

"""Steps from a tile to the one beside it."""

from core.tiling.tiles import Tiling


def neighbour(tiling: Tiling, index: int, down: int, right: int) -> int:
    """The tile across one edge (a direction such as 0, -1), or the same tile at the boundary.

    Of several, the topmost or leftmost is taken. Every tile lines up at its top-left corner with
    the tile to its left or the one above, so these steps reach them all.
    """
    tile = tiling.tiles[index]
    row = tile.row_end if down > 0 else tile.row + down
    column = tile.column_end if right > 0 else tile.column + right
    found = (
        position
        for position, other in enumerate(tiling.tiles)
        if other.row <= row < other.row_end and other.column <= column < other.column_end
    )
    return next(found, index)

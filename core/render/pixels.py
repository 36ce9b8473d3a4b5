"""A tiling as square pixels, two to a character, for when no line drawing fits."""

from core.tiling import Tiling


def thumbnail(tiling: Tiling, width: int, height: int) -> tuple[tuple[int, ...], ...]:
    """Rows of pixels within width × height characters: the index of the tile at each centre."""
    if width < 1 or height < 1:
        return ()
    rows = max(1, min(2 * height, width * tiling.height // tiling.width))
    columns = max(1, min(width, 2 * height * tiling.width // tiling.height))
    pixels = [[0] * columns for _ in range(rows)]
    for index, tile in enumerate(tiling.tiles):
        across = _centres(tile.column, tile.side, tiling.width, columns)
        for y in _centres(tile.row, tile.side, tiling.height, rows):
            pixels[y][across.start : across.stop] = [index] * len(across)
    return tuple(map(tuple, pixels))


def _centres(start: int, side: int, extent: int, pixels: int) -> range:
    """The pixels whose centres lie on a tile, along one axis."""

    def first_from(coordinate: int) -> int:
        return (2 * (coordinate - 1) * pixels + extent - 1) // (2 * extent)

    return range(first_from(start), first_from(start + side))

"""Tilings that are built directly, with no search."""

from collections.abc import Iterator

from core.tiling import SYMMETRIES, Tiling, corners

_GOLDEN_SECTION = (5**0.5 - 1) / 2
_SPLITS_TRIED = 200


def euclidean_tiling(n: int) -> Tiling:
    """Two squares on the diagonal, and the two rectangles left over cut as in Euclid's algorithm.

    A split near the golden section keeps the quotients small, and the count logarithmic in n.
    """
    golden = round(n * _GOLDEN_SECTION)
    splits = range(max(golden - _SPLITS_TRIED, (n + 1) // 2), min(golden + _SPLITS_TRIED, n))
    large = min(splits, key=lambda side: _quotient_sum(side, n - side))
    small = n - large
    strip = list(_cut(1, large + 1, large, small))
    mirrored = [(column, row, side) for row, column, side in strip]
    return Tiling.of_square(n, [(1, 1, large), (large + 1, large + 1, small), *strip, *mirrored])


def l_step(tiling: Tiling, corner: int, opposite: int) -> Tiling:
    """Side 2n − c from side n: corner tile c gives way to tiles n, n − c and n − c.

    The corner is named by its tile's side and that of the tile diagonally opposite.
    """
    images = (symmetry.apply(tiling) for symmetry in SYMMETRIES)
    turned = next(image for image in images if corners(image)[::3] == (opposite, corner))
    n, rest = tiling.width, tiling.width - corner
    kept = [tile for tile in turned.tiles if tile != (rest + 1, rest + 1, corner)]
    return Tiling.of_square(
        n + rest, [*kept, (rest + 1, rest + 1, n), (1, n + 1, rest), (n + 1, 1, rest)]
    )


def _quotient_sum(a: int, b: int) -> int:
    total = 0
    while b:
        total, a, b = total + a // b, b, a % b
    return total


def _cut(row: int, column: int, height: int, width: int) -> Iterator[tuple[int, int, int]]:
    while side := min(height, width):
        yield row, column, side
        if height > width:
            row, height = row + side, height - side
        else:
            column, width = column + side, width - side

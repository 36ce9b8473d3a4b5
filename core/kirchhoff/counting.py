"""What counting spanning trees says about a side, before any search."""

from math import comb, isqrt

# The network and its battery then have 31 edges, the most that `maps` can count exactly.
MAX_TILES = 30


def divisors(n: int) -> tuple[int, ...]:
    """The divisors above 1, in order: the sides to which a tiling of side n may reduce."""
    small = [d for d in range(1, isqrt(n) + 1) if n % d == 0]
    return tuple(sorted({*small, *(n // d for d in small)} - {1}))


def most_trees(edges: int) -> int:
    """No graph has more, since its spanning trees are edge sets of one size."""
    return comb(edges, edges // 2)


def fewest_tiles(side: int) -> int:
    """A lower bound for tiles of gcd 1: their network has at least side² spanning trees."""
    tiles = 1
    while most_trees(tiles) < side * side:
        tiles += 1
    return tiles


def tree_floors(side: int, tiles: int) -> tuple[int, ...]:
    """By number of edges, the fewest trees that an ancestor of such a network can have."""
    return tuple(-(-side * side >> (tiles - edges)) for edges in range(tiles + 1))

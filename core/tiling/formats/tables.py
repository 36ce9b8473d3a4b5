"""Placement tables, in the paper's one-based coordinates."""

import json
from collections.abc import Sequence

from core.tiling.tiles import Tile, Tiling


def delimited_table(tilings: Sequence[Tiling], separator: str = ",") -> str:
    """A line for each tile. With several tilings, a first column numbers them from 1."""
    rows: list[tuple[object, ...]] = [("tiling", *Tile._fields)]
    for number, tiling in enumerate(tilings, start=1):
        rows += [(number, *tile) for tile in tiling.tiles]
    first = 0 if len(tilings) > 1 else 1
    return "".join(separator.join(map(str, row[first:])) + "\n" for row in rows)


def json_table(tilings: Sequence[Tiling]) -> str:
    """`{"tilings": [{width, height, tiles}, ...]}`, with a line for each tiling."""
    lines = (json.dumps({"width": t.width, "height": t.height, "tiles": t.tiles}) for t in tilings)
    return '{"tilings": [\n  ' + ",\n  ".join(lines) + "\n]}\n"

"""The depth-first walk over the family tree of maps: the engine's one compiled entry point."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.kirchhoff.compiling import entry_point, inlined, kernel
from core.kirchhoff.currents import chord_voltage, find_drops, list_chords, update_transfer
from core.kirchhoff.maps import EDGES, Map, add_chord, make_root, survey, unpack_chord
from core.kirchhoff.parentage import (
    is_rightful_child,
    is_worth_building,
    most_child_trees,
    repeats_sibling,
)
from core.kirchhoff.squares import lay_tiles

# A map is named by its lineage: `chords[e]` is the chord that became edge e.
LINEAGE = np.dtype([("trees", np.int64), ("chords", np.uint16, EDGES)])
# Where a walk is, and what it has found. A count past its buffer's length means "did not fit".
TALLY = np.dtype(
    [
        ("maps", np.int64, EDGES),  # by number of edges
        ("harvested", np.int64),
        ("squares", np.int64),
        ("chords", np.uint16, EDGES),
    ]
)
SPARE = 0  # `stack[e]` holds a map of e edges, so the first entry is free

Records = NDArray[Any]


@entry_point
def walk(
    starts: Records,
    edges: int,
    floors: NDArray[np.int64],
    wanted: NDArray[np.bool_],
    stop: NDArray[np.bool_],
    stack: Records,
    tallies: Records,
    harvest: Records,
    squares: NDArray[np.int32],
) -> None:
    """Visit those descendants of the starts, which have `edges` edges, that reach their floors.

    `floors[e]` is the fewest trees for a map of e edges, and its last entry sets the last
    generation. There, the maps whose tree count is `wanted` are searched for squares. If there is
    a `harvest` to fill, the whole generation goes into it; if not, the rest is never built.
    """
    tally, last, reaping = tallies[0], len(floors) - 1, len(harvest) > 0
    make_root(stack[2])
    survey(stack[2])
    for index in range(len(starts)):
        _retrace(starts[index], edges, index > 0, stack, tally)
        level = edges
        _open(stack[level], floors[level + 1], level + 1 == last and not reaping, wanted)
        while level >= edges and not stop[0]:
            child = stack[level + 1]
            next_floor = floors[level + 2] if level + 1 < last else 0
            if not _next_child(stack[level], child, next_floor, stack[SPARE], tally):
                level -= 1
                continue
            tally.maps[child.edges] += 1
            if child.edges < last:
                level += 1
                _open(child, next_floor, level + 1 == last and not reaping, wanted)
                continue
            if reaping:
                _reap(child, tally, harvest)
            if _is_wanted(child.trees, wanted):
                _find_squares(child, stack[SPARE], tally, squares)


@kernel
def _retrace(lineage: Any, edges: int, resuming: bool, stack: Records, tally: Any) -> None:
    """Rebuild a map and its ancestors, keeping those that the last one shared."""
    for level in range(2, edges):
        chord = lineage.chords[level] + 0
        resuming = resuming and chord == tally.chords[level]
        if not resuming:
            parent = stack[level]
            find_drops(parent, chord)
            _grow(
                parent, chord, parent.trees + chord_voltage(parent, chord), stack[level + 1], tally
            )


@inlined
def _is_wanted(trees: int, wanted: NDArray[np.bool_]) -> bool:
    return bool(wanted[min(trees, len(wanted) - 1)])


@kernel
def _open(m: Map, floor: int, only_wanted: bool, wanted: NDArray[np.bool_]) -> None:
    """List the chords that are worth trying."""
    m.chord_count = m.child_count = 0
    for side in range(2):
        list_chords(m, side, floor, most_child_trees(m, side))
    if only_wanted:
        kept = 0
        for index in range(m.chord_count):
            m.chords[kept], m.chord_trees[kept] = m.chords[index], m.chord_trees[index]
            kept += _is_wanted(m.chord_trees[index] + 0, wanted)
        m.chord_count = kept


@kernel
def _next_child(parent: Map, child: Map, next_floor: int, spare: Map, tally: Any) -> bool:
    """Build the parent's next child, if it has another."""
    while parent.chord_count:
        parent.chord_count -= 1
        chord = parent.chords[parent.chord_count] + 0
        trees = parent.chord_trees[parent.chord_count] + 0
        side = unpack_chord(chord)[0]
        find_drops(parent, chord)
        if not is_worth_building(parent, side, trees, next_floor):
            continue
        _grow(parent, chord, trees, child, tally)
        if is_rightful_child(child, side) and not repeats_sibling(parent, chord, child, spare):
            return True
    return False


@kernel
def _grow(parent: Map, chord: int, trees: int, child: Map, tally: Any) -> None:
    tally.chords[parent.edges] = chord
    add_chord(parent, chord, child)
    update_transfer(parent, unpack_chord(chord)[0], trees, child)
    survey(child)


@kernel
def _find_squares(m: Map, spare: Map, tally: Any, squares: NDArray[np.int32]) -> None:
    """A battery sees resistance 1 exactly where its chord would double the trees."""
    m.chord_count = 0
    for side in range(2):
        list_chords(m, side, 2 * m.trees, 2 * m.trees)
    for index in range(m.chord_count):
        if tally.squares < len(squares):
            battery = m.chords[index] + 0
            find_drops(m, battery)
            add_chord(m, battery, spare)
            lay_tiles(m, spare, unpack_chord(battery)[0], squares[tally.squares])
        tally.squares += 1


@kernel
def _reap(m: Map, tally: Any, harvest: Records) -> None:
    if tally.harvested < len(harvest):
        lineage = harvest[tally.harvested]
        lineage.trees = m.trees
        for edge in range(m.edges):
            lineage.chords[edge] = tally.chords[edge]
    tally.harvested += 1

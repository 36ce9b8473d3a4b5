"""Planar maps, and the one way in which they grow.

Edge e has the darts 2e and 2e + 1, its two directions. `after[d]` follows dart d round its face,
and so `after[d ^ 1]` follows it round its vertex. That makes the dual free: a *side* is 0 for the
map and 1 for its dual, a *ring* is a face of that side, and `after[d ^ side]` walks it.

A *chord* is a new edge across a ring, parallel to a path of its darts. In the dual it splits a
vertex. Edges are numbered in the order in which they were added.
"""

from typing import Any

import numpy as np

from core.kirchhoff.compiling import inlined, kernel

# A map has fewer spanning trees than 2^edges, and no transfer current exceeds that count. With at
# most 31 edges, these fit 32 bits and their products 64.
EDGES = 32
DARTS = 2 * EDGES
CHORDS = EDGES * EDGES

# One fixed-size record holds a map and all its working space, so that no kernel allocates.
MAP = np.dtype(
    [
        ("transfer", np.int32, (EDGES, EDGES)),  # see `currents`
        ("drop", np.int32, EDGES),  # the voltages of the chord under consideration
        ("edges", np.int64),
        ("trees", np.int64),
        ("after", np.uint8, DARTS),
        ("before", np.uint8, DARTS),
        # Filled by `survey`:
        ("ring_count", np.int64, 2),
        ("ring_end", np.uint8, (2, EDGES)),  # where each ring stops in `darts`
        ("darts", np.uint8, (2, DARTS)),  # ring after ring
        ("ring_of", np.uint8, (2, DARTS)),
        ("touches", np.uint32, (2, EDGES)),  # a bit for each ring of the other side that it meets
        ("removable", np.int64, 2),  # a bit for each edge whose deletion leaves it 2-connected
        # The chords still to be tried, and those that gave a child:
        ("chord_count", np.int64),
        ("chords", np.uint16, CHORDS),
        ("chord_trees", np.int32, CHORDS),
        ("child_count", np.int64),
        ("children", np.uint16, CHORDS),
        ("child_trees", np.int32, CHORDS),
        # Scratch:
        ("sums", np.int64, (2, DARTS)),
        ("label", np.uint8, (2, DARTS)),
        ("order", np.uint8, (2, DARTS)),
    ],
    align=True,
)
Map = Any  # a record of type MAP


@inlined
def pack_chord(side: int, first: int, last: int) -> int:
    """The chord beside the path `darts[side, first : last + 1]`."""
    return side << 12 | first << 6 | last


@inlined
def unpack_chord(chord: int) -> tuple[int, int, int]:
    """The inverse of `pack_chord`."""
    return chord >> 12 & 1, chord >> 6 & 63, chord & 63


@inlined
def _link(m: Map, side: int, dart: int, following: int) -> None:
    m.after[dart ^ side] = following
    m.before[following] = dart ^ side


@kernel
def make_root(m: Map) -> None:
    """Two parallel edges: every 2-connected map grows from these."""
    m.edges = m.trees = 2
    for dart in range(4):
        m.after[dart] = m.before[dart] = 3 - dart
        m.transfer[dart >> 1, dart & 1] = 1


@kernel
def add_chord(parent: Map, chord: int, child: Map) -> None:
    """Give the child the parent's shape with one more edge."""
    side, first, last = unpack_chord(chord)
    head, tail = parent.darts[side, first], parent.darts[side, last]
    forwards, backwards = 2 * parent.edges, 2 * parent.edges + 1
    for dart in range(forwards):
        child.after[dart], child.before[dart] = parent.after[dart], parent.before[dart]
    child.edges = parent.edges + 1
    _link(child, side, parent.before[head] ^ side, forwards)
    _link(child, side, forwards, parent.after[tail ^ side])
    _link(child, side, tail, backwards)
    _link(child, side, backwards, head)


@kernel
def survey(m: Map) -> None:
    """List the rings of both sides, and find the edges that may be removed."""
    for side in range(2):
        _trace_rings(m, side)
    for dart in range(2 * m.edges):
        face, vertex = m.ring_of[0, dart], m.ring_of[1, dart]
        m.touches[0, face] |= 1 << vertex
        m.touches[1, vertex] |= 1 << face
    for side in range(2):
        removable = 0
        for edge in range(m.edges):
            # Deletion merges two faces. They must share the edge's ends and no third vertex.
            left, right = m.ring_of[side, 2 * edge], m.ring_of[side, 2 * edge + 1]
            shared = np.int64(m.touches[side, left] & m.touches[side, right])
            shared &= shared - 1
            removable |= (shared & (shared - 1) == 0) << edge
        m.removable[side] = removable


@inlined
def _trace_rings(m: Map, side: int) -> None:
    seen = position = ring = 0
    for start in range(2 * m.edges):
        dart = start
        if seen >> dart & 1:
            continue
        while not seen >> dart & 1:
            seen |= 1 << dart
            m.darts[side, position], m.ring_of[side, dart] = dart, ring
            position += 1
            dart = m.after[dart ^ side]
        m.ring_end[side, ring], m.touches[side, ring] = position, 0
        ring += 1
    m.ring_count[side] = ring

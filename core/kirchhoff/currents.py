"""Kirchhoff's laws in exact integers.

Every edge is a unit resistor and t is the number of spanning trees. `transfer[e, f]` is the
voltage across f when a current t is sent between the ends of e; the dual's matrix is
t·I − transfer. The diagonal counts the trees that use the edge. A chord's own voltages are the
sum of the rows along its path, and it adds as many trees as the voltage between its two ends.
"""

import numpy as np

from core.kirchhoff.compiling import inlined, kernel
from core.kirchhoff.maps import EDGES, Map, pack_chord, unpack_chord


@inlined
def sign(bit: int) -> int:
    """+1 for an even number, −1 for an odd one."""
    return 1 - 2 * (bit & 1)


@inlined
def trees_using(m: Map, side: int, edge: int) -> int:
    """The spanning trees of this side that use the edge: those left by contracting it."""
    trees: int = m.trees - m.transfer[edge, edge] if side else m.transfer[edge, edge]
    return trees


@inlined
def trees_without(m: Map, side: int, edge: int) -> int:
    """The spanning trees left by deleting the edge from this side."""
    return trees_using(m, 1 - side, edge)


@kernel
def list_chords(m: Map, side: int, fewest: int, most: int) -> None:
    """Append each chord of a side whose child would have from `fewest` to `most` trees."""
    count, start = m.chord_count, 0
    for ring in range(m.ring_count[side]):
        end = m.ring_end[side, ring]
        # A path and the rest of its ring give the same chord, so the last dart is left out.
        for last in range(start, end - 1):
            dart = m.darts[side, last]
            gain = trees_using(m, side, dart >> 1)
            m.sums[0, last] = m.trees
            for first in range(last, start - 1, -1):
                other = m.darts[side, first]
                if first < last:
                    gain += 2 * sign(dart ^ other ^ side) * m.transfer[dart >> 1, other >> 1]
                trees = m.sums[0, first] = m.sums[0, first] + gain
                m.chords[count], m.chord_trees[count] = pack_chord(side, first, last), trees
                count += (fewest <= trees) & (trees <= most)
        start = end
    m.chord_count = count


@kernel
def find_drops(m: Map, chord: int) -> None:
    """Set `drop` to the voltages, on the chord's side, of a current t between its ends."""
    side, first, last = unpack_chord(chord)
    for edge in range(EDGES):
        m.drop[edge] = 0
    for position in range(first, last + 1):
        dart = m.darts[side, position]
        direction = np.int32(sign(dart ^ side))
        for edge in range(_padded(m.edges)):
            m.drop[edge] += direction * m.transfer[dart >> 1, edge]
        m.drop[dart >> 1] += side * sign(dart) * m.trees


@kernel
def update_transfer(parent: Map, side: int, trees: int, child: Map) -> None:
    """The child's matrix, by a rank-one update with the drops of its chord.

    The division by the parent's tree count is exact. So it is done, far faster, as a shift and a
    multiplication by the inverse modulo 2³² of the count's odd part.
    """
    new, child.trees = parent.edges, trees
    shift, inverse = _exact_divisor(parent.trees)
    for e in range(new):
        factor = np.int32(sign(side) * parent.drop[e])
        for f in range(_padded(new)):
            product = np.int32(trees) * parent.transfer[e, f] - factor * parent.drop[f]
            child.transfer[e, f] = np.int32(product >> shift) * inverse
        child.transfer[e, new] = child.transfer[new, e] = factor
    child.transfer[new, new] = parent.trees if side else trees - parent.trees


@inlined
def _padded(edges: int) -> int:
    """Whole vector registers. What lands past the last edge is never read as a result."""
    return (edges + 7) & 56


@inlined
def _exact_divisor(divisor: int) -> tuple[int, np.int32]:
    shift = 0
    while divisor & 1 == 0:
        divisor, shift = divisor >> 1, shift + 1
    inverse = divisor  # right to 3 bits, and each of Newton's steps doubles that
    for _ in range(4):
        inverse = inverse * (2 - divisor * inverse & 0xFFFFFFFF) & 0xFFFFFFFF
    return shift, np.int32(inverse)

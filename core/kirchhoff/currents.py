"""Kirchhoff's laws in exact integers.

Every edge is a unit resistor and t is the number of spanning trees. `transfer[e, f]` is the
voltage across f when a current t is sent between the ends of e; the dual's matrix is
t·I − transfer. The diagonal counts the trees that use the edge. A chord's own voltages are the
sum of the rows along its path, and it adds as many trees as the voltage between its two ends.
"""

import numpy as np

from core.kirchhoff.compiling import inlined, kernel, trailing_zeros
from core.kirchhoff.maps import EDGES, Map, following, pack_chord, unpack_chord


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
    if fewest > most:
        return
    count = m.chord_count
    for edge in range(m.edges):  # to either side of an edge, a parallel one makes the same map
        trees = m.trees + trees_using(m, side, edge)
        m.chords[count], m.chord_trees[count] = pack_chord(side, 2 * edge, 2 * edge), trees
        count += (fewest <= trees) & (trees <= most)
    starts = 0
    for dart in range(2 * m.edges):
        starts |= (m.ring_size[side, m.ring_of[side, dart]] > 3) << dart
    while starts:
        first = last = trailing_zeros(starts) & 63
        starts &= starts - 1
        size = m.ring_size[side, m.ring_of[side, first]]
        trees = m.trees + trees_using(m, side, first >> 1)
        # A path and the rest of its ring give the same chord. Only the shorter one is listed.
        for length in range(2, size // 2 + 1):
            last = following(m, side, last)
            trees += _gain(m, side, first, last)
            is_shorter = (2 * length < size) | (first < following(m, side, last))
            m.chords[count], m.chord_trees[count] = pack_chord(side, first, last), trees
            count += (fewest <= trees) & (trees <= most) & is_shorter
    m.chord_count = count


@inlined
def _gain(m: Map, side: int, first: int, last: int) -> int:
    """What the last dart of a path adds to the voltage between the path's ends."""
    gain, dart = trees_using(m, side, last >> 1), first
    while dart != last:
        gain += 2 * sign(dart ^ last ^ side) * m.transfer[last >> 1, dart >> 1]
        dart = following(m, side, dart)
    return gain


@kernel
def find_drops(m: Map, chord: int) -> None:
    """Set `drop` to the voltages, on the chord's side, of a current t between its ends."""
    side, dart, last = unpack_chord(chord)
    for edge in range(EDGES):
        m.drop[edge] = 0
    while True:
        direction = np.int32(sign(dart ^ side))
        for edge in range(_padded(m.edges)):
            m.drop[edge] += direction * m.transfer[dart >> 1, edge]
        m.drop[dart >> 1] += side * sign(dart) * m.trees
        if dart == last:
            return
        dart = following(m, side, dart)


@kernel
def chord_voltage(m: Map, chord: int) -> int:
    """The voltage between the ends of the chord whose drops were found last."""
    side, dart, last = unpack_chord(chord)
    voltage: int = sign(last) * m.drop[last >> 1]
    while dart != last:
        voltage += sign(dart) * m.drop[dart >> 1]
        dart = following(m, side, dart)
    return voltage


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

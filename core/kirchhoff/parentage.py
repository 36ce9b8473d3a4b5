"""Gives each map exactly one parent, so that a depth-first walk meets it once and stores nothing.

A map's parent is the 2-connected map, one edge smaller, with the most spanning trees. Ties go to
the edge from which the map reads first in a canonical order. Maps count as equal up to mirror
image and duality.
"""

from core.kirchhoff.compiling import inlined, kernel
from core.kirchhoff.currents import trees_using, trees_without
from core.kirchhoff.maps import DARTS, Map, add_chord, unpack_chord

_UNLABELLED = 255


@kernel
def most_child_trees(m: Map, side: int) -> int:
    """More trees than this, and a chord of this side makes a map that has a better parent.

    A chord only lowers resistances, so each deletion keeps at least the share that it kept.
    """
    kept = 1
    for edge in range(m.edges):
        kept = max(kept, (m.removable[side] >> edge & 1) * trees_without(m, side, edge))
    most: int = m.trees * m.trees // kept
    return most


@kernel
def has_better_parent(parent: Map, side: int, trees: int) -> bool:
    """A quick test on the drops of a chord, before its child is built.

    An edge that could be removed from the parent can be removed from the child too. The one
    exception, contracting an edge parallel to the chord, keeps too few trees to matter.
    """
    ours = parent.trees * parent.trees  # all counts here are multiplied by the parent's
    for edge in range(parent.edges - 1, -1, -1):  # the newest edges are the likeliest
        using = trees * trees_using(parent, side, edge) - parent.drop[edge] * parent.drop[edge]
        by_deletion = (trees * parent.trees - using > ours) & parent.removable[side] >> edge
        by_contraction = (using > ours) & parent.removable[1 - side] >> edge
        if by_deletion | by_contraction:
            return True
    return False


@kernel
def is_rightful_child(child: Map, side: int) -> bool:
    """Whether undoing the newest edge is the removal that defines this map's parent."""
    newest = child.edges - 1
    ours = trees_without(child, side, newest)
    our_flag = -1
    for edge in range(child.edges):
        for other_side in range(2):
            kept = trees_without(child, other_side, edge)
            if kept < ours or not child.removable[other_side] >> edge & 1:
                continue
            if kept > ours:
                return False
            if edge == newest and other_side == side:
                continue
            if our_flag < 0:
                our_flag = _first_flag(child, side, newest)
            for turn in range(4):
                if _compare(child, _flag(other_side, edge, turn), child, our_flag) < 0:
                    return False
    return True


@kernel
def repeats_sibling(parent: Map, chord: int, child: Map, spare: Map) -> bool:
    """Whether a symmetry of the parent has already produced this child. If not, it is noted."""
    for index in range(parent.child_count):
        if parent.child_trees[index] == child.trees:
            earlier = parent.children[index] + 0
            add_chord(parent, earlier, spare)
            ours = _flag(unpack_chord(chord)[0], parent.edges, 0)
            for turn in range(4):
                if not _compare(
                    child, ours, spare, _flag(unpack_chord(earlier)[0], parent.edges, turn)
                ):
                    return True
    parent.children[parent.child_count] = chord
    parent.child_trees[parent.child_count] = child.trees
    parent.child_count += 1
    return False


@inlined
def _flag(side: int, edge: int, turn: int) -> int:
    """A way to read a map: a side, and one of four turns (a dart of the edge, and a mirror)."""
    return side << 7 | (turn & 2) << 5 | 2 * edge | turn & 1


@kernel
def _first_flag(m: Map, side: int, edge: int) -> int:
    best = _flag(side, edge, 0)
    for turn in range(1, 4):
        if _compare(m, _flag(side, edge, turn), m, best) < 0:
            best = _flag(side, edge, turn)
    return best


@kernel
def _compare(a: Map, flag_a: int, b: Map, flag_b: int) -> int:
    """Order two readings by their codes; 0 means that an isomorphism takes one to the other.

    A reading numbers the darts as it meets them, and its code lists the number of each one's
    successor. Both are made in step, since they nearly always differ early.
    """
    for dart in range(DARTS):
        a.label[0, dart] = a.label[1, dart] = _UNLABELLED
    _number(a, 0, flag_a & 63, 0)
    _number(a, 1, flag_b & 63, 0)
    numbered = 2
    for position in range(2 * a.edges):
        next_a = _successor(a, flag_a, a.order[0, position])
        next_b = _successor(b, flag_b, a.order[1, position])
        if a.label[0, next_a] != a.label[1, next_b]:
            return -1 if a.label[0, next_a] < a.label[1, next_b] else 1
        if a.label[0, next_a] == _UNLABELLED:
            _number(a, 0, next_a, numbered)
            _number(a, 1, next_b, numbered)
            numbered += 2
    return 0


@inlined
def _successor(m: Map, flag: int, dart: int) -> int:
    side = flag >> 7 & 1
    successor: int = m.before[dart] ^ side if flag & 64 else m.after[dart ^ side]
    return successor & 63


@inlined
def _number(m: Map, reading: int, dart: int, number: int) -> None:
    m.label[reading, dart], m.label[reading, dart ^ 1] = number, number + 1
    m.order[reading, number], m.order[reading, number + 1] = dart, dart ^ 1

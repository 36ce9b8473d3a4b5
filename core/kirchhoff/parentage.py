"""Gives each map exactly one parent, so that a depth-first walk meets it once and stores nothing.

A map's parent is the 2-connected map, one edge smaller, with the most spanning trees. Ties go to
the edge from which the map reads first in a canonical order. Maps count as equal up to mirror
image and duality.
"""

from core.kirchhoff.compiling import inlined, kernel, trailing_zeros
from core.kirchhoff.currents import trees_using, trees_without
from core.kirchhoff.maps import Map, add_chord, following, preceding, unpack_chord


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
def is_worth_building(parent: Map, side: int, trees: int, next_floor: int) -> bool:
    """A quick test on the drops of a chord, which spares building most children.

    An edge that could be removed from the parent can be removed from the child too. The one
    exception, contracting an edge parallel to the chord, keeps too few trees to matter. So these
    removals can show that the child has a better parent, or, as in `most_child_trees`, that none
    of its own children will reach the next floor.
    """
    ours = by_deletion = parent.trees * parent.trees  # these counts are scaled by parent.trees
    by_contraction = 0
    for edge in range(parent.edges):
        using = trees * trees_using(parent, side, edge) - parent.drop[edge] * parent.drop[edge]
        without = trees * parent.trees - using
        by_deletion = max(by_deletion, without & -(parent.removable[side] >> edge & 1))
        by_contraction = max(by_contraction, using & -(parent.removable[1 - side] >> edge & 1))
    if max(by_deletion, by_contraction) > ours:
        return False
    return bool(by_contraction // parent.trees * next_floor <= trees * trees)


@kernel
def is_rightful_child(child: Map, side: int) -> bool:
    """Whether undoing the newest edge is the removal that defines this map's parent.

    Removing a twin of the newest edge, one that forms a ring of two with it, is the same removal.
    """
    newest = child.edges - 1
    kept = trees_without(child, side, newest)
    better = tied = 0  # a bit for each removal: 32·side + edge
    for edge in range(child.edges):
        for other_side in range(2):
            allowed = child.removable[other_side] >> edge & 1
            better |= allowed & (trees_without(child, other_side, edge) > kept)
            tied |= (allowed & (trees_without(child, other_side, edge) == kept)) << (
                32 * other_side + edge
            )
    ours = 1 << newest
    for dart in range(2 * newest, 2 * newest + 2):
        ours |= (following(child, side, dart) == preceding(child, side, dart)) << (
            following(child, side, dart) >> 1
        )
    ours <<= 32 * side
    if better or not tied & ~ours:
        return not better
    return _compare(child, _first_flag(child, ours), child, _first_flag(child, tied & ~ours)) <= 0


@kernel
def repeats_sibling(parent: Map, chord: int, child: Map, spare: Map) -> bool:
    """Whether another chord of the parent has already produced this child. If not, it is noted."""
    for index in range(parent.child_count):
        if parent.child_trees[index] == child.trees:
            earlier = parent.children[index] + 0
            add_chord(parent, earlier, spare)
            if _is_same_map(child, spare, unpack_chord(earlier)[0], parent.trees):
                return True
    parent.children[parent.child_count] = chord
    parent.child_trees[parent.child_count] = child.trees
    parent.child_count += 1
    return False


@kernel
def _is_same_map(m: Map, sibling: Map, sibling_side: int, parent_trees: int) -> bool:
    """An isomorphism would take the sibling's newest edge to one whose removal keeps as much."""
    theirs = _flag(sibling_side, m.edges - 1, 0)
    for edge in range(m.edges):
        for side in range(2):
            if trees_without(m, side, edge) == parent_trees:
                for turn in range(4):
                    if _compare(m, _flag(side, edge, turn), sibling, theirs) == 0:
                        return True
    return False


@inlined
def _flag(side: int, edge: int, turn: int) -> int:
    """A way to read a map: a side, and one of four turns (a dart of the edge, and a mirror)."""
    return side << 7 | (turn & 2) << 5 | 2 * edge | turn & 1


@kernel
def _first_flag(m: Map, removals: int) -> int:
    """The first reading that starts from any of a set of removals."""
    best = -1
    while removals:
        removal = trailing_zeros(removals)
        removals &= removals - 1
        for turn in range(4):
            flag = _flag(removal >> 5, removal & 31, turn)
            if best < 0 or _compare(m, flag, m, best) < 0:
                best = flag
    return best


@kernel
def _compare(a: Map, flag_a: int, b: Map, flag_b: int) -> int:
    """Order two readings by their codes; 0 means that an isomorphism takes one to the other.

    A reading numbers the darts as it meets them, and its code lists the number of each one's
    successor. Both are made in step, since they nearly always differ early.
    """
    seen_a = seen_b = numbered = position = 0  # a bit for each edge met
    dart_a, dart_b = flag_a & 63, flag_b & 63
    while True:
        label_a = a.label[0, dart_a] if seen_a >> (dart_a >> 1) & 1 else numbered
        label_b = a.label[1, dart_b] if seen_b >> (dart_b >> 1) & 1 else numbered
        if label_a != label_b or position == 2 * a.edges:
            return int(label_a - label_b)
        if label_a == numbered:
            _number(a, dart_a, dart_b, numbered)
            seen_a, seen_b = seen_a | 1 << (dart_a >> 1), seen_b | 1 << (dart_b >> 1)
            numbered += 2
        dart_a = _successor(a, flag_a, a.order[0, position] + 0)
        dart_b = _successor(b, flag_b, a.order[1, position] + 0)
        position += 1


@inlined
def _successor(m: Map, flag: int, dart: int) -> int:
    side = flag >> 7 & 1
    return preceding(m, side, dart) if flag & 64 else following(m, side, dart)


@inlined
def _number(m: Map, dart_a: int, dart_b: int, number: int) -> None:
    for end in range(2):
        m.label[0, dart_a ^ end] = m.label[1, dart_b ^ end] = number + end
        m.order[0, number + end], m.order[1, number + end] = dart_a ^ end, dart_b ^ end

"""The engine's mathematics in plain Python, sharing no code and no short cut with the kernels.

A map is a tuple of faces, each a tuple of darts; dart d ^ 1 is d reversed. Every generation is
built in full and thinned by a canonical code, and every count comes from a determinant.
"""

from fractions import Fraction
from itertools import combinations
from math import gcd, lcm

from core.tiling import Tiling, canonical

ROOT = ((0, 3), (1, 2))


def successors(faces):
    return {dart: face[(i + 1) % len(face)] for face in faces for i, dart in enumerate(face)}


def dual(faces):
    following, rings, seen = successors(faces), [], set()
    for dart in sorted(following):
        ring = []
        while dart not in seen:
            seen.add(dart)
            ring.append(dart)
            dart = following[dart ^ 1]
        if ring:
            rings.append(tuple(ring))
    return tuple(rings)


def code(faces):
    """The least breadth-first reading over every dart, the mirror image and the dual."""
    readings = []
    for side in (faces, dual(faces)):
        for following in (successors(side), successors([face[::-1] for face in side])):
            for start in following:
                order, number = [start], {start: 0}
                for dart in order:
                    for other in (following[dart], dart ^ 1):
                        if other not in number:
                            number[other] = len(order)
                            order.append(other)
                readings.append([(number[following[d]], number[d ^ 1]) for d in order])
    return tuple(min(readings))


def with_chord(faces, side, first, last):
    """The map with a new edge beside the path from one dart to another, in it or in its dual."""
    rings = dual(faces) if side else faces
    ring = next(ring for ring in rings if first in ring)
    turned = ring[ring.index(first) :] + ring[: ring.index(first)]
    end, new = turned.index(last) + 1, sum(map(len, rings))
    grown = (*(r for r in rings if r != ring), (*turned[:end], new + 1), (*turned[end:], new))
    return dual(grown) if side else grown


def children(faces):
    for side, rings in enumerate((faces, dual(faces))):
        for ring in rings:
            for start, end in combinations(range(len(ring)), 2):
                yield with_chord(faces, side, ring[start], ring[end - 1])


def generations(last):
    """For 3 to `last` edges, one map of each class."""
    maps = [ROOT]
    for edges in range(3, last + 1):
        maps = list({code(child): child for parent in maps for child in children(parent)}.values())
        yield edges, maps


def _ends(rings):
    ring_of = {dart: index for index, ring in enumerate(rings) for dart in ring}
    return [(ring_of[dart], ring_of[dart + 1]) for dart in range(0, len(ring_of), 2)]


def _solve(ends, source, sink):
    """The number of spanning trees, and the potentials of a unit current, by Gauss-Jordan."""
    size = max(map(max, ends)) + 1
    rows = [[Fraction(0)] * (size + 1) for _ in range(size)]
    for u, v in ends:
        for a, b in ((u, v), (v, u)):
            rows[a][a] += 1
            rows[a][b] -= 1
    rows[source][size] = Fraction(1)
    rows[sink] = [Fraction(column == sink) for column in range(size + 1)]
    trees = 1
    for pivot in range(size):
        trees *= rows[pivot][pivot]
        rows[pivot] = [entry / rows[pivot][pivot] for entry in rows[pivot]]
        for other in set(range(size)) - {pivot}:
            factor = rows[other][pivot]
            rows[other] = [a - factor * b for a, b in zip(rows[other], rows[pivot], strict=True)]
    return int(trees), [row[size] for row in rows]


def spanning_trees(faces):
    return _solve(_ends(faces), 0, 1)[0]


def squares(faces):
    """The squared squares that arise with any edge of resistance 1/2 as the battery."""
    vertical, horizontal = _ends(dual(faces)), _ends(faces)
    for battery in range(len(vertical)):
        y, x = (_solve(ends, *ends[battery])[1] for ends in (vertical, horizontal))
        if max(y) != Fraction(1, 2):
            continue
        tiles = [
            (min(y[u], y[v]), min(x[f], x[g]), abs(y[u] - y[v]))
            for edge, ((u, v), (f, g)) in enumerate(zip(vertical, horizontal, strict=True))
            if edge != battery and y[u] != y[v]
        ]
        scale = lcm(*(side.denominator for *_, side in tiles))
        scale = Fraction(scale, gcd(*(int(side * scale) for *_, side in tiles)))
        whole = [(row * scale + 1, column * scale + 1, side * scale) for row, column, side in tiles]
        yield canonical(Tiling.of_square(int(scale / 2), whole))

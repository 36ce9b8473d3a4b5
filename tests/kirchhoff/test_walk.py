"""The kernels against a plain Python reference and against published counts."""

import numpy as np
import pytest

from core.kirchhoff.counting import MAX_TILES, most_trees, tree_floors
from core.kirchhoff.maps import unpack_chord
from core.kirchhoff.shards import ROOT, ROOT_EDGES, Shard, carry_out, sides_in, tiling_of
from core.tiling import canonical, verify_solution
from tests.support import planar_maps

GO_ON = np.zeros(1, bool)
# 2-connected planar maps up to mirror image and duality, as plantri counts them from 5 edges up.
MAP_COUNTS = dict(enumerate([2, 3, 9, 18, 62, 198, 803, 3_378, 15_882, 77_185, 393_075], start=4))

pytestmark = pytest.mark.xdist_group("walk")


def unpruned(edges, **options):
    return carry_out(Shard(ROOT, ROOT_EDGES, (0,) * (edges + 1), **options), GO_ON)


def tilings(findings, tiles, sides):
    found = (canonical(tiling_of(square)) for square in findings.squares)
    return {tiling for tiling in found if len(tiling) == tiles and tiling.width in sides}


@pytest.fixture(scope="module")
def generations():
    return dict(planar_maps.generations(9))


def test_the_unpruned_walk_meets_every_map_once():
    maps = unpruned(15).maps
    assert {edges: maps[edges] for edges in MAP_COUNTS} == MAP_COUNTS


@pytest.mark.parametrize("edges", range(3, 10))
def test_tree_counts_equal_the_determinants_of_the_reference(generations, edges):
    ours = unpruned(edges, harvest=True).harvest["trees"]
    assert sorted(ours) == sorted(map(planar_maps.spanning_trees, generations[edges]))


@pytest.mark.parametrize("tiles", range(4, 9))
def test_the_squares_are_those_of_the_reference(generations, tiles):
    """The reference tries every edge as the battery, and assumes nothing about divisibility."""
    expected = {
        s for m in generations[tiles + 1] for s in planar_maps.squares(m) if len(s) == tiles
    }
    every_count = (1,)
    assert tilings(unpruned(tiles, sides=every_count), tiles, range(100)) == expected


@pytest.mark.parametrize("tiles", range(4, 14))
def test_pruning_loses_no_square(tiles):
    """Both walks reach a map by the same chords, so even the raw squares must be the same."""

    def of_side(findings, side):
        return sorted(map(bytes, findings.squares[sides_in(findings.squares) == side]))

    everything = unpruned(tiles, sides=(1,))
    for side in range(2, 42) if tiles < 13 else range(13, 42):
        pruned = carry_out(Shard(ROOT, ROOT_EDGES, tree_floors(side, tiles), (side,)), GO_ON)
        assert of_side(pruned, side) == of_side(everything, side)


def test_every_square_found_is_a_tiling_of_its_side():
    squares = unpruned(11, sides=(1,)).squares
    assert len(squares) > 512  # more than the first buffer holds
    for square, side in zip(squares, sides_in(squares), strict=True):
        tiling = tiling_of(square)
        verify_solution(tiling)
        assert tiling.width == side


def test_shards_together_find_what_one_walk_finds():
    floors = tree_floors(19, 13)
    whole = carry_out(Shard(ROOT, ROOT_EDGES, floors, (19,)), GO_ON)
    starts = carry_out(Shard(ROOT, ROOT_EDGES, floors[:10], harvest=True), GO_ON).harvest
    parts = [carry_out(part, GO_ON) for part in Shard(starts, 9, floors, (19,)).split(7)]
    assert np.array_equal(np.concatenate([part.squares for part in parts]), whole.squares)


def test_arithmetic_stays_exact_at_the_largest_size():
    """Follow the richest maps to the limit, where any overflow would show in the tree count."""
    assert most_trees(MAX_TILES + 1) < 2**31
    beam = ROOT
    for edges in range(ROOT_EDGES, MAX_TILES):
        findings = carry_out(Shard(beam, edges, (0,) * (edges + 2), harvest=True), GO_ON)
        beam = np.sort(findings.harvest, order="trees")[-20:]
    faces = planar_maps.ROOT
    for chord in beam[-1]["chords"][ROOT_EDGES:MAX_TILES].tolist():
        faces = planar_maps.with_chord(faces, *unpack_chord.py_func(chord))
    assert beam[-1]["trees"] == planar_maps.spanning_trees(faces) > 2**22


def test_an_abandoned_walk_returns_at_once():
    endless = Shard(ROOT, ROOT_EDGES, (0,) * MAX_TILES)
    assert carry_out(endless, np.ones(1, bool)).maps.sum() == 0

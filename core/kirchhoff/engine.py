"""Closes the gap for many sides at once, one number of tiles after another."""

from collections.abc import Sequence
from contextlib import closing

from core.kirchhoff import beam
from core.kirchhoff.counting import MAX_TILES
from core.kirchhoff.exhaustive import Exhaustive
from core.kirchhoff.goals import Goal, Listener, sides_of
from core.kirchhoff.shards import Squares, Workers, sides_in, tiling_of
from core.text import plural
from core.tiling import Tiling, canonical

_FIRST_WIDTH = 48
_WIDENING = 4
_WIDEST = _FIRST_WIDTH * _WIDENING**6
# A tiling from the beam saves a whole exhaustive search, but the beam may find none. So it is
# widened only while its next pass is this many times smaller than the search still to come.
_BEAM_THRIFT = 16
_GROWTH = 4  # roughly, of an exhaustive search with each further tile


class Engine:
    """An anytime search: the goals are true at every moment, so it may be cut off at any."""

    def __init__(self, goals: Sequence[Goal], workers: Workers, listener: Listener) -> None:
        self._goals = goals
        self._workers = workers
        self._listener = listener
        self._width = _FIRST_WIDTH
        self._beam_maps = self._last_search_maps = 0

    def prove(self) -> None:
        """Work until every goal is proved, or would need more than `MAX_TILES` ruled out."""
        if self._open_goals():
            self._run_beam()
        while (goals := self._open_goals()) and (tiles := min(g.bound for g in goals)) <= MAX_TILES:
            self._decide(tiles)

    def list_optimal_tilings(self) -> None:
        """Give each proved goal all its optimal tilings, up to symmetry."""
        proved = [goal for goal in self._goals if goal.proved and goal.bound <= MAX_TILES]
        for tiles in sorted({goal.bound for goal in proved}):
            self._list(tiles, [goal for goal in proved if goal.bound == tiles])

    def _open_goals(self) -> list[Goal]:
        return [goal for goal in self._goals if not goal.proved]

    def _decide(self, tiles: int) -> None:
        """For the goals that stand at this bound, find a tiling of so many tiles or rule it out."""

        def undecided() -> list[Goal]:
            return [goal for goal in self._open_goals() if goal.bound == tiles]

        self._widen_beam(self._last_search_maps * _GROWTH, tiles)
        if not undecided():
            return
        search = self._begin(tiles, undecided())
        while (goals := undecided()) and not search.complete:
            sides = sides_of(goals, tiles)
            with closing(search.next_round(sides)) as reports:
                for findings in reports:
                    self._report(search, goals, int(findings.maps.sum()))
                    self._take(findings.squares, tiles)
                    if len(findings.squares) and sides_of(undecided(), tiles)[:1] != sides[:1]:
                        break  # the floors rise
                else:
                    self._widen_beam(search.maps_to_come, tiles)
        self._last_search_maps = search.maps
        self._listener.log(goals, f"{tiles} tiles: impossible, after {plural(search.maps, 'map')}")
        for goal in goals:
            goal.bound, goal.searched = tiles + 1, None
            self._listener.changed(goal)

    def _list(self, tiles: int, goals: list[Goal]) -> None:
        search, sides = self._begin(tiles, goals), sides_of(goals, tiles)
        found: set[Tiling] = set()
        while not search.complete:
            for findings in search.next_round(sides):
                self._report(search, goals, int(findings.maps.sum()))
                squares = zip(findings.squares, sides_in(findings.squares).tolist(), strict=True)
                found |= {canonical(tiling_of(square)) for square, side in squares if side in sides}
        for goal in goals:
            ours = (t.scaled(goal.n // t.width) for t in found if goal.n % t.width == 0)
            goal.optimal_tilings = tuple(sorted(ours, key=lambda t: t.tiles, reverse=True))
            total = plural(len(goal.optimal_tilings), "tiling")
            self._listener.log([goal], f"{tiles} tiles: {total} up to symmetry")
            self._listener.changed(goal)

    def _begin(self, tiles: int, goals: list[Goal]) -> Exhaustive:
        smallest = sides_of(goals, tiles)[0]
        self._listener.log(goals, f"{tiles} tiles: searching, from {smallest**2:,} spanning trees")
        search = Exhaustive(tiles, smallest, self._workers)
        self._report(search, goals, search.maps)
        return search

    def _report(self, search: Exhaustive, goals: list[Goal], new_maps: int) -> None:
        for goal in goals:
            goal.maps, goal.searched = goal.maps + new_maps, search.progress
            self._listener.changed(goal)

    def _widen_beam(self, maps_to_come: int, tiles: int) -> None:
        """Widen it while that is cheap, or until the side that sets the floors is dealt with."""

        def smallest() -> tuple[int, ...]:
            return sides_of((g for g in self._open_goals() if g.bound == tiles), tiles)[:1]

        before = smallest()
        while (
            self._width < _WIDEST
            and self._beam_maps * _WIDENING * _BEAM_THRIFT < maps_to_come
            and smallest() == before
        ):
            self._width *= _WIDENING
            self._run_beam()

    def _run_beam(self) -> None:
        goals, self._beam_maps = self._open_goals(), 0
        self._listener.log(goals, f"Beam of {self._width:,} maps, with L steps")
        for layer in beam.layers(self._width, max(goal.n for goal in goals), self._workers):
            self._beam_maps += layer.maps
            hopeful = [goal for goal in goals if layer.tiles < len(goal.best)]
            for goal in hopeful:
                goal.maps += layer.maps
            for side in sorted({side for goal in hopeful for side in goal.divisors}):
                if tiling := layer.tiling_of_side(side):
                    self._offer(tiling, "the beam")
            if all(len(goal.best) <= layer.tiles + 1 for goal in goals):
                break

    def _take(self, squares: Squares, tiles: int) -> None:
        for square, side in zip(squares, sides_in(squares).tolist(), strict=True):
            if side > 1 and any(goal.would_gain(side, tiles) for goal in self._goals):
                self._offer(tiling_of(square), "the exhaustive search")

    def _offer(self, tiling: Tiling, finder: str) -> None:
        for goal in self._goals:
            if goal.would_gain(tiling.width, len(tiling)):
                goal.best = canonical(tiling.scaled(goal.n // tiling.width))
                self._listener.log([goal], f"{len(tiling)} tiles: found by {finder}")
                self._listener.changed(goal)

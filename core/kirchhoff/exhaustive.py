"""The complete search for squares of given sides with a given number of tiles."""

from collections import deque
from collections.abc import Generator
from contextlib import closing
from random import Random

import numpy as np

from core.kirchhoff.counting import tree_floors
from core.kirchhoff.shards import ROOT, ROOT_EDGES, Findings, Shard, Workers
from core.kirchhoff.walk import Records

# None of these depends on the number of workers, and so neither does any answer.
_ENOUGH_STARTS = 2_000
_STARTS_PER_SHARD = 4
_MOST_PIECES = 64
_FIRST_ROUND = 8
_ROUND_GROWTH = 8


def next_generation(shard: Shard, workers: Workers) -> Findings:
    """Carry out a shard that is one edge deep, in pieces large enough to be worth sending."""
    pieces = min(len(shard.starts) // 24, _MOST_PIECES)
    return Findings.joined(list(workers.map(shard.split(pieces))))


class Exhaustive:
    """Grows a frontier breadth first, and then searches below it shard by shard.

    The shards go out in rounds. Between rounds the caller may drop sides that it no longer
    needs, which raises the floors for what is left.
    """

    def __init__(self, tiles: int, smallest_side: int, workers: Workers) -> None:
        self.tiles = tiles
        self.maps = 0
        self._workers = workers
        self._edges, frontier = ROOT_EDGES, ROOT
        floors = tree_floors(smallest_side, tiles)
        while 0 < len(frontier) < _ENOUGH_STARTS and self._edges < tiles - 1:
            edges = self._edges + 1
            shard = Shard(frontier, self._edges, floors[: edges + 1], harvest=True)
            self._edges, frontier = edges, next_generation(shard, workers).harvest
            self.maps += len(frontier)
        # Each edge still to come multiplies the work by about three; the shards only double.
        wanted = 2 ** (tiles - self._edges)
        pieces = np.array_split(frontier, max(1, min(len(frontier) // _STARTS_PER_SHARD, wanted)))
        Random(0).shuffle(pieces)  # so that the first rounds are a fair sample of the whole
        self._waiting: deque[Records] = deque(pieces)
        self._total = len(pieces)
        self.maps_to_come = 0  # an estimate, from the last round

    @property
    def complete(self) -> bool:
        """Whether every shard has reported. Only then is anything ruled out."""
        return not self._waiting

    @property
    def progress(self) -> float:
        """The share of the shards that have reported."""
        return 1 - len(self._waiting) / self._total

    def next_round(self, sides: tuple[int, ...]) -> Generator[Findings]:
        """The findings of some more shards. One that is not yielded stays waiting."""
        floors = tree_floors(min(sides), self.tiles)
        size = max(_FIRST_ROUND, _ROUND_GROWTH * (self._total - len(self._waiting)))
        shards = [
            Shard(starts, self._edges, floors, sides) for starts in list(self._waiting)[:size]
        ]
        maps_before = self.maps
        with closing(self._workers.map(shards)) as reports:
            for reported, findings in enumerate(reports, start=1):
                self._waiting.popleft()
                self.maps += int(findings.maps.sum())
                self.maps_to_come = (self.maps - maps_before) * len(self._waiting) // reported
                yield findings

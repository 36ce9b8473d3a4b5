"""The complete search for squares of given sides with a given number of tiles."""

from collections import deque
from collections.abc import Generator, Iterator
from contextlib import closing
from itertools import islice
from random import Random

import numpy as np

from core.kirchhoff.counting import tree_floors
from core.kirchhoff.shards import ROOT, ROOT_EDGES, Findings, Shard, Workers
from core.kirchhoff.walk import Records

# None of these depends on the number of workers, and so neither does any answer.
_SPLIT_FURTHER = 256
_MOST_PIECES = 64
_FIRST_ROUND = 8
_ROUND_GROWTH = 8


def next_generation(shard: Shard, workers: Workers) -> Generator[Findings]:
    """Carry out a shard that is one edge deep, in pieces large enough to be worth sending."""
    return workers.map(shard.split(min(len(shard.starts) // 24, _MOST_PIECES)))


def richest_and_rest(generation: Records, how_many: int) -> tuple[Records, Records]:
    """The maps with the most trees, and the others. Relatives stay together, to share a past."""
    ranks = np.argsort(-generation["trees"], kind="stable")
    return generation[np.sort(ranks[:how_many])], generation[np.sort(ranks[how_many:])]


class Exhaustive:
    """Cuts the family tree into shards, and searches them in rounds.

    A few maps, those with the most trees, have nearly all the descendants. So each generation's
    richest maps are replaced by their children, and the others become shards. Between rounds the
    caller may drop sides that it no longer needs, which raises the floors for what is left.
    """

    def __init__(self, tiles: int, smallest_side: int, workers: Workers) -> None:
        self.tiles = tiles
        self.maps = 0
        self.maps_to_come = 0  # an estimate, from the last round
        self._workers = workers
        pieces = list(self._cut(tree_floors(smallest_side, tiles)))
        Random(0).shuffle(pieces)  # so that the first rounds are a fair sample of the whole
        self._waiting = deque(pieces)
        self._total = len(pieces)

    def _cut(self, floors: tuple[int, ...]) -> Iterator[tuple[Records, int]]:
        per_generation = 2 ** max(self.tiles - 16, 0)  # the work grows fourfold with each tile
        richest = ROOT
        for edges in range(ROOT_EDGES + 1, self.tiles):
            shard = Shard(richest, edges - 1, floors[: edges + 1], harvest=True)
            generation = np.concatenate(
                [part.harvest for part in next_generation(shard, self._workers)]
            )
            self.maps += len(generation)
            richest, rest = richest_and_rest(generation, _SPLIT_FURTHER)
            stride = min(per_generation, len(rest))
            yield from ((rest[first::stride], edges) for first in range(stride))
        yield richest, self.tiles - 1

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
            Shard(starts, edges, floors, sides) for starts, edges in islice(self._waiting, size)
        ]
        maps_before = self.maps
        with closing(self._workers.map(shards)) as reports:
            for reported, findings in enumerate(reports, start=1):
                self._waiting.popleft()
                self.maps += int(findings.maps.sum())
                self.maps_to_come = (self.maps - maps_before) * len(self._waiting) // reported
                yield findings

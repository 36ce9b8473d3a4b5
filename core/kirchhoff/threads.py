"""Shards on the threads of this process."""

from collections import deque
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Self

import numpy as np

from core.kirchhoff.shards import Findings, Shard, carry_out

_POLL_SECONDS = 0.05


class Threads:
    """The kernels release the GIL, so threads use every core.

    `checkpoint` is called often while waiting, and ends the search by raising.
    """

    def __init__(self, count: int, checkpoint: Callable[[], None] = lambda: None) -> None:
        self._pool = ThreadPoolExecutor(count, thread_name_prefix="kirchhoff")
        self._checkpoint = checkpoint

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.shutdown(cancel_futures=True)

    def map(self, shards: Sequence[Shard]) -> Generator[Findings]:
        abandon = np.zeros(1, np.bool_)  # set only once nothing more will be yielded
        futures = deque(self._pool.submit(carry_out, shard, abandon) for shard in shards)
        try:
            while futures:
                self._checkpoint()
                if futures[0].done() or wait([futures[0]], _POLL_SECONDS).done:
                    yield futures.popleft().result()  # and let go, since findings can be large
        finally:
            abandon[0] = True
            for future in futures:
                future.cancel()

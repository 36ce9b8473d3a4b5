"""Attends to a solver that releases the GIL but calls back too seldom."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

_SECONDS = 0.05


@contextmanager
def polling(action: Callable[[], None]) -> Iterator[None]:
    """Call `action` again and again on another thread, and a last time when the block ends."""
    done = threading.Event()

    def repeat() -> None:
        while not done.wait(_SECONDS):
            action()
        action()

    with ThreadPoolExecutor(1) as pool:
        repeating = pool.submit(repeat)
        try:
            yield
        finally:
            done.set()
        repeating.result()

"""What every benchmark uses. A benchmark module has a `run()` that yields `Figure`s."""

import time
from typing import NamedTuple


class Figure(NamedTuple):
    """A measured value with its target, and the raw measurements behind it."""

    name: str
    value: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None
    detail: str = ""

    @property
    def met(self):
        too_high = self.at_most is not None and self.value > self.at_most
        too_low = self.at_least is not None and self.value < self.at_least
        return not (too_high or too_low)

    def __str__(self):
        target = "".join(
            f" ({words} {limit:g}: {'met' if self.met else 'MISSED'})"
            for words, limit in (("at most", self.at_most), ("at least", self.at_least))
            if limit is not None
        )
        return f"{self.name}: {self.value:.3g}{self.unit}{target}  {self.detail}".rstrip()


def fastest(rounds, *timers):
    """Each timer's least time, taking turns. On a shared machine, noise only ever adds time."""
    times = [[timer() for timer in timers] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def seconds(action):
    """The wall time of an action."""
    start = time.perf_counter()
    action()
    return time.perf_counter() - start

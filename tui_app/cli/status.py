"""How the command ends."""

import os
from enum import IntEnum
from typing import TextIO


class Exit(IntEnum):
    """A time limit is a result, and so counts as done."""

    DONE = 0
    FAILED = 1
    BAD_INPUT = 2
    INTERRUPTED = 130


def abandon(stream: TextIO) -> None:
    """Give up on a stream that cannot be written. Python would fail on it again as it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())

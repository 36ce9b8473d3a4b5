"""The command's exit statuses."""

from enum import IntEnum


class Exit(IntEnum):
    """A time limit is a result, and so counts as done."""

    DONE = 0
    FAILED = 1
    BAD_INPUT = 2
    INTERRUPTED = 130

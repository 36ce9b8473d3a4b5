"""One writer for each session file. The lock is advisory, and ends with its process."""

import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import IO

_ATTEMPTS = 5


def claim(file: IO[bytes]) -> bool:
    """Lock a file for writing until it is closed. False if another process is writing to it."""
    for _ in range(_ATTEMPTS):
        if _try_lock(file, exclusive=True):
            return True
        time.sleep(0.01)  # `is_being_written` holds the lock for an instant
    return False


def is_being_written(path: Path) -> bool:
    """Whether some process is recording into the file now."""
    with suppress(OSError):
        if path.is_file():  # a pipe can be opened only once
            with path.open("rb") as file:
                return not _try_lock(file, exclusive=False)
    return False


def _try_lock(file: IO[bytes], exclusive: bool) -> bool:
    if sys.platform != "win32":  # Windows has only mandatory locks, which would bar readers
        import fcntl

        try:
            fcntl.flock(file, (fcntl.LOCK_EX if exclusive else fcntl.LOCK_SH) | fcntl.LOCK_NB)
        except OSError as error:  # any other error is a file system without locks
            return not isinstance(error, BlockingIOError)
    return True

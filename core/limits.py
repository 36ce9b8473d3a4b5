"""Limits on input, all far above real use. They turn a typing slip into a prompt refusal."""

from core.errors import InputError

MAX_SIDE = 10**9
MAX_THREADS = 1024
MAX_SEED = 2_000_000_000  # the smallest of the solvers' own limits
MAX_TIME_LIMIT = 10**9


def check_side(n: int) -> None:
    """Raise `InputError` unless an N×N square can be tiled and is within our limit."""
    if isinstance(n, bool) or not isinstance(n, int):
        raise InputError(f"N must be a whole number, not {n!r}.")
    if n < 2:
        raise InputError(f"N must be at least 2, not {n}: no smaller square fits otherwise.")
    if n > MAX_SIDE:
        raise InputError(f"N must be at most {MAX_SIDE:,}.")

"""Reads the short lists and settings that people type, in the app or on the command line."""

from collections.abc import Iterable

from core.errors import InputError


def names(text: str) -> list[str]:
    """`ec, CD` as `["ec", "cd"]`."""
    return list(dict.fromkeys(text.lower().replace(",", " ").split()))


def params(assignments: Iterable[str]) -> dict[str, str]:
    """Solver parameters, each written `NAME=VALUE`."""
    found = {}
    for assignment in assignments:
        name, _, value = (part.strip() for part in assignment.partition("="))
        if not (name and value):
            raise InputError(f"Write a solver parameter as NAME=VALUE, not {assignment!r}.")
        found[name] = value
    return found

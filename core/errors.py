"""Failures that we expect. Each message is a sentence with the cause and, if any, the remedy."""


class SqtileError(Exception):
    """An expected failure, to be shown as its message and never as a traceback."""


class InputError(SqtileError, ValueError):
    """A request or a file that cannot be understood."""


class RefusedError(SqtileError):
    """A sound request that a licence, a missing package or this machine's memory rules out."""


class SolverError(SqtileError):
    """A solver rejected a parameter or broke down."""


class InvalidTilingError(SqtileError):
    """Tiles that do not cover their rectangle exactly once."""


def missing_extra(what: str, extra: str) -> RefusedError:
    """The refusal of something whose packages are optional, and not installed."""
    return RefusedError(
        f'{what} needs the `{extra}` extra. In sqtile\'s folder, run: pip install ".[{extra}]"'
    )

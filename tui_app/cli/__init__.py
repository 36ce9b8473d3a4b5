"""The `sqtile` command: expected failures become a sentence and an exit status."""

import sys
from collections.abc import Sequence
from io import TextIOWrapper

from core.errors import InputError, SqtileError
from core.files import AlreadyExistsError
from core.text import printable
from tui_app.cli.status import Exit, abandon
from tui_app.opening import open_app


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line and return its exit status."""
    if isinstance(sys.stdout, TextIOWrapper):  # a code page may lack a name's letters
        sys.stdout.reconfigure(errors="replace")
    try:
        status = _carry_out(sys.argv[1:] if arguments is None else arguments)
        sys.stdout.flush()
    except AlreadyExistsError as error:
        return _complain(f"{error} --force replaces it.", Exit.BAD_INPUT)
    except SqtileError as error:
        return _complain(
            str(error), Exit.BAD_INPUT if isinstance(error, InputError) else Exit.FAILED
        )
    except KeyboardInterrupt:
        return Exit.INTERRUPTED
    except OSError as error:  # a full disk behind standard output, or `sqtile sessions | head`
        abandon(sys.stdout)
        return Exit.FAILED if isinstance(error, BrokenPipeError) else _complain(f"{error}.")
    return int(status or Exit.DONE)


def _carry_out(arguments: Sequence[str]) -> int | None:
    if not arguments:  # nothing to parse, so the first paint need not wait for the parser
        return open_app()
    from tui_app.cli.commands import dispatch

    return dispatch(arguments)


def _complain(message: str, status: Exit = Exit.FAILED) -> Exit:
    print(f"sqtile: {printable(message)}", file=sys.stderr)
    return status

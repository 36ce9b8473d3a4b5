"""The `sqtile` command. A subcommand's module is imported only when it is used."""

import os
import sys
from collections.abc import Sequence

from cyclopts import App, CycloptsError, Parameter

from core.errors import InputError, SqtileError
from core.text import printable
from core.version import __version__
from tui_app.cli.launch import launch
from tui_app.cli.status import Exit

_COMMANDS = (
    ("solve", "solving", "Solve one formulation on one solver."),
    ("compare", "solving", "Race formulations and solvers side by side."),
    ("prove", "prove", "Prove optima with the exact engine."),
    ("size", "models", "Count a model's rows, columns and nonzeros without building it."),
    ("export", "models", "Write a model as an MPS or LP file."),
    ("show", "show", "Verify and draw the tilings of a session."),
    ("replay", "launch", "Play a saved session back."),
    ("sessions", "listings", "List the saved sessions."),
    ("solvers", "listings", "Check which solvers are installed and usable."),
    ("desktop", "desktop", "Open the app in a window of its own."),
)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line and return its exit status."""
    try:
        arguments = sys.argv[1:] if arguments is None else arguments
        _check_command(arguments)
        status = _application()(arguments)
        sys.stdout.flush()
    except CycloptsError as error:
        return _complain(f"{error} See `sqtile --help`.", Exit.BAD_INPUT)
    except SqtileError as error:
        return _complain(
            str(error), Exit.BAD_INPUT if isinstance(error, InputError) else Exit.FAILED
        )
    except KeyboardInterrupt:
        return Exit.INTERRUPTED
    except BrokenPipeError:  # as in `sqtile sessions | head`; Python would try to flush again
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return Exit.FAILED
    return int(status or Exit.DONE)


def _check_command(arguments: Sequence[str]) -> None:
    """A mistyped command would otherwise be taken for the N of `sqtile N`."""
    names = [name for name, *_ in _COMMANDS]
    if arguments and arguments[0][:1].isalpha() and arguments[0] not in names:
        raise InputError(f"There is no command {arguments[0]!r}. Choose from {', '.join(names)}.")


def _application() -> App:
    app = App(
        name="sqtile",
        help="Cover an N×N square with the fewest smaller squares. With no command, open the app.",
        version=f"sqtile {__version__}",
        default_parameter=Parameter(negative=()),
        help_format="plaintext",
        print_error=False,
        exit_on_error=False,
        suppress_keyboard_interrupt=False,
        result_action="return_value",
    )
    app.default(launch)
    for order, (name, module, summary) in enumerate(_COMMANDS):
        app.command(f"tui_app.cli.{module}:{name}", name=name, help=summary, sort_key=order)
    return app


def _complain(message: str, status: Exit) -> Exit:
    print(f"sqtile: {printable(message)}", file=sys.stderr)
    return status

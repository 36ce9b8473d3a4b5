"""Opens the app in this terminal. The imports wait, since the first paint waits for them."""

import gc
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from core.errors import InputError

if TYPE_CHECKING:
    from tui_app.app import SqtileApp

# Textual makes so many objects that, at Python's default of 700, collecting them takes a seventh
# of the start-up, and the full collections that follow are felt between keys.
_YOUNG_OBJECTS = 50_000


def in_terminal() -> bool:
    """Whether a person is at both ends."""
    return sys.stdin.isatty() and sys.stdout.isatty()


def open_app(session_dir: Path | None = None, **options: Any) -> int:
    """Run the app with these keyword arguments, and return its exit status."""
    if not in_terminal():
        raise InputError("The app needs a terminal. For scripts, see `sqtile --help`.")
    app = prepare_app(session_dir, **options)
    app.run()
    return app.return_code or 0


def prepare_app(session_dir: Path | None = None, **options: Any) -> "SqtileApp":
    """The app, for a process that will do nothing else."""
    gc.set_threshold(_YOUNG_OBJECTS)
    from tui_app.app import SqtileApp
    from tui_app.resources import library_at

    gc.freeze()  # what has been imported is never garbage, so no collection need look at it
    return SqtileApp(library_at(session_dir), **options)

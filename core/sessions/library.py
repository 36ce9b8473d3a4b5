"""The folder in which sessions are kept."""

import os
import secrets
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from core.errors import InputError
from core.sessions.format import SUFFIX
from core.sessions.reader import open_session
from core.sessions.session import Session

FOLDER_VARIABLE = "SQTILE_SESSION_DIR"


@dataclass(frozen=True)
class Listing:
    """A file of the library: its session without the logs, or why it does not open."""

    path: Path
    session: Session | None
    problem: str | None = None


class Library:
    """The sessions in `folder`, else in `SQTILE_SESSION_DIR`, else in the user's data folder."""

    def __init__(self, folder: Path | None = None) -> None:
        from platformdirs import user_data_path

        chosen = folder or os.environ.get(FOLDER_VARIABLE)
        default = user_data_path("sqtile", appauthor=False) / "sessions"
        self.folder = Path(chosen or default).expanduser()

    def new_path(self, label: str) -> Path:
        """A name that sorts by time and that no other instance of sqtile will pick."""
        return (
            self.folder / f"{datetime.now():%Y%m%d-%H%M%S}-{label}-{secrets.token_hex(3)}{SUFFIX}"
        )

    def paths(self) -> list[Path]:
        """The session files, the most recently written first."""
        return sorted(self.folder.glob(f"*{SUFFIX}"), key=_modified, reverse=True)

    def listings(self) -> list[Listing]:
        """Every file of the library, whether or not it opens."""
        return [_listing(path) for path in self.paths()]

    def find(self, name: str | Path) -> Path:
        """A path as given if it exists; otherwise the library's file of that name."""
        for path in (Path(name), self.folder / name, self.folder / f"{name}{SUFFIX}"):
            if os.path.exists(path):  # noqa: PTH110 (Path.exists raises on an overlong name)
                return path
        raise InputError(f"There is no session {name}. `sqtile sessions` lists the saved ones.")


def _modified(path: Path) -> float:
    try:
        return path.stat().st_mtime
    except OSError:  # deleted a moment ago, or a dangling link
        return 0.0


def _listing(path: Path) -> Listing:
    try:
        return Listing(path, open_session(path, logs=False))
    except InputError as error:
        return Listing(path, None, str(error))

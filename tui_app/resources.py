"""Files that ship with sqtile. A wheel has them inside this package, and a checkout beside it."""

from pathlib import Path

from core.sessions.library import Library

_PACKAGE = Path(__file__).parent
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent

DESKTOP_ASSETS = _ROOT / "assets" / "desktop"


def library_at(folder: Path | None) -> Library:
    """The user's sessions, together with the examples."""
    return Library(folder, examples=_ROOT / "sessions")

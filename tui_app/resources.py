"""Files that ship with sqtile. A wheel has them inside this package, and a checkout beside it."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent

EXAMPLE_SESSIONS = _ROOT / "sessions"
DESKTOP_ASSETS = _ROOT / "assets" / "desktop"

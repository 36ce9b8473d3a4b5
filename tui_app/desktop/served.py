"""The app's own process. It speaks textual-serve's protocol on standard input and output."""

import json
import sys
from contextlib import suppress
from pathlib import Path

from textual.drivers.web_driver import WebDriver

from tui_app.opening import prepare_app

_ALTERNATE_SCREEN_WITHOUT_CURSOR = "\x1b[?1049h\x1b[?25l"


class _WindowDriver(WebDriver):
    """Outlives a reload of the page, and does not outlive the server."""

    def on_meta(self, packet_type: str, payload: dict[str, object]) -> None:
        if packet_type == "reloaded":
            self._app.call_later(self._draw_afresh)
        else:
            super().on_meta(packet_type, payload)

    def run_input_thread(self) -> None:
        super().run_input_thread()
        if not self.exit_event.is_set():  # the input ended first, so the server was killed
            self._app.call_later(self._app.exit)

    # With the server gone, a failed write must not keep the runs from being recorded.
    def write(self, data: str) -> None:
        with suppress(BrokenPipeError):
            super().write(data)

    def write_meta(self, data: dict[str, object]) -> None:
        with suppress(BrokenPipeError):
            super().write_meta(data)

    def _draw_afresh(self) -> None:
        self.write(_ALTERNATE_SCREEN_WITHOUT_CURSOR)
        self._enable_mouse_support()
        self._enable_bracketed_paste()
        self._app.refresh()


def _run(n: int | None, ascii_only: bool, session_dir: str | None) -> int:
    app = prepare_app(Path(session_dir) if session_dir else None, n=n, ascii_only=ascii_only)
    app.driver_class = _WindowDriver
    app.run()
    return app.return_code or 0


if __name__ == "__main__":
    sys.exit(_run(**json.loads(sys.argv[1])))

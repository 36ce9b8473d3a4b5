"""Redraws the pictures in this folder from the real app: `make screenshots`."""

import asyncio
import re
from pathlib import Path

from core.sessions.library import Library
from core.sessions.reader import open_session
from core.sessions.replay import Replay
from tui_app.app import SqtileApp

ASSETS = Path(__file__).parent
SESSIONS = ASSETS.parent / "sessions"


async def main():
    replay = Replay(open_session(SESSIONS / "four-formulations-n13.jsonl"))
    replay.playing = False
    replay.seek_fraction(1)
    app = SqtileApp(Library(SESSIONS), replay=replay)
    async with app.run_test(size=(160, 48)) as pilot:
        await pilot.pause(2)
        picture = re.sub(r"@font-face \{.*?\}", "", app.export_screenshot(), flags=re.DOTALL)
    (ASSETS / "solve.svg").write_text(picture)


asyncio.run(main())

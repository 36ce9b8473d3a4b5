"""The Sessions screen: the library of saved sessions."""

from rich.text import Text
from textual.app import ComposeResult
from textual.widgets import OptionList

from core.sessions.library import Listing
from tui_app.looks import outcome_of
from tui_app.screens.base import TabScreen


class SessionsScreen(TabScreen):
    """Enter replays the highlighted session."""

    TAB = "sessions"
    AUTO_FOCUS = "OptionList"

    def compose_body(self) -> ComposeResult:
        yield OptionList()

    def on_screen_resume(self) -> None:
        self._listings = self.stage.library.listings()
        options = self.query_one(OptionList).set_options(map(_prompt, self._listings))
        options.highlighted = 0

    def on_option_list_option_selected(self, message: OptionList.OptionSelected) -> None:
        self.sqtile.replay_file(self._listings[message.option_index].path)


def _prompt(listing: Listing) -> Text:
    session = listing.session
    return Text(
        f"{session.title}: {outcome_of(session.runs)}" if session else listing.problem or ""
    )

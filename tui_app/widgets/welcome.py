"""What a newcomer sees before the first run."""

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Horizontal, VerticalScroll

from core.formulations import FORMULATIONS, THE_FOUR
from tui_app.looks import colour_of
from tui_app.widgets.plain import PlainText

PROBLEM = (
    "Cover an N×N square with the fewest smaller squares, all with whole sides. "
    "An even N needs four. A prime N is hard."
)


class Welcome(VerticalScroll, can_focus=False):
    """The problem, the four formulations and the key that starts them."""

    def compose(self) -> ComposeResult:
        yield PlainText(Text.assemble(("Minimum square tiling. ", "bold"), PROBLEM))
        for formulation in map(FORMULATIONS.__getitem__, THE_FOUR):
            with Horizontal():
                title = Text(formulation.title, f"bold {colour_of(formulation.name)}")
                yield PlainText(title, classes="term")
                yield PlainText(formulation.summary, classes="meaning")
        yield PlainText(
            Text.assemble(
                "Press ",
                (" r ", "bold reverse"),
                " to race them, or ",
                (" ? ", "bold reverse"),
                " for help.",
            ),
            id="invitation",
        )

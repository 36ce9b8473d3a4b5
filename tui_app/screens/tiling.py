"""The Tiling screen: one tiling at a time, and the paper's figures drawn from it."""

from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical

from core import parsing
from core.runs.spec import exact_specs
from core.runs.state import RunState
from core.text import plural, printable
from core.tiling import SYMMETRIES
from tui_app.looks import colour_of, status_text
from tui_app.screens.base import TabScreen
from tui_app.screens.dialogs import Prompt
from tui_app.screens.export import ask_to_export
from tui_app.screens.replay_keys import ReplayKeys
from tui_app.widgets.plain import ActionButton, PlainText
from tui_app.widgets.replay_bar import ReplayBar
from tui_app.widgets.tiling.canvas import Canvas
from tui_app.widgets.tiling.figure import Figure
from tui_app.widgets.tiling.gallery import Gallery
from tui_app.widgets.tiling.images import Images
from tui_app.widgets.tiling.listing import ENGINE_SECONDS, Listing
from tui_app.widgets.tiling.placements import Placements
from tui_app.widgets.tiling.prefix_sum import PrefixSteps
from tui_app.widgets.tiling.run_source import RunSource
from tui_app.widgets.tiling.signed_corners import SignedCorners
from tui_app.widgets.tiling.toolbar import Toolbar

_FIGURES = (Placements, SignedCorners, PrefixSteps, Images)
_DIRECTIONS = {"up": (-1, 0), "down": (1, 0), "left": (0, -1), "right": (0, 1)}
_NEED_A_TILING = {"move", "pan", "zoom", "next_tile", "next_figure", "step", "export"}
_GIVE_WAY_SECONDS = 0.2
_NO_RUN = (
    "No run is on show. Here you can explore a run's tilings tile by tile, see how the paper's "
    "formulations describe them, and export them.\n\n"
    "Start runs on Solve (1), replay a session from Sessions (5), or let the exact engine find "
    "the fewest tiles for an N."
)


def _quiet(key: str, action: str, description: str, tooltip: str) -> Binding:
    """A key that a button stands for, or that the footer has no room for."""
    return Binding(key, action, description, show=False, tooltip=tooltip)


def _title(run: RunState) -> Text:
    name = Text(printable(f"N={run.spec.n} {run.spec.title}"))
    name.stylize(f"bold {colour_of(run.spec.formulation)}")
    return name if run.proved else name + f", {status_text(run)}"


class TilingScreen(TabScreen, ReplayKeys):
    """Fills a gallery from the selected run, and draws whatever the gallery holds."""

    TAB = "tiling"
    CSS_PATH = "../styles/tiling.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f", "next_figure(1)", "Figure", tooltip="Show the next figure"),
        _quiet("F", "next_figure(-1)", "Previous figure", "Show the figure before"),
        Binding("z", "zoom(1)", "Zoom", tooltip="Zoom in; Shift and arrows, or dragging, pan"),
        _quiet("Z", "zoom(-1)", "Zoom out", "Zoom out of the drawing"),
        Binding("o", "toggle_optimal", "All", tooltip="Show all optimal tilings, or go back"),
        Binding("e", "export(False)", "Export", tooltip="Write the drawn tiling to a file"),
        _quiet("E", "export(True)", "Export all", "Write every tiling of the list to one file"),
        _quiet("right_square_bracket", "step(1)", "Next tiling", "Show the list's next tiling"),
        _quiet("left_square_bracket", "step(-1)", "Previous tiling", "Show the tiling before"),
        _quiet("r", "next_run(1)", "Next run", "Show the next run"),
        _quiet("R", "next_run(-1)", "Previous run", "Show the run before"),
        _quiet("n", "next_tile(1)", "Next tile", "Go to the next tile of the table"),
        _quiet("N", "next_tile(-1)", "Previous tile", "Go to the tile before in the table"),
        _quiet("p", "prove", "Prove", "Have the exact engine find the fewest tiles for an N"),
        *(
            _quiet(key, f"move{step}", key.capitalize(), f"Move the cursor {key}")
            for key, step in _DIRECTIONS.items()
        ),
        *(
            _quiet(f"shift+{key}", f"pan{step}", f"Pan {key}", f"Pan the zoomed drawing {key}")
            for key, step in _DIRECTIONS.items()
        ),
    ]

    def __init__(self) -> None:
        super().__init__()
        self.gallery = Gallery()
        self.figures: list[Figure] = [kind(self.gallery) for kind in _FIGURES]
        self.figure = self.figures[0]
        self.toolbar = Toolbar([figure.TITLE for figure in self.figures])
        self.replay_bar = ReplayBar()
        self.canvas = Canvas()
        self.source = RunSource(self.gallery)
        self._drawn: object = None
        self._mode: object = None

    def compose_body(self) -> ComposeResult:
        yield self.replay_bar
        yield self.toolbar
        yield Horizontal(self.canvas, *self.figures, id="exhibit")
        with Vertical(id="no-run"):
            yield PlainText(_NO_RUN, classes="lesson")
            yield ActionButton("p Prove an N", "screen.prove", id="prove", classes="-primary")

    def on_mount(self) -> None:
        self.set_interval(_GIVE_WAY_SECONDS, self._give_way)  # also while another tab is on show
        self.draw()

    def on_unmount(self) -> None:
        self.source.show_incumbents()

    def draw(self) -> None:
        super().draw()
        if self.stage.replay:
            self.replay_bar.show(self.stage.replay)
        view = self.stage.selected_view
        self.source.follow(self.stage.session, view)
        if view:
            self.toolbar.show_source(_title(view.state))
        self._show_mode()
        self._draw_gallery()

    def _draw_gallery(self) -> None:
        gallery = self.gallery
        self.toolbar.show_place(self._caption(), self.canvas.zoom)
        drawn = (gallery.tiling, gallery.symmetry, gallery.cursor, self.figure)
        if drawn != self._drawn and self.figure.is_mounted:
            self._drawn = drawn
            self.canvas.show(gallery.tiling, "This run has no tiling yet.")
            self.canvas.cursor = gallery.cursor
            self.canvas.signed = isinstance(self.figure, SignedCorners | PrefixSteps)
            self.figure.draw()

    def _caption(self) -> str:
        gallery = self.gallery
        if self.source.is_listing:
            return "listing… o cancels"
        if gallery.exhibit is None:
            return ""
        tiling, caption = gallery.exhibit
        image = "" if gallery.symmetry == SYMMETRIES[0] else f", {gallery.symmetry.name}"
        place = f"{gallery.position + 1:,}/{len(gallery.exhibits):,}"
        return f"{place}: {plural(len(tiling), 'tile')}{image}, {printable(caption)}"

    def _show_mode(self) -> None:
        stage, has_tiling = self.stage, self.gallery.tiling is not None
        classes = {"-has-runs": bool(stage.views), "-replaying": stage.replay is not None}
        optimal = self.source.optimal_for is not None
        mode = (classes, has_tiling, self.figure, optimal)
        if mode != self._mode:
            self._mode = mode
            self.update_classes(classes)
            self.set_class(has_tiling and isinstance(self.figure, PrefixSteps | Images), "-broad")
            for figure in self.figures:
                figure.display = has_tiling and figure is self.figure
            self.toolbar.show_mode(self.figures.index(self.figure), optimal)
            self.refresh_bindings()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        if action in _NEED_A_TILING:
            return self.gallery.tiling is not None
        if action in ("toggle_optimal", "next_run"):
            return bool(self.stage.views)
        return super().check_action(action, parameters)

    def action_show_figure(self, position: int) -> None:
        self.figure = self.figures[position % len(self.figures)]
        self.draw()

    def action_next_figure(self, step: int) -> None:
        self.action_show_figure(self.figures.index(self.figure) + step)

    def action_move(self, down: int, right: int) -> None:
        self.figure.move(down, right)
        self.draw()

    def action_next_tile(self, step: int) -> None:
        if self.gallery.tiling:
            self.gallery.cursor = (self.gallery.cursor + step) % len(self.gallery.tiling)
            self.draw()

    def action_zoom(self, steps: int) -> None:
        self.canvas.change_zoom(steps)
        self.draw()

    def action_pan(self, down: int, right: int) -> None:
        self.canvas.pan(down, right)

    def action_step(self, steps: int) -> None:
        self.gallery.step(steps)
        self.draw()

    def action_next_run(self, step: int) -> None:
        self.stage.selected = (self.stage.selected + step) % len(self.stage.views)
        self.draw()

    def action_export(self, every: bool) -> None:
        if drawn := self.gallery.tiling:
            ask_to_export(self.app, [e.tiling for e in self.gallery.exhibits] if every else drawn)

    def action_prove(self) -> None:
        def prove(sizes: str) -> None:
            specs = exact_specs(parsing.integers(sizes, "N"), time_limit=ENGINE_SECONDS)
            self.sqtile.launch(specs)

        if self._engine_is_free():
            question = "Find the fewest tiles for an N×N square, and prove it."
            self.app.push_screen(Prompt(question, {"N": "67"}, "Prove", prove))

    def action_toggle_optimal(self) -> None:
        view = self.stage.selected_view
        if view is None or self.source.optimal_for:
            self.source.show_incumbents()
        elif self.source.known_optimal(view):
            self.source.optimal_for = view.state.spec.n
        elif self._engine_is_free():
            listing = Listing(view.state.spec.n, self.sqtile.complain)
            self.source.await_optimal(listing)
            self.run_worker(listing.work, group="listing", thread=True)
        self.draw()

    def on_tiling_view_tile_clicked(self, message: Canvas.TileClicked) -> None:
        if self.gallery.tiling and message.index < len(self.gallery.tiling):
            self.gallery.cursor = message.index
            self.draw()

    def on_figure_changed(self) -> None:
        self.draw()

    def _engine_is_free(self) -> bool:
        if solving := self.stage.solving:
            self.notify("Runs are in progress, and the engine would slow them. Try afterwards.")
        return not solving

    def _give_way(self) -> None:
        """A listing must not take CPU time from runs that are being timed."""
        if self.source.is_listing and self.stage.solving:
            self.source.show_incumbents()

"""What the figures beside the drawing have in common."""

from textual.containers import Vertical
from textual.message import Message

from core.tiling.adjacency import neighbour
from tui_app.widgets.tiling.gallery import Gallery


class Figure(Vertical):
    """One way to look at the gallery's tiling. The arrow keys go to the figure on show."""

    TITLE = ""

    class Changed(Message):
        """The user acted on the gallery through the figure."""

    def __init__(self, gallery: Gallery) -> None:
        super().__init__()
        self.gallery = gallery

    def draw(self) -> None:
        """Bring the figure up to date with the gallery."""
        raise NotImplementedError

    def move(self, down: int, right: int) -> None:
        """Answer an arrow key: unless the figure has a use for it, by moving the tile cursor."""
        if tiling := self.gallery.tiling:
            self.gallery.cursor = neighbour(tiling, self.gallery.cursor, down, right)

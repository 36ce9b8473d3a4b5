"""The panes of the runs, in the arrangement that the terminal has room for."""

from collections.abc import Callable, Sequence

from textual.containers import Grid

from core.analysis import measures
from core.sessions.history import RunView
from tui_app.widgets.run_pane import RunPane

_NARROWEST_COLUMN = 31
_LOWEST_COLUMN = 22
_SMALLEST_QUADRANT = (48, 11)
_MOST_COLUMNS = 6


def arrangement(runs: int, width: int, height: int) -> tuple[int, int]:
    """Columns and rows of panes: side by side, two by two, or the selected one alone."""
    side_by_side = min(runs, width // _NARROWEST_COLUMN, _MOST_COLUMNS)
    if side_by_side >= min(runs, 4) and height >= _LOWEST_COLUMN:
        return max(1, side_by_side if runs <= side_by_side else 4), 1
    columns, rows = (
        room // need for room, need in zip((width, height), _SMALLEST_QUADRANT, strict=True)
    )
    if runs > 1 and columns >= 2:
        return 2, 2 if rows >= 2 and runs > 2 else 1
    return 1, 1


class RunGrid(Grid):
    """When there are more runs than panes, it shows the page that holds the selected run."""

    def __init__(self) -> None:
        super().__init__()
        self._panes: list[RunPane] = []
        self._arrangement = (0, 0)

    @property
    def panes(self) -> list[RunPane]:
        """The panes in use."""
        return [pane for pane in self._panes if pane.display]

    def show(
        self,
        views: Sequence[RunView],
        names: Sequence[str],
        selected: int,
        is_stopping: Callable[[RunView], bool],
    ) -> None:
        """Draw the runs."""
        page = self._arrange(len(views))
        runs = [view.state for view in views]
        times = measures.cells(measures.TIME, runs, [None] * len(runs))
        first = selected - selected % page
        for position, pane in enumerate(self._panes, start=first):
            pane.display = position < min(first + page, len(views))
            if pane.display:
                view, name = views[position], names[position]
                fastest = times[position].best
                pane.show(view, position, name, position == selected, fastest, is_stopping(view))

    def _arrange(self, runs: int) -> int:
        columns, rows = wanted = arrangement(runs, *self.size)
        if wanted != self._arrangement:
            self._arrangement = wanted
            self.styles.grid_size_columns, self.styles.grid_size_rows = wanted
            added = [RunPane() for _ in range(columns * rows - len(self._panes))]
            self._panes += added
            self.mount_all(added)
        return columns * rows

"""The keys of the Tiling screen."""

from textual.binding import Binding, BindingType

_DIRECTIONS = {"up": (-1, 0), "down": (1, 0), "left": (0, -1), "right": (0, 1)}


def _quiet(key: str, action: str, description: str, tooltip: str) -> Binding:
    """A key that a button stands for, or that the footer has no room for."""
    return Binding(key, action, description, show=False, tooltip=tooltip)


TILING_KEYS: list[BindingType] = [
    Binding("f", "next_figure(1)", "Figure", tooltip="Show the next figure"),
    _quiet("F", "next_figure(-1)", "Previous figure", "Show the figure before"),
    Binding("z", "zoom(1)", "Zoom", tooltip="Zoom in; Shift and arrows, or dragging, pan"),
    _quiet("Z", "zoom(-1)", "Zoom out", "Zoom out of the drawing"),
    Binding("o", "toggle_optimal", "All", tooltip="Show all optimal tilings, or go back"),
    Binding("l", "open", "Load", tooltip="Load a tiling file, a solution file or a typed code"),
    Binding("escape", "close", "Runs", tooltip="Close the file, and go back to the runs"),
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

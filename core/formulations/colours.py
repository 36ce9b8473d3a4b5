"""The colour that a formulation keeps in every screen, table and figure."""

# Mid-tones, legible on dark and on light backgrounds.
_COLOURS = {
    "ec": "#d9822b",
    "cd": "#3b8fd9",
    "ec-order": "#b866cc",
    "cd-order": "#2fa36b",
    "compact": "#1a9fad",
    "compact-order": "#d9608a",
}
_OTHER_COLOUR = "#a8901a"


def colour_of(formulation: str | None) -> str:
    """A formulation's colour."""
    return _COLOURS.get(formulation or "", _OTHER_COLOUR)

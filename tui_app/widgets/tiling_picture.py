"""A tiling as a grid of coloured characters, each of which knows its tile."""

from dataclasses import dataclass, replace
from itertools import product, starmap, zip_longest

from core.render import INK, NOT_TO_SCALE, PALETTE, Box, Drawing, colouring, draw, thumbnail
from core.tiling import Tiling

_TEXTURES = dict(zip(PALETTE, ".o+:x=*~", strict=True))


@dataclass(frozen=True, slots=True)
class Cell:
    """One character of a picture."""

    character: str
    style: str = ""
    tile: int | None = None


Grid = list[list[Cell]]


def picture(
    tiling: Tiling, width: int, height: int, *, cursor: int | None, ascii_only: bool, colour: bool
) -> Grid:
    """The best picture in width × height characters, with a note if it is not to scale."""
    drawing = draw(tiling, width, height, ascii_only=ascii_only)
    if drawing is None:
        grid = _thumbnail(tiling, width, height, blocks=colour and not ascii_only)
        if not colour:
            grid = [[replace(cell, style="") for cell in row] for row in grid]
        if grid and cursor is not None:
            _point_at(grid, tiling, cursor)
        return grid
    if not drawing.to_scale and len(drawing.lines) == height:
        drawing = draw(tiling, width, height - 1, ascii_only=ascii_only) or drawing
    grid = _filled(drawing, colouring(tiling) if colour else None)
    if cursor is not None:
        _outline(grid, drawing.boxes[cursor], "######" if ascii_only else "━┃┏┓┗┛")
    if not drawing.to_scale:
        _add_note(grid, width, height)
    return grid


def _filled(drawing: Drawing, colours: tuple[str, ...] | None) -> Grid:
    grid = [[Cell(character) for character in line] for line in drawing.lines]
    # A border belongs to the smallest tile on it, so that one with no inside can be clicked.
    for index, box in sorted(enumerate(drawing.boxes), key=lambda pair: -_area(pair[1])):
        fill = f"{INK} on {colours[index]}" if colours else ""
        for y, x in product(range(box.top, box.bottom + 1), range(box.left, box.right + 1)):
            inside = box.top < y < box.bottom and box.left < x < box.right
            grid[y][x] = Cell(drawing.lines[y][x], fill if inside else "", index)
    return grid


def _area(box: Box) -> int:
    return (box.bottom - box.top) * (box.right - box.left)


def _outline(grid: Grid, box: Box, characters: str) -> None:
    across, down, *corners = list(characters)
    border = dict.fromkeys(product((box.top, box.bottom), range(box.left, box.right)), across)
    border |= dict.fromkeys(product(range(box.top, box.bottom), (box.left, box.right)), down)
    border |= zip(product((box.top, box.bottom), (box.left, box.right)), corners, strict=True)
    for (y, x), character in border.items():
        grid[y][x] = Cell(character, "bold reverse", grid[y][x].tile)


def _add_note(grid: Grid, width: int, height: int) -> None:
    """Below the drawing or, where there is no spare line, on its bottom border."""
    note = [Cell(character, "dim") for character in NOT_TO_SCALE[:width]]
    if len(grid) < height:
        grid.append(note)
    else:
        start = max(0, (len(grid[-1]) - len(note)) // 2)
        grid[-1][start : start + len(note)] = note


def _thumbnail(tiling: Tiling, width: int, height: int, *, blocks: bool) -> Grid:
    """Two pixels a character or, where half blocks cannot be used, a texture for each colour."""
    pixels, colours = thumbnail(tiling, width, height), colouring(tiling)

    def cell(upper: int, lower: int | None) -> Cell:
        if not blocks:
            return Cell(_TEXTURES[colours[upper]], f"{INK} on {colours[upper]}", upper)
        below = "" if lower is None else f" on {colours[lower]}"
        return Cell("▀", colours[upper] + below, upper)

    pairs = zip_longest(pixels[::2], pixels[1::2], fillvalue=())
    return [list(starmap(cell, zip_longest(upper, lower))) for upper, lower in pairs]


def _point_at(grid: Grid, tiling: Tiling, cursor: int) -> None:
    """Mark the character at a tile's centre, for the tile may be too small to own a pixel."""
    row, column, side = tiling.tiles[cursor]
    y = (2 * (row - 1) + side) * len(grid) // (2 * tiling.height)
    x = (2 * (column - 1) + side) * len(grid[0]) // (2 * tiling.width)
    grid[y][x] = replace(grid[y][x], character="@", style="bold reverse")

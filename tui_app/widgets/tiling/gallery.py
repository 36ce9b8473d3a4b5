"""A list of captioned tilings, and the user's place in it."""

from collections.abc import Sequence
from typing import NamedTuple

from core.text import plural, printable
from core.tiling import SYMMETRIES, Symmetry, Tiling


class Exhibit(NamedTuple):
    """A valid tiling, and a few words on where it comes from; or none, and the reason."""

    tiling: Tiling | None
    caption: str


class Gallery:
    """`tiling` is the chosen exhibit under the chosen symmetry, and `cursor` one of its tiles."""

    def __init__(self) -> None:
        self.exhibits: Sequence[Exhibit] = ()
        self.position = 0
        self.symmetry = SYMMETRIES[0]
        self.tiling: Tiling | None = None
        self.cursor = 0

    @property
    def exhibit(self) -> Exhibit | None:
        """The chosen tiling as it was given."""
        return self.exhibits[self.position] if self.exhibits else None

    @property
    def tilings(self) -> list[Tiling]:
        """Every valid tiling of the list."""
        return [exhibit.tiling for exhibit in self.exhibits if exhibit.tiling]

    @property
    def caption(self) -> str:
        """The place in the list, and what is there."""
        if self.exhibit is None:
            return ""
        tiling, caption = self.exhibit
        place = f"{self.position + 1:,}/{len(self.exhibits):,}"
        if tiling is None:
            return f"{place}: not drawn"
        image = "" if self.symmetry == SYMMETRIES[0] else f", {self.symmetry.name}"
        return f"{place}: {plural(len(tiling), 'tile')}{image}, {printable(caption)}"

    def open(self, exhibits: Sequence[Exhibit]) -> None:
        """Begin on another list."""
        self.exhibits, self.symmetry, self.cursor = exhibits, SYMMETRIES[0], 0
        self._go_to(0)

    def follow(self, exhibits: Sequence[Exhibit]) -> None:
        """Take the same list as it is now. Whoever was at its end stays at its end."""
        if exhibits != self.exhibits:
            at_end = self.position >= len(self.exhibits) - 1
            self.exhibits = exhibits
            self._go_to(len(exhibits) if at_end else self.position)

    def step(self, steps: int) -> None:
        """Choose a later or an earlier exhibit."""
        self._go_to(self.position + steps)

    def turn(self, symmetry: Symmetry) -> None:
        """Show another image of the exhibit. The cursor stays on its tile."""
        if self.exhibit and self.exhibit.tiling and self.tiling:
            whole, marked = self.exhibit.tiling, self.tiling.tiles[self.cursor]
            alone = (Tiling(whole.width, whole.height, (tile,)) for tile in whole.tiles)
            original = next(one for one in alone if self.symmetry.apply(one).tiles == (marked,))
            self.symmetry, self.tiling = symmetry, symmetry.apply(whole)
            self.cursor = self.tiling.tiles.index(symmetry.apply(original).tiles[0])

    def _go_to(self, position: int) -> None:
        self.position = max(0, min(position, len(self.exhibits) - 1))
        given = self.exhibit.tiling if self.exhibit else None
        self.tiling = self.symmetry.apply(given) if given else None
        self.cursor = min(self.cursor, len(self.tiling) - 1) if self.tiling else 0

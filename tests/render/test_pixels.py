from hypothesis import given
from hypothesis import strategies as st

from core.render import thumbnail
from tests.support.tilings import THIRTEEN, cells, rectangle_tilings


@given(rectangle_tilings(), st.integers(1, 20), st.integers(1, 10))
def test_each_pixel_names_the_tile_at_its_centre(tiling, width, height):
    owner = {cell: index for index, tile in enumerate(tiling.tiles) for cell in cells(tile)}
    pixels = thumbnail(tiling, width, height)
    rows, columns = len(pixels), len(pixels[0])
    assert rows <= 2 * height
    assert columns <= width
    down = [1 + (2 * y + 1) * tiling.height // (2 * rows) for y in range(rows)]
    across = [1 + (2 * x + 1) * tiling.width // (2 * columns) for x in range(columns)]
    assert pixels == tuple(tuple(owner[i, j] for j in across) for i in down)


def test_a_square_stays_square_at_any_scale():
    pixels = thumbnail(THIRTEEN.scaled(10**9), 40, 5)
    assert (len(pixels), len(pixels[0])) == (10, 10)
    assert pixels == thumbnail(THIRTEEN, 40, 5)


def test_no_room_gives_no_pixels():
    assert thumbnail(THIRTEEN, 0, 5) == ()

"""Reads what Gurobi, COPT, HiGHS or SCIP wrote for an exported model: the values of x_i_j_h."""

import re
from collections.abc import Iterator
from math import isfinite

from core.errors import InputError, InvalidTilingError
from core.text import plural
from core.tiling.formats.found import Found, captioned, check_count, verified
from core.tiling.formats.values import quoted
from core.tiling.tiles import Tile

_TOLERANCE = 1e-4  # ten times the loosest of the solvers' defaults for integrality
_OPENING = 100_000
_NAME = r"\b[xX]_(\d{1,18})_(\d{1,18})_(\d{1,18})\b"
_VARIABLE = re.compile(rf"^(?![ \t]*+#)(.{{0,120}}?){_NAME}(.{{0,120}})", re.MULTILINE)
_VALUE = re.compile(r"""[\s,;:="']*+([^\s;"']*)""")
_OBJECTIVE = re.compile(r"^\W{0,9}objective(?: value)?[ \t:=,;]++([\d.e+-]++)", re.I | re.M)
_MODEL_NAME = re.compile(r"square_tiling_(\d{1,18})")
_MODEL = re.compile(r"^(?:ROWS|Minimize)$", re.MULTILINE)
_BANNER = re.compile(
    r"^(?:Model status|no solution available|solution status:|objective value:"
    r"|# (?:Solution for|Objective value|MIP start))",
    re.IGNORECASE | re.MULTILINE,
)


def is_solution(text: str) -> bool:
    """Whether a text begins as a solver's file does."""
    opening = text[:_OPENING]
    return bool(_BANNER.search(opening) or _VARIABLE.search(opening))


def read_solution(text: str, *, has_lines: bool = True) -> Found:
    """The tiling that a solution chooses. Its stated objective shows whether any tile is lost."""
    if _MODEL.search(text, 0, _OPENING):
        raise InputError("This is a model. Solve it, and open the solver's solution file.")
    text = text.partition("# Dual solution values")[0]  # HiGHS goes on to name the columns again
    chosen: dict[Tile, int] = {}
    named = _MODEL_NAME.search(text, 0, _OPENING)
    n = listed = 0
    for line, tile, value in _variables(text):
        listed += 1
        n = max(n, tile.row_end - 1, tile.column_end - 1)
        try:
            if _is_chosen(tile, value) and chosen.setdefault(tile, line) != line:
                raise InputError(f"{_name(tile)} is chosen twice. Keep one solution in a file.")
        except InputError as error:
            raise InputError(f"Line {line}: " * has_lines + str(error)) from None
        check_count(len(chosen))
    if not chosen:
        raise InputError(
            "No variable x_i_j_h is 1. The solver found no solution, the file is cut off, "
            "or the model was not from `sqtile export`."
        )
    n, objective = int(named[1]) if named else n, _objective(text)
    miscount = ""
    if objective is not None and abs(objective - len(chosen)) > 0.5:
        miscount = (
            f"The objective is {objective:g}, but the file chooses {plural(len(chosen), 'tile')}."
        )
    try:
        tiling = verified(n, n, list(chosen), list(chosen.values()) if has_lines else ())
    except InvalidTilingError as error:
        placements = n * (n + 1) * (2 * n + 1) // 6 - 1
        is_short = sum(tile.side**2 for tile in chosen) < n * n
        if is_short and (miscount or objective is None) and len(chosen) < listed < placements:
            raise InputError(
                f"The file is cut off: it lists {listed:,} of the {placements:,} placements."
            ) from None
        raise InvalidTilingError(f"{error} {miscount}".strip()) from None
    if miscount or len(tiling) == 1:
        raise InputError(f"{miscount or 'Only one tile is chosen.'} Is the file cut off?")
    return captioned(tiling, "a solver's solution")


def _variables(text: str) -> Iterator[tuple[int, Tile, str]]:
    """Each placement's line, tile and value."""
    line, position = 1, 0
    for match in _VARIABLE.finditer(text):
        line += text.count("\n", position, match.start())
        position = match.start()
        before, row, column, side, after = match.groups()
        value = word[1].rstrip(",") if (word := _VALUE.match(after)) else ""
        if not value:  # HiGHS's pretty style: index, [status], lower, upper, primal, ..., name
            figures = [each for each in before.split() if not each.isalpha()]
            value = figures[3] if len(figures) > 3 else ""
        yield line, Tile(int(row), int(column), int(side)), value


def _is_chosen(tile: Tile, value: str) -> bool:
    if not value:
        raise InputError(
            f"{_name(tile)} has no value. The solver found no solution, or the file is cut off."
        )
    number = _number(value)
    if number is None or not -_TOLERANCE <= number <= 1 + _TOLERANCE:
        raise InputError(f"{_name(tile)} is {quoted(value)}, but must be 0 or 1.")
    if _TOLERANCE < number < 1 - _TOLERANCE:
        raise InputError(
            f"{_name(tile)} is {number:g}. A fractional solution, as of the LP relaxation, is no "
            "tiling: solve the model with its integer variables."
        )
    return number > 0.5


def _objective(text: str) -> float | None:
    """It stands at the top or, in HiGHS's pretty style, at the bottom."""
    match = _OBJECTIVE.search(text, 0, _OPENING) or _OBJECTIVE.search(text[-_OPENING:])
    return _number(match[1]) if match else None


def _number(text: str) -> float | None:
    try:
        number = float(text.replace(",", "."))
    except ValueError:
        return None
    return number if isfinite(number) else None


def _name(tile: Tile) -> str:
    return "x_{}_{}_{}".format(*tile)

"""Reads tilings from JSON: our own documents, lists of tiles, and Gurobi's solutions."""

import json
import re
from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import accumulate
from typing import Any

from core.errors import InputError
from core.limits import MAX_JSON_DEPTH
from core.tiling.formats import values
from core.tiling.formats.code_reader import read_code
from core.tiling.formats.found import Found, attempt, check_count, from_placements
from core.tiling.formats.solution_reader import read_solution
from core.tiling.tiles import Tile

_NOT_BRACKETS = re.compile(r'(?:"(?:[^"\\]++|\\.)*+"?|[^"\[\]{}]++)++', re.DOTALL)
_DEPTH_STEPS = {"[": 1, "{": 1, "]": -1, "}": -1}
_SPACE = re.compile(r"\s*")
_TILE_LISTS = ("tiles", "placements", "squares", "data")

_name_of = lru_cache(maxsize=256)(values.name_of)
_placement_names = lru_cache(maxsize=256)(values.placement_names)


def read_json(text: str) -> list[Found]:
    """A result for each tiling of one document, or of several in a row."""
    documents = list(_documents(text))
    tilings = list(_tilings(documents[0] if len(documents) == 1 else documents))
    if not tilings:
        raise InputError('The JSON holds no tiling, such as {"tiles": [[row, column, side], ...]}.')
    return [
        attempt(partial(_read, tiling), f"Tiling {number}" * (len(tilings) > 1))
        for number, tiling in enumerate(tilings, start=1)
    ]


def _documents(text: str) -> Iterator[Any]:
    depths = accumulate(map(_DEPTH_STEPS.__getitem__, _NOT_BRACKETS.sub("", text)))
    if max(depths, default=0) > MAX_JSON_DEPTH:
        raise InputError(f"The JSON is nested deeper than the limit of {MAX_JSON_DEPTH} levels.")
    # Numbers stay text, so that none is rounded and none is too long to convert.
    decoder = json.JSONDecoder(
        parse_int=str, parse_float=str, parse_constant=str, object_pairs_hook=_fields
    )
    position = 0
    while (space := _SPACE.match(text, position)) and space.end() < len(text):
        try:
            document, position = decoder.raw_decode(text, space.end())
        except json.JSONDecodeError as error:
            raise InputError(
                f"Line {error.lineno}, column {error.colno}: the JSON is cut off or damaged "
                f"({error.msg})."
            ) from None
        yield document


def _fields(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        name = _name_of(key) or key
        if fields.setdefault(name, value) != value:
            raise InputError(f"The key {values.quoted(key)} is given twice. Remove one.")
    return fields


def _tilings(node: Any) -> Iterator[dict[str, Any]]:
    """An object for each tiling. One of a run's `tilings` takes its size from the run."""
    if isinstance(node, list) and node:
        if _is_tile(node[0]):
            yield {"tiles": node, "bare": True}
        elif not isinstance(node[0], list | dict) and not any(map(_is_nested, node)):
            yield {"code": f"({','.join(map(str, node))})"}
        else:
            for item in node:
                yield from _tilings(item)
    elif isinstance(node, dict):
        size = {name: node[name] for name in ("n", "width", "height") if name in node}
        names = _placement_names(tuple(node))
        if inner := node.get("runs") or node.get("tilings"):
            yield from (size | tiling for tiling in _tilings(inner))
        elif key := next((key for key in _TILE_LISTS if node.get(key) is not None), None):
            yield node | {"tiles": node[key]}
        elif "solution info" in node:
            yield node
        elif names and all(_is_nested(node[name]) for name in names):
            yield size | {"columns": [node[name] for name in names]}
        elif isinstance(node.get("tiling"), list | dict):
            yield from (size | tiling for tiling in _tilings(node["tiling"]))


def _is_nested(node: Any) -> bool:
    return isinstance(node, list | dict)


def _is_tile(node: Any) -> bool:
    if isinstance(node, dict):
        names = _placement_names(tuple(node))
        return names is not None and not _is_nested(node[names[0]])
    return isinstance(node, list) and bool(node) and not _is_nested(node[0])


def _read(node: dict[str, Any]) -> Found:
    if "solution info" in node:
        return _gurobi_solution(node)
    if "tiles" not in node:
        return _by_columns(node) if "columns" in node else read_code(node["code"])
    if not isinstance(tiles := node["tiles"], list):
        raise InputError(f"The tiles must be a list, not {values.quoted(tiles)}.")
    if node.get("bare") is True and all(isinstance(tile, list) for tile in tiles):
        return _table_or_code(node)
    return _table(node)


def _table_or_code(node: dict[str, Any]) -> Found:
    """`[[3, 2, 2], [1, 1, 2], [4, 1], [3]]` is a code, and triples are a table if they can be."""
    groups = node["tiles"]
    table = attempt(partial(_table, node))
    if table.tiling or node.keys() & {"n", "width"}:
        return table if table.tiling else _table(node)
    line = "".join(f"({','.join(map(str, group))})" for group in groups)
    code = attempt(partial(read_code, line))
    has_origin = any(group[:2] in (["0", "0"], ["1", "1"]) for group in groups[:1])
    if code.tiling or not (has_origin or all(len(group) == 3 for group in groups)):
        return code if code.tiling else read_code(line)
    return _table(node)


def _by_columns(node: dict[str, Any]) -> Found:
    """A data frame writes a list, or an object keyed by its index, for each column."""
    columns = [list(c.values()) if isinstance(c, dict) else c for c in node.pop("columns")]
    if len(set(map(len, columns))) > 1:
        raise InputError("The lists of rows, columns and sides differ in length.")
    return _table(node | {"tiles": list(map(list, zip(*columns, strict=True)))})


def _table(node: dict[str, Any]) -> Found:
    entries, names = node["tiles"], node.get("columns")
    check_count(len(entries))
    if entries and isinstance(entries[0], list) and _named(entries[0]):
        names, *entries = entries
    headings = _named(names)
    tiles = []
    for number, entry in enumerate(entries, start=1):
        try:
            is_row = headings and isinstance(entry, list)
            tiles.append(_tile(dict(zip(headings, entry, strict=False)) if is_row else entry))
        except InputError as error:
            raise InputError(f"Tile {number}: {error}") from None
    return from_placements(tiles, _size(node, "width"), _size(node, "height"))


def _size(node: dict[str, Any], name: str) -> int | None:
    value = node.get(name, node.get("n", node.get("size")))
    try:
        return None if value is None or _is_nested(value) else values.whole(value)
    except InputError as error:
        raise InputError(f"The {name}: {error}") from None


def _named(headings: Any) -> list[str]:
    names = [_name_of(str(each)) for each in headings] if isinstance(headings, list) else []
    return names if values.placement_names(names) else []


def _tile(entry: Any) -> Tile:
    if isinstance(entry, list) and len(entry) == 3:
        return Tile(*map(values.whole, entry))
    if isinstance(entry, dict) and (names := _placement_names(tuple(entry))):
        tile = Tile(*(values.whole(entry[name]) for name in names))
        if other := values.other_side(entry, names[2]):
            values.check_square(tile.side, values.whole(entry[other]))
        return tile
    raise InputError(f"{values.quoted(entry)} is not a row, a column and a side.")


def _gurobi_solution(node: dict[str, Any]) -> Found:
    variables, info = node.get("vars", []), node["solution info"]
    if not (isinstance(info, dict) and isinstance(variables, list)):
        raise InputError("This is not a solution as Gurobi writes it.")
    pairs = ((v.get("var name"), v.get("x")) for v in variables if isinstance(v, dict))
    lines = (f"{name} {value}" for name, value in pairs)
    text = "\n".join([f"Objective {info.get('obj val')}", *lines])
    return read_solution(text, has_lines=False)

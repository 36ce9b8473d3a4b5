"""Tells from its content what kind of text holds tilings, and reads it."""

import re

from core import limits
from core.errors import InputError
from core.tiling.formats.code_reader import is_code, read_codes
from core.tiling.formats.found import Found, attempt
from core.tiling.formats.json_reader import read_json
from core.tiling.formats.solution_reader import is_solution, read_solution
from core.tiling.formats.table_reader import (
    bare_layout,
    check_no_column_is_missing,
    named_layout,
    read_table,
)

_OPENING = 100_000
# Lines of words may stand above a document. Braces around numbers are a code's.
_JSON = re.compile(
    r"""(?P<title>(?:[ \t]*+(?:[^\W\d_]|[#/])[^\n\[{]*+\n|\s){0,50}+)"""
    r"""(?:\{\s*+["}]|\[\s*+(?:\[|\]|\{\s*+"))"""
)
_SEPARATORS = b" \t\n,;:|()[]{}<>\"'"
_WORDS = bytes(ord(" " if byte in _SEPARATORS else "a") for byte in range(256))


def parse(text: str) -> list[Found]:
    """At least one result, or an `InputError` if the text as a whole cannot be read."""
    text = text.replace("\0", "?").replace("\r", "\n").replace("```", "")  # Markdown's fence
    if (start := _JSON.match(text)) and not _is_list_of_codes(text, start.end("title")):
        _check_values(text)
        title = start["title"]
        return read_json("\n" * title.count("\n") + text[len(title) :])
    layout = named_layout(text[:_OPENING].split("\n"))
    if layout is None and is_solution(text):
        return [attempt(lambda: read_solution(text))]
    _check_values(text)
    if text.count("\n") > limits.MAX_TILING_FILE_LINES:
        raise _past(limits.MAX_TILING_FILE_LINES, "lines")
    lines = text.rstrip().split("\n")
    if layout := layout or bare_layout(lines):
        return list(read_table(lines, layout))
    found = list(read_codes(lines))
    if not any(each.tiling for each in found):
        check_no_column_is_missing(lines)
    if found:
        return found
    if not text.strip():
        raise InputError("It is empty.")
    raise InputError(
        "It holds no code, no solution and no table with columns named row, column and side."
    )


def _is_list_of_codes(text: str, start: int) -> bool:
    """`[[2, 1], [1], [1, 1, 1]] * caption` on each line only begins like JSON."""
    first, _, rest = text[start : start + _OPENING].partition("\n")
    is_whole = first.count("[") == first.count("]") and '"' not in first.partition("*")[0]
    return is_whole and is_code(first) and bool(rest.strip() or not first.rstrip().endswith("]"))


def _check_values(text: str) -> None:
    """Count before parsing, so that a refusal costs neither time nor memory."""
    data = text.encode("ascii", "replace")
    words, marks = data.translate(_WORDS), sum(map(data.count, b",;\t|[{("))
    if b"a" * (limits.MAX_VALUE_LENGTH + 1) in words:
        raise _past(limits.MAX_VALUE_LENGTH, "characters in one value")
    if max(words.count(b" a"), marks // 2) > limits.MAX_TILING_FILE_VALUES:
        raise _past(limits.MAX_TILING_FILE_VALUES, "values")


def _past(limit: int, things: str) -> InputError:
    return InputError(f"It has more than {limit:,} {things}, which is the limit.")

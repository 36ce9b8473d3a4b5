"""The JSON documents of a session file, whatever an editor or a crash did to its lines."""

import re
from collections.abc import Generator
from pathlib import Path

from core import limits
from core.reading import read_lines

# A power cut can leave zeros where data should be, and DOS ends a file with the last of these.
_PADDING = " \t\n\0\x1a"
# JSON's ways of writing a character that could steer a terminal. A doubled backslash is matched
# only so that it is stepped over.
_CONTROL = re.compile(
    r"\\\\|\\[bfr]|\\u(?:00[0189][0-9a-f]|007f|202[89a-e]|206[6-9])"
    "|[\x7f-\x9f\u2028-\u202e\u2066-\u2069]",
    re.IGNORECASE,
)


def documents(path: Path) -> Generator[tuple[int, str]]:
    """Each with the number of its line. One that a formatter spread over lines is joined again."""
    lines = read_lines(
        path, most_bytes=limits.MAX_SESSION_BYTES, longest_line=limits.MAX_SESSION_LINE
    )
    spread: list[str] = []
    for number, line in enumerate(lines, start=1):
        bare = line.strip(_PADDING)
        if spread and line[0] not in " \t\n":  # no longer indented, so the document is over
            yield number - len(spread), _disarmed("".join([*spread, "}" * (bare == "}")]))
            spread = []
            bare = bare.removeprefix("}")
        if spread or bare == "{":
            spread.append(bare)
        elif bare:
            yield number, _disarmed(bare)
    if spread:
        yield number - len(spread) + 1, _disarmed("".join(spread))


def _disarmed(document: str) -> str:
    if "\\" not in document and document.isprintable():
        return document
    return _CONTROL.sub(lambda match: match[0] if match[0] == "\\\\" else "?", document)

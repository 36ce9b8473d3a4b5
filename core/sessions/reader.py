"""Reads a session file, and keeps whatever can be kept of a damaged one."""

import re
from os import PathLike
from pathlib import Path

import msgspec
from msgspec.structs import replace

from core.errors import InputError, InvalidTilingError
from core.runs.events import Finished, Queued, Status, verify_tilings
from core.sessions.format import FORMAT_NAME, FORMAT_VERSION, Annotation, Entry, Header
from core.sessions.locking import is_being_written
from core.sessions.session import Session
from core.text import plural, printable

INTERRUPTED = Finished(Status.INTERRUPTED, "The recording ends before the run does.")

_ENTRY = msgspec.json.Decoder(Entry)
_LOG_ENTRY = '"event":{"type":"log"'
_UNREADABLE = (msgspec.DecodeError, UnicodeError, RecursionError)
# JSON's ways of writing a character that could steer a terminal. A doubled backslash is matched
# only so that it is stepped over.
_CONTROL = re.compile(
    r"\\\\|\\[bfr]|\\u(?:00[0189][0-9a-f]|007f|202[89a-e]|206[6-9])"
    "|[\x7f-\x9f\u2028-\u202e\u2066-\u2069]",
    re.IGNORECASE,
)


class _Signature(msgspec.Struct):
    """The part of a header that every format version keeps."""

    format: str
    version: int


def open_session(path: str | PathLike[str], *, logs: bool = True) -> Session:
    """Load a session. Runs that it leaves unfinished are interrupted, unless it is still live."""
    path = Path(path)
    live = is_being_written(path)
    session = read_session(path, logs=logs)
    for view in [] if live else session.at(session.duration):
        if not view.state.status.final:
            session.add(Entry(session.duration, view.id, INTERRUPTED))
    return session


def read_session(path: Path, *, logs: bool = True) -> Session:
    """Exactly what the file holds. Lines that could not be used are named in `problems`."""
    try:
        text = path.read_bytes().decode("utf-8-sig", errors="replace")
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    first, *lines = _CONTROL.sub(_disarmed, text).split("\n")
    loader = _Loader(Session(_header(first, path), path))
    for number, line in enumerate(lines, start=2):
        if line.strip() and (logs or _LOG_ENTRY not in line):
            loader.take(number, line)
    loader.report_damage(last_line=len(lines) + 1)
    return loader.session


def _disarmed(match: re.Match[str]) -> str:
    return match[0] if match[0] == "\\\\" else "?"


def _header(line: str, path: Path) -> Header:
    try:
        signature = msgspec.json.decode(line, type=_Signature)
        if signature.format == FORMAT_NAME and signature.version > FORMAT_VERSION:
            raise InputError(
                f"{path} is in session format {signature.version}, and this sqtile reads up to "
                f"format {FORMAT_VERSION}. Upgrade sqtile to open it."
            )
        if signature.format == FORMAT_NAME:
            return msgspec.json.decode(line, type=Header)
    except _UNREADABLE:
        pass
    if FORMAT_NAME in line or f'{{"format":"{FORMAT_NAME}'.startswith(line):
        raise InputError(f"{path} cannot be opened: its header, line 1, is cut off or damaged.")
    raise InputError(f"{path} is not an sqtile session: line 1 does not name the format.")


class _Loader:
    def __init__(self, session: Session) -> None:
        self.session = session
        self._unusable_lines: list[int] = []
        self._invalid: dict[int | None, str] = {}

    def take(self, number: int, line: str) -> None:
        try:
            self.session.add(self._checked(_ENTRY.decode(line)))
        except (*_UNREADABLE, InputError):
            self._unusable_lines.append(number)

    def report_damage(self, last_line: int) -> None:
        self.session.has_invalid_tiling = bool(self._invalid)
        self.session.problems += self._invalid.values()
        damaged = [number for number in self._unusable_lines if number != last_line]
        if damaged:
            self.session.problems.append(
                f"Skipped {plural(len(damaged), 'damaged line')}, from line {damaged[0]}."
            )
        if last_line in self._unusable_lines:
            self.session.problems.append("The last line is cut off, and was skipped.")

    def _checked(self, entry: Entry) -> Entry:
        """A file is trusted no more than a solver: its tilings and proofs are checked again."""
        event = entry.event
        if isinstance(event, Queued | Annotation):
            return entry
        state = self.session.state_of(entry.run)
        try:
            verify_tilings(event, state.spec.n)
        except InvalidTilingError as error:
            self._invalid[entry.run] = message = f"The recorded tiling is invalid. {error}"
            return replace(entry, event=Finished(Status.FAILED, message))
        if isinstance(event, Finished):
            if entry.run in self._invalid:
                event = replace(event, status=Status.FAILED, message=self._invalid[entry.run])
            elif event.status is Status.OPTIMAL and not state.proved:
                message = "The file calls this run optimal, but its tiling or bound is missing."
                event = replace(event, status=Status.INTERRUPTED, message=message)
            message_text = event.message and printable(event.message)
            return replace(entry, event=replace(event, message=message_text))
        return entry

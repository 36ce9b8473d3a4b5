"""Keeps names and licence identifiers out of recorded text, because people share sessions."""

import getpass
import re
import socket
from functools import cache
from pathlib import Path

from core.text import printable

HIDDEN = "<hidden>"

_SECRET_NAME = (
    r"licen[sc]e_?id|wls\w+|cloud\w+|cs(?:api\w+|authtoken|manager|router|appname)"
    r"|(?:compute|token)server|\w*password|\w*secret\w*|username|host_?id|hostname"
)
_SECRET_PARAMETER = re.compile(_SECRET_NAME, re.IGNORECASE)
_SECRETS = re.compile(
    rf"""(?P<label>
        \b(?:{_SECRET_NAME})\b(?:\ to\ value|\ is\b)?+[\s:=]+(?!mismatch\b)
      | \b(?:registered|licen[sc]ed)\ to\s+
      | \blicen[sc]e\ (?:id[\s:]*|\#)?(?=\d{{4}})
      | \b(?:user|mac|cpuid)\s*[:=]\s*
    )\S*[^\s,)]""",
    re.IGNORECASE | re.VERBOSE,
)
_SECRET_HINT = re.compile(r"licen|wls|cloud|cs[amr]|server|pass|secret|user|host|regis|mac|cpuid")
_ADDRESS = re.compile(r"[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)*")
# Accounts and hosts are often called by words that also mean something in a solver's log.
_LOG_WORDS = frozenset({"root", "node", "user", "solver", "gurobi", "copt", "highs", "scip"})


def scrub(line: str) -> str:
    """A printable line with no home path, user name, host name or licence identifier."""
    line = printable(line)
    if _SECRET_HINT.search(line.lower()):  # a quick test, since logs can be very long
        line = _SECRETS.sub(rf"\g<label>{HIDDEN}", line)
    if "@" in line:
        line = _ADDRESS.sub(HIDDEN, line)
    for text, pattern, replacement in _personal_names():
        if text in line:
            line = pattern.sub(replacement, line)
    return line


def scrub_params(params: dict[str, str]) -> dict[str, str]:
    """Solver parameters as they may be recorded."""
    return {
        name: HIDDEN if _SECRET_PARAMETER.fullmatch(name) else scrub(value)
        for name, value in params.items()
    }


@cache
def _personal_names() -> list[tuple[str, re.Pattern[str], str]]:
    host = socket.gethostname()
    names = {host: "<host>", host.partition(".")[0]: "<host>"}
    try:
        names = {str(Path.home()): "~", **names, getpass.getuser(): "<user>"}
    except (KeyError, OSError, RuntimeError):  # an account with no name, as in some containers
        names.pop("", None)
    return [
        (text, re.compile(rf"(?<![A-Za-z0-9]){re.escape(text)}(?![A-Za-z0-9])"), replacement)
        for text, replacement in names.items()
        if len(text) > 1 and not text.isdigit() and text.lower() not in _LOG_WORDS
    ]

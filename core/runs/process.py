"""The supervisor's handle on a child process.

Solvers cannot be stopped, silenced or kept apart inside our own process. `subprocess` is used
because `multiprocessing` fails on the descriptors that a terminal app leaves it.
"""

import os
import queue
import re
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from io import BufferedReader
from pathlib import Path
from typing import IO, Self

import msgspec
import psutil

import core
from core.runs.events import Logged
from core.runs.protocol import STOP, Job, Message

_CHUNK_BYTES = 1 << 16
_BACKLOG = 64  # chunks. Past it the pipe fills, and the child waits for us.
# A hundred times what a solver writes. A flood is held to it, since every line costs time under
# the GIL that the interface needs for answering keys.
_LOG_LINES_PER_SECOND = 8_000
_MESSAGE = msgspec.json.Decoder(Message)


class ChildProcess:
    """A running job. Leaving the `with` block ends the process, however it is doing."""

    def __init__(self, job: Job) -> None:
        self.cpu_seconds: float | None = None
        self.peak_memory_bytes: int | None = None
        self._messages: queue.Queue[list[Message]] = queue.Queue(_BACKLOG)
        self._popen = subprocess.Popen(
            # -P keeps a `core` folder in the working directory from being taken for ours.
            [sys.executable, "-P", "-u", "-m", "core.runs.child"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env=_environment(),
            start_new_session=True,  # no share in the terminal, or in its signals
        )
        self._readers = [
            self._read_in_background(self._popen.stdout, _as_message),
            self._read_in_background(self._popen.stderr, _as_log),
        ]
        self._send(msgspec.json.encode(job) + b"\n")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()
        while not self.exhausted:
            self.receive(0.01)
        self._popen.wait()
        assert self._popen.stdin
        with suppress(OSError):
            self._popen.stdin.close()

    @property
    def exhausted(self) -> bool:
        """Whether the process has ended and all that it sent has been received."""
        return not any(reader.is_alive() for reader in self._readers) and self._messages.empty()

    def receive(self, timeout: float) -> list[Message]:
        """The next messages, or none if there are none within `timeout` seconds."""
        try:
            return self._messages.get(timeout=timeout)
        except queue.Empty:
            return []

    def measure(self) -> None:
        """Sample CPU time and memory, which a killed process could not tell us itself."""
        if self._popen.returncode is not None:
            return
        with suppress(psutil.Error, OSError):
            process = psutil.Process(self._popen.pid)
            times = process.cpu_times()
            self.cpu_seconds = round(times.user + times.system, 2)
            self.peak_memory_bytes = max(self.peak_memory_bytes or 0, _peak_memory(process)) or None

    def ask_to_stop(self) -> None:
        """Let the solver wind up by itself."""
        self._send(STOP)

    def kill(self) -> None:
        """End the process and anything that it started."""
        if self._popen.returncode is None:
            with suppress(OSError):
                if sys.platform == "win32":
                    self._popen.kill()
                else:
                    os.killpg(self._popen.pid, signal.SIGKILL)

    def cause_of_death(self) -> str:
        """Why a process that fell silent ended, in words."""
        self.kill()
        code = self._popen.wait()
        if code >= 0:
            return f"exited with code {code}"
        name = signal.Signals(-code).name if -code in list(signal.Signals) else f"signal {-code}"
        hint = ", as happens when memory runs out" if name == "SIGKILL" else ""
        return f"was ended by {name}{hint}"

    def _send(self, order: bytes) -> None:
        assert self._popen.stdin
        with suppress(OSError):  # a dead child is noticed by its silence
            self._popen.stdin.write(order)
            self._popen.stdin.flush()

    def _read_in_background(
        self, stream: IO[bytes] | None, decode: Callable[[bytes], Message]
    ) -> threading.Thread:
        def read() -> None:
            assert isinstance(stream, BufferedReader)
            with stream:
                for lines in _batches_of_lines(stream):
                    self._messages.put(messages := list(map(decode, lines)))
                    logged = sum(type(message.event) is Logged for message in messages)
                    time.sleep(logged / _LOG_LINES_PER_SECOND)

        reader = threading.Thread(target=read, daemon=True)
        reader.start()
        return reader


def _batches_of_lines(stream: BufferedReader) -> Iterator[list[bytes]]:
    """Whatever whole lines have arrived, again and again; at the end, the rest."""
    rest = b""
    while chunk := stream.read1(_CHUNK_BYTES):
        *lines, rest = (rest + chunk).split(b"\n")
        yield lines
    if rest:
        yield [rest]


def _environment() -> dict[str, str]:
    our_packages = str(Path(core.__file__).parents[1])
    paths = [our_packages, *filter(None, os.environ.get("PYTHONPATH", "").split(os.pathsep))]
    # NumPy's BLAS would start a thread for each core, outside the run's thread count.
    return {**os.environ, "PYTHONPATH": os.pathsep.join(paths), "OPENBLAS_NUM_THREADS": "1"}


def _as_message(line: bytes) -> Message:
    try:
        return _MESSAGE.decode(line)
    except (msgspec.DecodeError, UnicodeDecodeError):  # cut off by a kill, or printed at start-up
        return _as_log(line)


def _as_log(line: bytes) -> Message:
    return Message(None, Logged((line.decode(errors="replace").rstrip("\r\n"),)))


def _peak_memory(process: psutil.Process) -> int:
    """The kernel's high-water mark where there is one; elsewhere the present size."""
    if sys.platform == "linux":
        status = Path(f"/proc/{process.pid}/status").read_bytes()
        if mark := re.search(rb"VmHWM:\s*(\d+) kB", status):
            return int(mark[1]) * 1024
    usage = process.memory_info()
    return int(getattr(usage, "peak_wset", usage.rss))

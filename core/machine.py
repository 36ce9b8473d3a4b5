"""The computer that a run uses: what it may spend, and what is recorded about it."""

import os
import platform
from functools import cache
from pathlib import Path
from typing import Annotated

from msgspec import Meta, Struct

_CGROUP = Path("/sys/fs/cgroup")


class Machine(Struct, frozen=True):
    """Hardware and system, with nothing that names a host or a person."""

    processor: str
    cores: int
    memory_bytes: Annotated[int, Meta(ge=0, lt=2**63 - 1)]
    system: str

    def __str__(self) -> str:
        gibibytes = self.memory_bytes / 2**30
        return f"{self.processor}, {self.cores} cores, {gibibytes:.0f} GiB, {self.system}"


@cache
def this_machine() -> Machine:
    """A description of this computer."""
    system = f"{platform.system()} {platform.machine()}"
    return Machine(_processor(), usable_cores(), usable_memory(), system)


def usable_cores() -> int:
    """The cores that this process may use, given its affinity and its container's quota."""
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count() or 1
    match _cgroup_numbers("cpu.max"):
        case [quota, period]:
            return max(1, min(cores, quota // period))
    return cores


def usable_memory() -> int:
    """The bytes that this process may use: physical memory, or its container's share."""
    import psutil

    return min([psutil.virtual_memory().total, *_cgroup_numbers("memory.max")])


def _cgroup_numbers(name: str) -> list[int]:
    try:
        return [int(word) for word in (_CGROUP / name).read_text().split()]
    except (OSError, ValueError):  # no control group, or the word "max"
        return []


def _processor() -> str:
    try:
        lines = Path("/proc/cpuinfo").read_text().splitlines()
    except OSError:
        lines = []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, "") or platform.processor() or "unknown processor"

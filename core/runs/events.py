"""What can happen to a run. The tags and field names here are the session file's format."""

from enum import StrEnum

from msgspec import Struct

from core.formulations.size import Size
from core.machine import Machine
from core.runs.spec import RunSpec
from core.tiling import Tile


class Status(StrEnum):
    """Where a run stands. All but the first two are final."""

    QUEUED = "queued"
    RUNNING = "running"
    OPTIMAL = "optimal"
    TIME_LIMIT = "time_limit"
    STOPPED = "stopped"
    REFUSED = "refused"
    FAILED = "failed"
    INTERRUPTED = "interrupted"

    @property
    def label(self) -> str:
        """The status in words."""
        return self.replace("_", " ")

    @property
    def final(self) -> bool:
        """Whether the run is over."""
        return self not in (Status.QUEUED, Status.RUNNING)


class Phase(StrEnum):
    """What a running run is doing. Only `SOLVING` counts as solve time."""

    STARTING = "starting"
    COMPILING = "compiling"
    BUILDING = "building"
    LOADING = "loading"
    SOLVING = "solving"


class _Event(Struct, frozen=True, omit_defaults=True, tag_field="type"):
    pass


class Queued(_Event, frozen=True, tag="queued"):
    """A run was asked for. It may repeat an unfinished run, which then no longer counts."""

    spec: RunSpec
    replaces: int | None = None


class Started(_Event, frozen=True, tag="started"):
    """A machine took the run."""

    machine: Machine
    solver_version: str | None = None


class PhaseEntered(_Event, frozen=True, tag="phase"):
    """The run moved on to another phase."""

    phase: Phase


class Logged(_Event, frozen=True, tag="log"):
    """Lines of the solver's log."""

    lines: tuple[str, ...]


class Built(_Event, frozen=True, tag="built"):
    """The model exists."""

    size: Size
    seconds: float


class Presolved(_Event, frozen=True, tag="presolved"):
    """The solver told the size that its presolve left."""

    size: Size


class Progressed(_Event, frozen=True, tag="progress"):
    """The search after `seconds` of solving. A missing figure keeps its last value."""

    seconds: float
    bound: float | None = None
    nodes: int | None = None
    lp_iterations: int | None = None


class Improved(_Event, frozen=True, tag="incumbent"):
    """A tiling with fewer tiles than any before it."""

    seconds: float
    tiles: tuple[Tile, ...]


class Finished(_Event, frozen=True, tag="finished"):
    """The run is over. `drawing` shows its best tiling to someone who reads the raw file."""

    status: Status
    message: str | None = None
    solve_seconds: float | None = None
    cpu_seconds: float | None = None
    peak_memory_bytes: int | None = None
    drawing: tuple[str, ...] = ()


Event = (
    Queued | Started | PhaseEntered | Logged | Built | Presolved | Progressed | Improved | Finished
)

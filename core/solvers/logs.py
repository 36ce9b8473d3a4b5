"""Figures that no callback gives, read from a solver's log one line at a time."""

import re
from abc import ABC, abstractmethod

from core.formulations.size import Size
from core.solvers.adapter import Reporter

_SCALE = {"": 1, "k": 10**3, "m": 10**6}


class LogReader(ABC):
    """Passes a log on to the reporter, with the figures found in it."""

    def __init__(self, reporter: Reporter) -> None:
        self._reporter = reporter
        self._unfinished = ""
        self._presolve_seen = False

    def feed(self, text: str) -> None:
        """Take any piece of the log: several lines, or part of one."""
        self._reporter.log(text)
        *lines, self._unfinished = (self._unfinished + text).split("\n")
        for line in lines:
            self._read(line)

    @abstractmethod
    def _read(self, line: str) -> None: ...

    def _presolved(self, size: Size) -> None:
        # Later sizes belong to a restart or to the root relaxation.
        if not self._presolve_seen:
            self._presolve_seen = True
            self._reporter.presolved(size)


class HighsLog(LogReader):
    """The presolved size and the LP iterations."""

    _SIZE = re.compile(r"Presolve reductions: rows (\d+)\S* columns (\d+)\S* nonzeros (\d+)")
    # A row of the search table ends: cuts, cuts in the LP, conflicts, LP iterations, time.
    _ROW = re.compile(r"%.*\s\d+\s+\d+\s+\d+\s+(\d+)([km]?)\s+[\d.]+s$")

    def _read(self, line: str) -> None:
        if size := self._SIZE.match(line):
            self._presolved(Size(*map(int, size.groups())))
        elif row := self._ROW.search(line):
            self._reporter.progress(lp_iterations=int(row[1]) * _SCALE[row[2]])


class GurobiLog(LogReader):
    """The presolved size."""

    _SIZE = re.compile(r"Presolved: (\d+) rows, (\d+) columns, (\d+) nonzeros")

    def _read(self, line: str) -> None:
        if size := self._SIZE.match(line):
            self._presolved(Size(*map(int, size.groups())))
        elif line.startswith("Presolve: All rows and columns removed"):
            self._presolved(Size(0, 0, 0))


class CoptLog(LogReader):
    """The presolved size and the nodes; also whether a start was taken or the model too large."""

    _SIZE = re.compile(r"\s+(\d+) rows?, (\d+) columns? and (\d+) non-zero")
    # A row of the search table: a mark for a new incumbent, nodes, active nodes, ..., time.
    _ROW = re.compile(r"[A-Z*]?\s*(\d+)\s+\d+\s+(?:--|[\d.]+)\s+\d+\s.*\ds$")

    def __init__(self, reporter: Reporter, start: list[float] | None = None) -> None:
        super().__init__(reporter)
        self._start = start
        self.size_limit_exceeded = False
        self._previous = ""

    def _read(self, line: str) -> None:
        if row := self._ROW.match(line):
            self._reporter.progress(nodes=int(row[1]))
        elif self._previous.startswith("The presolved problem has"):
            if size := self._SIZE.match(line):
                self._presolved(Size(*map(int, size.groups())))
        elif line.startswith("Problem was solved during presolve"):
            self._presolved(Size(0, 0, 0))
        elif self._start and line.startswith("Initial MIP solution") and "was accepted" in line:
            self._reporter.solution(self._start)
        elif "exceeding the size limit" in line:
            self.size_limit_exceeded = True
        self._previous = line


class CpSatLog(LogReader):
    """The presolved size, and at the end the branches and LP iterations of all the workers."""

    _VARIABLES = re.compile(r"#Variables: (\d+)")
    # A kind of constraint, how many there are, and their entries. Linear1 to Linear3 list none.
    _KIND = re.compile(r"#k[A-Za-z]+(\d?): (\d+)(?:.*#(?:terms|literals): (\d+))?")
    _CELL_GAP = re.compile(r"\s{2,}")

    def __init__(self, reporter: Reporter) -> None:
        super().__init__(reporter)
        self._rows = self._columns = self._nonzeros = 0
        self._table: list[list[str]] = []

    def _read(self, line: str) -> None:
        line = line.replace("'", "").strip()  # the thousands separator
        if variables := self._VARIABLES.match(line):
            self._rows, self._columns, self._nonzeros = 0, int(variables[1]), 0
        elif kind := self._KIND.match(line):
            length, count, entries = (int(number or 0) for number in kind.groups())
            self._rows += count
            self._nonzeros += entries or length * count
        elif line.startswith("Preloading model"):  # never reached if presolve is cut short
            self._presolved(Size(self._rows, self._columns, self._nonzeros))
        elif line.startswith(("Search stats", "Lp stats")) or (line and self._table):
            self._table.append(self._CELL_GAP.split(line))
        elif self._table:
            self._reporter.progress(None, self._total("Branches"), self._total("Iterations"))
            self._table = []

    def _total(self, heading: str) -> int | None:
        headings, *workers = self._table
        if heading not in headings:
            return None
        return sum(int(worker[headings.index(heading)]) for worker in workers)

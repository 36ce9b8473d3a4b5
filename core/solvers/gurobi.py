"""Gurobi 13 and later, under whichever licence gurobipy finds."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import gurobipy
import numpy as np
from gurobipy import GRB, GurobiError

from core.errors import SolverError
from core.solvers import licence
from core.solvers.adapter import Adapter, Ending, Outcome, Reporter, Settings
from core.solvers.catalog import SOLVERS
from core.solvers.logs import GurobiLog
from core.solvers.parameters import bad_value, convert, unknown_parameter

if TYPE_CHECKING:
    from core.formulations.model import Model

_SOLVER = SOLVERS["gurobi"]
_STATUS_NAMES = {getattr(GRB.Status, name): name for name in dir(GRB.Status) if name.isupper()}
_ENDINGS = {
    GRB.OPTIMAL: Ending.COMPLETED,
    GRB.TIME_LIMIT: Ending.TIME_LIMIT,
    GRB.INTERRUPTED: Ending.INTERRUPTED,
    GRB.CUTOFF: Ending.OTHER_LIMIT,
    GRB.ITERATION_LIMIT: Ending.OTHER_LIMIT,
    GRB.MEM_LIMIT: Ending.OTHER_LIMIT,
    GRB.NODE_LIMIT: Ending.OTHER_LIMIT,
    GRB.SOLUTION_LIMIT: Ending.OTHER_LIMIT,
    GRB.USER_OBJ_LIMIT: Ending.OTHER_LIMIT,
    GRB.WORK_LIMIT: Ending.OTHER_LIMIT,
}


class GurobiAdapter(Adapter):
    """A model loaded into gurobipy."""

    def __init__(self, model: Model, settings: Settings, reporter: Reporter) -> None:
        self._model = model
        self._reporter = reporter
        self._log = GurobiLog(reporter)
        with self._explained():
            self._gurobi = _load(_environment(settings), model)
            self._placements = self._gurobi.getVars()[: len(model.placements)]
            if settings.start is not None:
                chosen = model.placement_values(settings.start).tolist()
                self._gurobi.setAttr(GRB.Attr.Start, self._placements, chosen)

    def solve(self) -> Outcome:
        gurobi = self._gurobi
        with self._explained():
            gurobi.optimize(self._on_callback)
            word = _STATUS_NAMES[gurobi.Status]
            if gurobi.Status not in _ENDINGS:
                raise SolverError(f"Gurobi ended with the status {word}. Its log says more.")
            if gurobi.SolCount:
                self._reporter.solution(gurobi.getAttr(GRB.Attr.X, self._placements))
            # A solve that is cut short early has no bound attribute at all.
            bound = getattr(gurobi, GRB.Attr.ObjBound, None)
            self._reporter.progress(bound, gurobi.NodeCount, gurobi.IterCount)
            return Outcome(_ENDINGS[gurobi.Status], word)

    def lp_bound(self) -> float:
        with self._explained():
            relaxed = self._gurobi.relax()
            relaxed.optimize()
            if relaxed.Status != GRB.OPTIMAL:
                raise SolverError(f"Gurobi left the LP unsolved: {_STATUS_NAMES[relaxed.Status]}.")
            return relaxed.ObjVal

    def _on_callback(self, gurobi: gurobipy.Model, where: int) -> None:
        codes = GRB.Callback
        if where == codes.MESSAGE:
            self._log.feed(gurobi.cbGet(codes.MSG_STRING))
        elif where == codes.MIP:
            self._reporter.progress(
                bound=gurobi.cbGet(codes.MIP_OBJBND),
                nodes=gurobi.cbGet(codes.MIP_NODCNT),
                lp_iterations=gurobi.cbGet(codes.MIP_ITRCNT),
            )
        elif where == codes.MIPSOL:
            self._reporter.solution(gurobi.cbGetSolution(self._placements))
        if self._reporter.stop_requested:
            gurobi.terminate()

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except GurobiError as error:
            if error.errno == GRB.Error.SIZE_LIMIT_EXCEEDED:
                raise licence.too_large(_SOLVER, self._model) from error
            if error.errno == GRB.Error.NO_LICENSE:
                raise licence.unlicensed(_SOLVER, error.message) from error
            raise SolverError(f"Gurobi failed with error {error.errno}: {error}") from error


def _environment(settings: Settings) -> gurobipy.Env:
    # Licence and server parameters count only before the start, and models inherit the rest.
    env = gurobipy.Env(empty=True)
    _set(env, GRB.Param.LogToConsole, 0)
    _set(env, GRB.Param.Threads, settings.threads)
    _set(env, GRB.Param.Seed, settings.seed)
    _set(env, GRB.Param.MIPGap, 0.0)
    if settings.time_limit is not None:
        _set(env, GRB.Param.TimeLimit, settings.time_limit)
    for name, text in settings.params.items():
        try:
            kind = type(env.getParam(name))
        except GurobiError:
            raise unknown_parameter(_SOLVER.title, name) from None
        _set(env, name, convert(_SOLVER.title, name, text, kind))
    # The callback carries the log, so the console would repeat it.
    _set(env, GRB.Param.LogToConsole, 0)
    return env.start()


def _set(env: gurobipy.Env, name: str, value: Any) -> None:
    try:
        env.setParam(name, value)
    except (GurobiError, OverflowError) as error:
        raise bad_value(_SOLVER.title, name, value) from error


def _load(env: gurobipy.Env, model: Model) -> gurobipy.Model:
    matrix = model.matrix
    rows, columns = matrix.shape
    at_most = np.isneginf(model.row_lower)
    at_least = np.isposinf(model.row_upper)
    return gurobipy.loadModel(
        env=env,
        numvars=columns,
        numconstrs=rows,
        obj=model.cost,
        lb=model.lower,
        ub=model.upper,
        vtype=np.where((model.lower == 0) & (model.upper == 1), GRB.BINARY, GRB.INTEGER),
        constr_csc=(np.asarray(matrix.data, dtype=np.float64), matrix.indices, matrix.indptr),
        sense=np.select([at_most, at_least], [GRB.LESS_EQUAL, GRB.GREATER_EQUAL], GRB.EQUAL),
        rhs=np.where(at_most, model.row_upper, model.row_lower),
    )

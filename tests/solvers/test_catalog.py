import re
import subprocess
import sys
import tomllib
from dataclasses import replace
from pathlib import Path

import pytest

from core.errors import InputError, RefusedError
from core.solvers import DEFAULT_SOLVER, SOLVERS, solver_named

HIGHS = SOLVERS["highs"]


def test_the_default_solver_is_installed_and_has_no_limit():
    solver = solver_named(DEFAULT_SOLVER)
    assert solver.installed
    assert solver.version[0].isdigit()
    assert solver.free_limit is None


def test_an_unknown_name_is_answered_with_the_known_ones():
    with pytest.raises(InputError, match=r"'cplex'.*highs.*gurobi"):
        solver_named("cplex")


def test_a_missing_package_is_refused_with_the_way_to_install_it():
    solver = replace(HIGHS, package="absent_solver")
    assert not solver.installed
    assert solver.version is None
    with pytest.raises(RefusedError, match="pip install absent_solver"):
        solver.load()


@pytest.mark.parametrize("name", [name for name, solver in SOLVERS.items() if solver.extra])
def test_a_missing_extra_is_refused_with_the_extra_that_brings_its_package(name):
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
    solver = SOLVERS[name]
    for extra in (solver.extra, "dev"):
        assert any(n.startswith(solver.package) for n in project["optional-dependencies"][extra])
    with pytest.raises(RefusedError, match=re.escape(f'pip install ".[{solver.extra}]"')):
        replace(solver, package="absent_solver").load()


def test_a_package_that_cannot_be_imported_is_refused_with_the_reason():
    with pytest.raises(RefusedError, match=r"cannot be imported \(.*absent_module"):
        replace(HIGHS, adapter="absent_module:Adapter").load()


def test_listing_the_solvers_imports_none_of_them():
    code = (
        "import sys; from core.solvers import SOLVERS;"
        "[(s.installed, s.version) for s in SOLVERS.values()]; print(*sys.modules)"
    )
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"numpy", *(solver.package for solver in SOLVERS.values())} & set(modules)

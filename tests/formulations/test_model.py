import numpy as np
import pytest

from core.errors import InputError
from core.formulations import FORMULATIONS
from core.tiling import Tiling
from tests.support.published import PAPER_TILINGS


def equation(model, name):
    """A row's coefficients by column name."""
    row = model.matrix.toarray()[model.row_names().index(name)]
    return {column: a for column, a in zip(model.column_names(), row, strict=True) if a}


@pytest.mark.parametrize("name", FORMULATIONS)
def test_a_model_is_in_the_form_that_solvers_load(name):
    model = FORMULATIONS[name].build(12)
    assert model.matrix.indices.dtype == model.matrix.indptr.dtype == np.int32
    assert all(np.all(np.diff(c) > 0) for c in np.split(model.matrix.indices, model.matrix.indptr))
    for vector in (model.cost, model.lower, model.upper, model.row_lower, model.row_upper):
        assert vector.dtype == np.float64
        assert vector.flags.c_contiguous
    assert len(set(model.column_names())) == model.size.columns
    assert len(set(model.row_names())) == model.size.rows


def test_rows_read_as_the_paper_prints_them():
    model = FORMULATIONS["cd-order"].build(3)
    prefix = {"c_2_3": 1, "c_1_3": -1, "c_2_2": -1, "c_1_2": 1, "d_2_3": -1}
    assert equation(model, "prefix_2_3") == prefix
    assert equation(model, "difference_1_4") == {"d_1_4": 1, "x_1_3_1": 1, "x_1_2_2": 1}
    assert equation(model, "boundary_2_0") == {"c_2_0": 1}
    order = {"x_1_3_1": 1, "x_1_2_2": 2, "x_3_1_1": -1, "x_2_1_2": -2}
    assert equation(model, "order_TR_BL") == order


def test_a_tiling_survives_the_round_trip_despite_solver_tolerances():
    model, tiling = FORMULATIONS["cd"].build(41), PAPER_TILINGS[41]
    x = model.placement_values(tiling)
    assert model.tiling([*abs(x - 1e-6), 1, 1]) == tiling
    assert model.column_names()[np.flatnonzero(x)[-1]] == "x_1_1_23"


@pytest.mark.parametrize("tile", [(1, 1, 4), (0, 1, 1), (1, 4, 2), (4, 1, 2), (1, 1, 0)])
def test_a_tile_that_is_no_placement_is_bad_input(tile):
    with pytest.raises(InputError, match="no placement"):
        FORMULATIONS["ec"].build(4).placement_values(Tiling.of_square(4, [tile]))


def test_a_tiling_of_another_square_is_bad_input():
    with pytest.raises(InputError, match="41×41"):
        FORMULATIONS["ec"].build(4).placement_values(PAPER_TILINGS[41])

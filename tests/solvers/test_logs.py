"""The log readers, on made-up lines in each solver's layout."""

from unittest.mock import Mock, call

import pytest

from core.formulations.size import Size
from core.solvers.logs import CoptLog, CpSatLog, GurobiLog, HighsLog

HIGHS_ROW = " T  70  5  30  41.50%   6.5   9   27.78%   300  20  100  {}  1.0s"


def figures(reader, *pieces):
    reporter = Mock()
    log = reader(reporter)
    for piece in pieces:
        log.feed(piece)
    assert reporter.log.mock_calls == [call(piece) for piece in pieces]
    return [made for made in reporter.mock_calls if made[0] != "log"]


@pytest.mark.parametrize(
    ("reader", "text"),
    [
        (HighsLog, "Presolve reductions: rows 10(-5); columns 20(-6); nonzeros 30(+7)\n"),
        (GurobiLog, "Presolved: 10 rows, 20 columns, 30 nonzeros\n"),
        (CoptLog, "The presolved problem has:\n   10 rows, 20 columns and 30 non-zero elements\n"),
    ],
)
def test_only_the_first_presolved_size_counts_however_the_text_is_cut(reader, text):
    restart = text.replace("10", "9")
    assert figures(reader, text[:15], text[15:] + restart) == [call.presolved(Size(10, 20, 30))]


@pytest.mark.parametrize(
    ("reader", "text"),
    [
        (HighsLog, "Presolve reductions: rows 0(-1); columns 0(-2); nonzeros 0(-3) - Reduced\n"),
        (GurobiLog, "Presolve: All rows and columns removed\n"),
        (CoptLog, "Problem was solved during presolve\n"),
    ],
)
def test_a_model_solved_by_presolve_has_size_zero(reader, text):
    assert figures(reader, text) == [call.presolved(Size(0, 0, 0))]


def test_the_original_size_is_not_taken_for_the_presolved_one():
    text = "The original problem has:\n   10 rows, 20 columns and 30 non-zero elements\n"
    assert figures(CoptLog, text) == []


@pytest.mark.parametrize(
    ("shown", "count"), [("987", 987), ("1234k", 1_234_000), ("2m", 2 * 10**6)]
)
def test_highs_iterations_are_read_with_their_suffix(shown, count):
    assert figures(HighsLog, HIGHS_ROW.format(shown) + "\n") == [call.progress(lp_iterations=count)]


@pytest.mark.parametrize(
    ("row", "nodes"),
    [
        ("     0    1    --    0  1.000000e+00            --     Inf  1.00s", 0),
        ("H  120   30  55.5   40  1.000000e+00  2.000000e+00  50.00%  2.00s", 120),
        ("* 9000  300  1234    0  1.000000e+00  2.000000e+00  50.00%   300s", 9000),
    ],
)
def test_copt_nodes_are_read_from_the_search_table(row, nodes):
    assert figures(CoptLog, row + "\n") == [call.progress(nodes=nodes)]


def test_the_copt_banner_about_the_limit_is_not_a_size_refusal():
    log = CoptLog(Mock())
    log.feed("The size is limited to 5 variables and 5 constraints\n")
    assert not log.size_limit_exceeded
    log.feed("The problem has 6 variables, exceeding the size limit of 5\n")
    assert log.size_limit_exceeded


CPSAT_MODELS = """\
#Variables: 9'000 (#bools: 8'000 in objective)
#kLinearN: 700 (#terms: 50'000)
Presolved optimization model '':
#Variables: 1'200 (#bools: 1'100 in objective)
#kBoolAnd: 2 (#enforced: 2) (#literals: 4)
#kLinear2: 30
#kLinearN: 1'000 (#enforced: 3 #multi: 3) (#terms: 20'000)
"""


def test_cpsat_constraints_of_every_kind_are_added_up_once_presolve_is_through():
    size = Size(2 + 30 + 1000, 1200, 4 + 2 * 30 + 20_000)
    assert figures(CpSatLog, CPSAT_MODELS, "Preloading model.\n") == [call.presolved(size)]
    assert figures(CpSatLog, CPSAT_MODELS, "Stopped after presolve.\n") == []


def test_cpsat_counts_are_summed_over_the_workers():
    text = (
        "Search stats  Bools  Branches\n   'a':  5  1'000\n  'b_c':  5  200\n\n"
        "SAT stats  Branches\n   'a':  7\n\n"
        "Lp stats  Iterations\n   'a':  30\n  'b_c':  4\n\n"
    )
    totals = [call.progress(None, 1200, None), call.progress(None, None, 34)]
    assert figures(CpSatLog, text) == totals

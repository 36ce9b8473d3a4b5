"""A run's figures in four lines."""

from rich.text import Text

from core import text
from core.formulations.colours import colour_of
from core.formulations.size import Size
from core.runs.state import RunState
from tui_app.looks import STATUS_STYLES, node_word, status_text

_BAR_WIDTH = 10
_ANOTHER_METHOD = Text("No MILP: a search of networks", "italic dim")


def summary(run: RunState, stopping: bool = False) -> Text:
    """Status and result, gap and effort, and the model's size before and after presolve."""
    lines = (
        _headline(run, stopping),
        _effort(run),
        _size("model    ", run.size) if run.spec.formulation else _ANOTHER_METHOD,
        _size("presolved", run.presolved),
    )
    return Text("\n", no_wrap=True, overflow="ellipsis").join(lines)


def _headline(run: RunState, stopping: bool) -> Text:
    status = "stopping" if stopping and not run.status.final else status_text(run)
    line = Text.assemble((status, STATUS_STYLES[run.status]))
    if run.objective is not None:
        line.append(f"  {text.plural(run.objective, 'tile')}", "bold")
    elif run.status.final:
        line.append("  no solution")
    if run.bound is not None and not run.proved:
        line.append(f"  ≥ {text.decimal(run.bound)}")
    if run.solve_seconds is not None:
        line.append(f"  {text.duration(run.solve_seconds)}")
    return line


def _effort(run: RunState) -> Text:
    if run.gap is None and run.nodes is None:
        return Text("")
    closed = 0 if run.gap is None else int((1 - run.gap) * _BAR_WIDTH)
    line = Text.assemble(
        ("━" * closed, colour_of(run.spec.formulation)),
        ("·" * (_BAR_WIDTH - closed), "dim"),
        (" gap ", "dim"),
        text.percent(run.gap),
    )
    if run.nodes is not None:
        line.append(f"  {text.plural(run.nodes, node_word(run))}")
    return line


def _size(label: str, size: Size | None) -> Text:
    if size is None:
        return Text("")
    figures = f" {size.rows:,}×{size.columns:,}, {text.count(size.nonzeros)} nz"
    return Text.assemble((label, "dim"), figures)

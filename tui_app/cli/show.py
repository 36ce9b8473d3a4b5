"""`sqtile show`."""

from typing import Annotated

from cyclopts import Parameter

from core.sessions.reader import open_session
from core.text import plural, printable
from tui_app.cli import output
from tui_app.cli.options import Ascii, Json, SessionDir
from tui_app.cli.status import Exit
from tui_app.resources import library_at


def show(
    source: Annotated[str, Parameter(help="A session.")],
    /,
    *,
    ascii_only: Ascii = False,
    as_json: Json = False,
    session_dir: SessionDir = None,
) -> Exit:
    session = open_session(library_at(session_dir).find(source), logs=False)
    for problem in session.problems:
        output.note(problem)
    found = [(run, run.tiling) for run in session.runs if run.tiling]
    if not found:
        output.note("No run of this session has a tiling.")
    status = Exit.FAILED if session.has_invalid_tiling else Exit.DONE
    if as_json:
        tilings = [{"width": t.width, "height": t.height, "tiles": t.tiles} for _, t in found]
        output.print_json({"tilings": tilings})
        return status
    for run, tiling in found:
        caption = f"N={run.spec.n}, {run.spec.title}, {run.status.label}"
        print(printable(f"{caption}: {plural(len(tiling), 'tile')}, verified"))
        output.print_tiling(tiling, ascii_only)
    return status

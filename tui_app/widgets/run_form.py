"""The form that says what to solve."""

from dataclasses import dataclass

from rich.text import Text
from textual import on
from textual.app import ComposeResult
from textual.containers import Container, Horizontal, Vertical
from textual.content import Content
from textual.message import Message
from textual.widgets import Checkbox, Input

from core.formulations import FORMULATIONS
from core.solvers import SOLVERS
from tui_app.form import FormValues
from tui_app.looks import colour_of
from tui_app.widgets.plain import ActionButton, NumberInput, PlainText

_NUMBER_FIELDS = (
    ("n", "N", "", "The side of the square"),
    ("time_limit", "Limit", "none", "Seconds of solving for each run"),
    ("threads", "Threads", "auto", "Threads for each run; by default, an equal share of the cores"),
    ("seed", "Seed", "0", "The solver's random seed"),
)


class Choice(Checkbox):
    """A checkbox whose state shows without colour."""

    def __init__(self, label: Text, value: bool, id: str, tooltip: str = "") -> None:
        super().__init__(label, value, id=id, compact=True, tooltip=tooltip or None)

    @property
    def _button(self) -> Content:
        return Content("[x]" if self.value else "[ ]")


class RunForm(Vertical):
    """Fields, and beneath them one line for an error or a hint."""

    @dataclass
    class Edited(Message):
        """A field changed."""

        values: FormValues

    def __init__(self, values: FormValues) -> None:
        super().__init__()
        self._initial = values
        self.remark = PlainText(id="remark")

    def compose(self) -> ComposeResult:
        values = self._initial
        with Horizontal(id="numbers"):
            for field, label, placeholder, tooltip in _NUMBER_FIELDS:
                yield PlainText(label, classes="field-label")
                yield NumberInput(getattr(values, field), field, placeholder, tooltip)
            yield Input(
                values.params,
                "NAME=VALUE",
                id="params",
                compact=True,
                tooltip="Parameters for the solver, separated by spaces",
            )
            yield ActionButton("Run", "screen.run", id="run", classes="-primary")
            yield ActionButton("Stop", "screen.stop_all", id="stop", classes="-error")
        with Container(id="choices"):
            with Horizontal(id="formulations"):
                for name, formulation in FORMULATIONS.items():
                    title = Text(formulation.title, colour_of(name))
                    yield Choice(title, name in values.formulations, name, formulation.summary)
            with Horizontal(id="solvers"):
                for name, solver in SOLVERS.items():
                    if solver.installed or name in values.solvers:
                        yield Choice(Text(solver.title), name in values.solvers, name)
        yield self.remark

    @property
    def values(self) -> FormValues:
        """The fields as they stand."""

        def ticked(group: str) -> tuple[str, ...]:
            return tuple(
                str(box.id) for box in self.query(f"#{group} Choice").results(Choice) if box.value
            )

        typed = {str(field.id): field.value for field in self.query(Input)}
        return FormValues(**typed, formulations=ticked("formulations"), solvers=ticked("solvers"))

    def show_remark(self, remark: str, is_error: bool) -> None:
        """Show a line under the fields, or with no text remove it."""
        self.remark.show(remark)
        self.remark.display = bool(remark)
        self.remark.set_class(is_error, "-error")

    @on(Input.Changed)
    @on(Checkbox.Changed)
    def _announce(self) -> None:
        self.post_message(self.Edited(self.values))

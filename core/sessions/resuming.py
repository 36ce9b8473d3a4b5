"""Finds the runs of a sweep in a session that an earlier try left."""

from collections import defaultdict
from collections.abc import Hashable, Sequence

from msgspec.structs import replace

from core.runs.privacy import scrub_params
from core.runs.spec import RunSpec
from core.sessions.history import RunView
from core.sessions.session import Session


def earlier_tries(specs: Sequence[RunSpec], session: Session) -> list[RunView | None]:
    """For each spec, the same run in the session: one with a result, if there is any.

    A spec that leaves its threads open matches any count, since another machine may resume it.
    """
    recorded: defaultdict[Hashable, list[RunView]] = defaultdict(list)
    for view in session.at(session.duration):
        recorded[_identity(view.state.spec)].append(view)

    def match(spec: RunSpec) -> RunView | None:
        same = recorded[_identity(replace(spec, params=scrub_params(spec.params)))]
        fitting = (view for view in same if spec.threads in (None, view.state.spec.threads))
        return max(fitting, key=lambda view: view.state.has_result, default=None)

    return list(map(match, specs))


def _identity(spec: RunSpec) -> Hashable:
    return spec.n, spec.formulation, replace(spec, threads=None).setup

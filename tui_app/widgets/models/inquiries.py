"""Presolved sizes and LP bounds, asked of solvers in the background and remembered."""

import threading
from collections import deque
from collections.abc import Iterable
from enum import StrEnum
from typing import NamedTuple

from core.errors import RefusedError, SqtileError
from core.formulations import Size
from core.runs.inspection import lp_bound, presolved_size
from core.runs.spec import RunSpec


class Topic(StrEnum):
    """What a solver can be asked about a model."""

    PRESOLVED = "presolved size"
    LP_BOUND = "LP bound"


class Question(NamedTuple):
    """One topic, for one model and solver."""

    topic: Topic
    n: int
    formulation: str
    solver: str


class Answer(NamedTuple):
    """A value, or else a word for why there is none and perhaps an explanation."""

    value: Size | float | None = None
    status: str = ""
    explanation: str = ""


_QUEUED, _WORKING = Answer(status="queued"), Answer(status="working")


class Inquiries:
    """Questions take turns, so that at most one model is in memory."""

    def __init__(self) -> None:
        self.answers: dict[Question, Answer] = {}
        self.busy = False
        self._waiting: deque[Question] = deque()
        self._stop = threading.Event()
        self._lock = threading.Lock()

    def ask(self, questions: Iterable[Question]) -> bool:
        """Queue those that are still open. If this returns true, run `work` in a thread."""
        with self._lock:
            for question in questions:
                answer = self.answers.get(question, Answer())
                if answer.value is None and answer not in (_QUEUED, _WORKING):
                    self.answers[question] = _QUEUED
                    self._waiting.append(question)
            needs_worker = bool(self._waiting) and not self.busy
            self.busy |= needs_worker
            return needs_worker

    def work(self) -> None:
        """Answer questions until none is left."""
        while question := self._take():
            self.answers[question] = _answer(question, self._stop)

    def stop(self) -> None:
        """End the solver at work, and drop the questions behind it."""
        with self._lock:
            self._stop.set()
            while self._waiting:
                del self.answers[self._waiting.pop()]

    def _take(self) -> Question | None:
        with self._lock:
            self.busy = bool(self._waiting)
            if not self.busy:
                return None
            question, self._stop = self._waiting.popleft(), threading.Event()
            self.answers[question] = _WORKING
            return question


def _answer(question: Question, stop: threading.Event) -> Answer:
    spec = RunSpec(question.n, question.formulation, question.solver, threads=1)
    inspect = lp_bound if question.topic is Topic.LP_BOUND else presolved_size
    try:
        return Answer(inspect(spec, stop))
    except RefusedError as error:
        return Answer(status="refused", explanation=str(error))
    except SqtileError as error:
        if stop.is_set():
            return Answer(status="stopped")
        return Answer(status="failed", explanation=str(error))

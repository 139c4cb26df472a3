"""What learning gives."""

from __future__ import annotations

from typing import Any

from siwr._base.records import dataclass
from siwr._base.text import counted
from siwr._engine.status import Status
from siwr._engine.values import Values, format_values, json_values
from siwr._sketch import Sketch


@dataclass(frozen=True)
class FailedTask:
    """A training task that has a plan, and that the sketch does not solve."""

    name: str
    #: "stuck" if no subgoal was within the width, and "too_slow" if the search was given up.
    cause: str
    #: The subproblems that were solved first, and their actions.
    subproblems: int
    steps: int
    #: The feature values where it stopped.
    values: Values

    def __str__(self) -> str:
        values = format_values(self.values)
        done = f"{counted(self.subproblems, 'subproblem')} and {counted(self.steps, 'step')}"
        return (
            f"{self.name}: {self.cause.replace('_', ' ')} after {done}"
            + f", at {values}" * bool(values)
        )


@dataclass(frozen=True)
class LearningProgress:
    """How far learning has come."""

    rounds: int
    examples: int
    #: The size of the pool.
    features: int
    #: The rules of the best sketch so far, and the training tasks that it is known to solve.
    rules: int
    solved: int
    seconds: float


@dataclass(frozen=True, repr=False)
class Learned:
    """A learned sketch, and how it did. It is true if the sketch solves all that were not left out.

    The lists have the names of training tasks, in the order in which those were given.
    """

    #: "solved", "stuck" if the sketch fails on some task, or the limit that cut learning short.
    status: Status
    sketch: Sketch
    #: The sketch's file, with its comments.
    text: str
    solved: tuple[str, ...]
    failed: tuple[FailedTask, ...]
    #: Those that neither the sketch nor a bounded best-first search solves.
    left_out: tuple[str, ...]
    #: Those that a limit kept the sketch from being tried on.
    untried: tuple[str, ...]
    seconds: float

    def __bool__(self) -> bool:
        return self.status is Status.SOLVED

    def __repr__(self) -> str:
        return (
            f"<Learned {self.status}: {self.sketch!r}, {counted(len(self.solved), 'task')} solved>"
        )

    def _repr_html_(self) -> str:
        return self.sketch._repr_html_()

    def to_dict(self) -> dict[str, Any]:
        """The object that `siwr learn --json` prints."""
        failed = [{**vars(task), "values": json_values(task.values)} for task in self.failed]
        return {
            "status": self.status.value,
            "sketch": self.text,
            "rules": len(self.sketch.rules),
            "features": len(self.sketch.features),
            "width": self.sketch.width,
            "solved": list(self.solved),
            "failed": failed,
            "left_out": list(self.left_out),
            "untried": list(self.untried),
            "seconds": self.seconds,
        }

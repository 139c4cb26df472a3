"""Puts into words a sketch that was learned while solving."""

from __future__ import annotations

from typing import TYPE_CHECKING

from siwr._engine.job import segments_of
from siwr._engine.learner import named_sketch
from siwr._engine.lowering.task import TaskModel
from siwr._learn.names import with_names
from siwr._learn.writing import sketch_file, solving_record
from siwr._sketch import Sketch
from siwr._sketch.formats import parse_sketch

if TYPE_CHECKING:
    from siwr._engine.job import Job, Outcome
    from siwr._engine.learner import PlainSketch


def learned_sketch(plain: PlainSketch, outcome: Outcome, job: Job) -> tuple[Sketch, str]:
    """The sketch whose run has this outcome, and its file."""
    assert isinstance(job.model, TaskModel)
    task, segments = job.model.task, segments_of(outcome)
    sketch = with_names(named_sketch(plain, job.model), task.domain)
    width = max((segment.width for segment in segments), default=0)
    record = solving_record(width, task, sum(segment.is_bridge for segment in segments))
    text = sketch_file(sketch, width, [task], record)
    return parse_sketch(text), text

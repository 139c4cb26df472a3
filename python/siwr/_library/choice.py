"""Finds the sketch that an argument stands for."""

from __future__ import annotations

import os

from siwr._base.errors import UsageError, near_match
from siwr._base.text import excerpt, read_text
from siwr._library.bundled import adapt, bundled_names, bundled_sketch
from siwr._library.own import own_file
from siwr._model.task import Task
from siwr._sketch import Sketch
from siwr._sketch.formats import parse_sketch

SketchSource = Sketch | str | os.PathLike[str]

GOAL_COUNT = "goal-count"

#: The sketches that know no domain.
BUILT_IN = {
    GOAL_COUNT: """\
sketch goal-count
summary Achieve one more goal at a time. This is SIW.

feature goals_left = goal_count()

rule achieve: goals_left > 0 -> dec goals_left
""",
    "none": """\
sketch none
summary No rules, so the goal is the only subgoal. This is IW.
""",
}


def is_bundled(name: str) -> bool:
    return name.lower() in BUILT_IN or name.lower() in bundled_names()


def load_sketch(source: SketchSource) -> Sketch:
    """A sketch from its bundled name, its file or its text, in siwr's format or in dlplan's.

    A bundled name wins over a file that is called the same: write `./grid` for the file. A name
    that is neither is looked for in the folders of SIWR_SKETCHES.
    """
    if isinstance(source, Sketch):
        return source
    if not isinstance(source, str | os.PathLike):
        raise UsageError(f"expected a sketch, its name or its path, not {type(source).__name__}")
    if isinstance(source, str):
        name = source.lower()
        if is_bundled(name):
            return parse_sketch(BUILT_IN[name]) if name in BUILT_IN else bundled_sketch(name)
        if not os.path.exists(source):
            if "\n" in source or source.lstrip().startswith("("):
                return parse_sketch(source)
            if path := own_file(name):
                return parse_sketch(read_text(path), path)
            for suffix in (".sketch", ".txt"):
                if os.path.isfile(source + suffix):
                    raise UsageError(
                        f"there is no file '{source}'; did you mean '{source}{suffix}'?"
                    )
            hint = near_match(excerpt(name), [*BUILT_IN, *bundled_names()])
            raise UsageError(
                f"'{excerpt(source)}' is neither a file nor a bundled sketch"
                + (hint or "; `siwr sketches` lists them")
            )
    return parse_sketch(read_text(source), os.fspath(source))


def sketch_for(problem: object, source: SketchSource) -> Sketch:
    """The sketch that a user named, in the words of a task's domain if it fits that."""
    sketch = load_sketch(source)
    return adapt(sketch, problem.domain) if isinstance(problem, Task) else sketch

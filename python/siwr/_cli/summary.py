"""The lines that `siwr solve` prints after the plan."""

from __future__ import annotations

from argparse import Namespace

from siwr._base.memory import peak_bytes
from siwr._base.text import counted
from siwr._engine.status import SIW_R, Status
from siwr._library.choice import GOAL_COUNT
from siwr._solve.result import Result


def summary(result: Result, arguments: Namespace, exit_code: int) -> list[str]:
    """The statistics are worded as Fast Downward's are, for the parsers that read those."""
    statistics = result.statistics
    lines = [*result.notes]
    if result.sketch and result.search == SIW_R:
        name = result.sketch.name
        lines.append(f"Sketch: {name}{_origin(name, result, arguments)}")
    lines += saving_advice(result.learned, arguments.save_sketch)
    lines.append(f"Search: {result.search}")
    if result.plan is None:
        lines += [str(result.reason), *_way_to_look(result, arguments)]
    else:
        lines += ["Solution found.", f"Plan length: {len(result.plan)} step(s)."]
        lines.append(f"Plan cost: {result.cost}")
        lines += ["It is proved that no plan is cheaper."] * result.optimal
    if result.search == SIW_R:
        lines.append(f"Subproblems: {len(result.subproblems)}")
    if result.subproblems:
        lines.append(f"Average width: {statistics.average_width:.2f}")
        lines.append(f"Maximum width: {statistics.max_width}")
    return [
        *lines,
        f"Expanded {statistics.expanded} state(s).",
        f"Generated {statistics.generated} state(s).",
        f"Search time: {statistics.search_seconds:.6f}s",
        f"Total time: {statistics.total_seconds:.6f}s",
        f"Peak memory: {peak_bytes() // 1024} KB",
        f"search exit code: {exit_code}",
    ]


def _origin(sketch: str, result: Result, arguments: Namespace) -> str:
    """Why this sketch was followed, unless the user chose it or a note says so."""
    if result.learned:
        return " (learned from this task)"
    if arguments.sketch is not None or (result.notes and sketch == GOAL_COUNT):
        return ""
    if not arguments.library:
        return " (with --no-library)"
    if sketch == GOAL_COUNT:
        return " (no bundled sketch fits)"
    return " (picked, since it fits the domain)"


def saving_advice(is_learned: bool, path: str | None) -> list[str]:
    if not is_learned:
        advice = f"No learned sketch was needed or found, so {path} is not written."
        return [] if path is None else [advice]
    if path is None:
        return [
            "--save-sketch FILE keeps that sketch, and --sketch FILE then makes the next run quick."
        ]
    return [f"Wrote {path}. With --sketch {path} the next run is quick."]


def _way_to_look(result: Result, arguments: Namespace) -> list[str]:
    """The command that shows the state where SIW_R ended."""
    if not result.final_values or result.status is Status.UNSOLVABLE or not result.sketch:
        return []
    import shlex  # a plan does not pay for it

    sketch = (
        result.sketch.name
        if arguments.sketch is None or (result.notes and result.sketch.name == GOAL_COUNT)
        else arguments.sketch
    )
    command = ["siwr", "features", arguments.domain, arguments.problem, "--sketch", sketch]
    if not result.actions:
        return [f"To look at that state: {shlex.join(command)}"]
    path = arguments.partial_plan or "partial.plan"
    actions = counted(len(result.actions), "action")
    first = (
        f"{path} has the {actions} so far."
        if arguments.partial_plan
        else f"--partial-plan {path} writes the {actions} so far."
    )
    return [first, f"To look at that state: {shlex.join([*command, '--plan', path])}"]

"""One planner on one task: run it, judge its plan, and make its row."""

import re
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import siwr
from benches.planners import Planner
from benches.process import Limits, Measurement, measure
from benches.rows import Row
from benches.suite import TaskFiles
from benches.template import Template

# Fast Downward's exit codes, which siwr shares.
FAILURES = {
    0: "unsolved",
    10: "unsolved",
    11: "unsolved",
    12: "unsolved",
    20: "memory",
    21: "timeout",
    22: "memory",
    23: "timeout",
    24: "memory",
}
OUT_OF_MEMORY = re.compile(r"MemoryError|bad_alloc|memory allocation|allocate memory|out of memory")
VALIDATOR_LIMITS = Limits(seconds=600, mib=8192)


@dataclass(frozen=True)
class Job:
    planner: Planner
    task: TaskFiles
    limits: Limits
    validator: Template | None

    def run(self, folder: Path) -> Row:
        """Runs in `folder`, and leaves the plan and the logs there."""
        plan_file = folder.absolute() / "plan"
        plan_file.unlink(missing_ok=True)
        command = self.planner.template.command(self.task, plan_file)
        run = measure(command, self.limits, folder / "planner.log")
        status, note = self._judge(run, plan_file)
        verdict = _verdict(self.task, tuple(_actions(plan_file))) if status == "solved" else None
        return Row(
            planner=self.planner.name,
            domain=self.task.domain,
            task=self.task.name,
            status=status,
            wall_seconds=run.wall_seconds,
            cpu_seconds=run.cpu_seconds,
            peak_mib=run.peak_mib,
            length=verdict.length if verdict else None,
            cost=verdict.cost if verdict else None,
            exit_code=run.exit_code,
            time_limit=self.limits.seconds,
            memory_limit=self.limits.mib,
            note=note,
            **self.planner.statistics(run.output),
        )

    def _judge(self, run: Measurement, plan_file: Path) -> tuple[str, str | None]:
        if run.timed_out:
            return "timeout", None
        if plan_file.is_file():
            status, note = self._validate(plan_file)
            # Some planners leave an empty file when they fail.
            if status == "solved" or _actions(plan_file):
                return status, note
        if OUT_OF_MEMORY.search(run.output[-2000:]):
            return "memory", None
        status = FAILURES.get(run.exit_code, "error")
        return status, run.last_line if status == "error" else None

    def _validate(self, plan_file: Path) -> tuple[str, str | None]:
        try:
            _load(self.task)
        except siwr.SiwrError as error:
            return "unchecked", f"siwr cannot read the task: {error}"
        try:
            verdict = _verdict(self.task, tuple(_actions(plan_file)))
        except siwr.SiwrError as error:
            return "invalid", str(error)
        if not verdict.valid:
            return "invalid", verdict.reason
        if self.validator is not None:
            command = self.validator.command(self.task, plan_file)
            check = measure(command, VALIDATOR_LIMITS, plan_file.with_name("validator.log"))
            if check.timed_out or check.exit_code < 0:
                return "unchecked", "the outside validator crashed or ran out of time"
            if check.exit_code != 0:
                return "invalid", f"only the outside validator objects: {check.last_line}"
        return "solved", None


@lru_cache(maxsize=1)
def _load(task: TaskFiles) -> "siwr.Task":
    return siwr.load_task(task.domain_file, task.problem_file)


@lru_cache(maxsize=1)
def _verdict(task: TaskFiles, plan: tuple[str, ...]) -> "siwr.Validation":
    return siwr.validate(_load(task), list(plan))


def _actions(plan_file: Path) -> list[str]:
    lines = plan_file.read_text(errors="replace").splitlines()
    return [action for line in lines if (action := line.partition(";")[0].strip())]

"""Finds the tasks of a suite: a folder of domain folders."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatch
from pathlib import Path

from benches import BenchmarkError


@dataclass(frozen=True)
class TaskFiles:
    domain_file: Path
    problem_file: Path

    @property
    def name(self) -> str:
        return f"{self.problem_file.parent.name}/{self.problem_file.name}"

    @property
    def domain(self) -> str:
        """The folder's first word, so that barman-sat11 and barman-sat14 count as one domain."""
        return re.split(r"[-_ ]", self.problem_file.parent.name)[0].lower()


def find_tasks(
    suite: Path,
    domains: Sequence[str] = (),
    tasks: Sequence[str] = (),
    first: int | None = None,
) -> list[TaskFiles]:
    """The tasks that match the globs, in natural order, at most `first` of each folder."""
    if not suite.is_dir():
        raise BenchmarkError(f"the suite {suite} is not a folder")
    suite = suite.resolve()
    folders = [suite] if any(suite.glob("*.pddl")) else sorted(suite.glob("*/"))
    found = [task for folder in folders for task in _tasks_in(folder)]
    if not found:
        raise BenchmarkError(f"{suite} holds no folder with a domain and its problems")
    found = _select(found, domains, [(t.domain, t.problem_file.parent.name) for t in found])
    found = _select(found, tasks, [(t.name, t.problem_file.name) for t in found])
    return [
        task
        for folder in folders
        for task in [t for t in found if t.problem_file.parent == folder][:first]
    ]


def _select(
    tasks: list[TaskFiles], globs: Sequence[str], names: list[tuple[str, str]]
) -> list[TaskFiles]:
    chosen: set[int] = set()
    for glob in globs:
        matches = {i for i, pair in enumerate(names) if any(fnmatch(n, glob) for n in pair)}
        if not matches:
            raise BenchmarkError(f"nothing in the suite matches '{glob}'")
        chosen |= matches
    return [tasks[i] for i in sorted(chosen)] if globs else tasks


def _tasks_in(folder: Path) -> list[TaskFiles]:
    problems = [path for path in folder.glob("*.pddl") if "domain" not in path.stem]
    return [TaskFiles(_domain_file(path), path) for path in sorted(problems, key=_natural_order)]


def _domain_file(problem: Path) -> Path:
    """Some competition sets have one domain file a problem, under one of a few names."""
    stem = problem.stem
    own = [f"{stem}-domain", f"{stem.split('-')[0]}-domain", f"domain_{stem}", f"domain-{stem}"]
    for name in [*own, "domain"]:
        path = problem.with_name(f"{name}.pddl")
        if path.is_file():
            return path
    raise BenchmarkError(f"there is no domain.pddl beside {problem}")


def _natural_order(path: Path) -> list[str]:
    return [part.zfill(12) if part.isdigit() else part for part in re.split(r"(\d+)", path.stem)]

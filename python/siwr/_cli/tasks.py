"""Reads the tasks of a command that takes many at once."""

from __future__ import annotations

from siwr._base.records import replace
from siwr._cli.inputs import File
from siwr._model.task import Task
from siwr._pddl import load_domain, load_task


def load_tasks(files: list[tuple[str, str]]) -> list[Task]:
    """Each is named by its path, since generated problems often share one name."""
    domains = {path: load_domain(File(path)) for path in dict.fromkeys(path for path, _ in files)}
    return [replace(load_task(domains[domain], File(path)), name=path) for domain, path in files]

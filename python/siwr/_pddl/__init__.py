"""Reading PDDL into the task model."""

# mypy: disable-error-code="import-untyped"
from __future__ import annotations

import os
from typing import TYPE_CHECKING

from siwr._base.text import read_path_or_text
from siwr._model.task import Domain, Task
from siwr._pddl.cache import cached
from siwr._pddl.problem import read_problem
from siwr._pddl.source import Source

if TYPE_CHECKING:
    import pddl.core

__all__ = ["load_domain", "load_task"]


def load_domain(domain: str | os.PathLike[str] | pddl.core.Domain | Domain) -> Domain:
    """Read and check a domain: a path, PDDL text, or a `Domain` of the `pddl` package."""
    if isinstance(domain, Domain):
        return domain
    source = _source(domain, "domain")

    def read() -> Domain:
        from siwr._pddl.domain import read_domain  # a cached domain needs no parser

        return read_domain(source)

    return cached(f"domain {source.text}", read)


def load_task(
    domain: str | os.PathLike[str] | pddl.core.Domain | Domain,
    problem: str | os.PathLike[str] | pddl.core.Problem,
) -> Task:
    """Read and check a task. Each part is a path, PDDL text, or an object of the `pddl` package.

    Raises `InputError` for a mistake, `UnsupportedError` for what lies outside classical
    planning, and `UsageError` for a file that cannot be read.
    """
    checked = load_domain(domain)
    return read_problem(_source(problem, "problem"), checked)


def _source(given: object, kind: str) -> Source:
    if isinstance(given, str | os.PathLike):
        return Source(*read_path_or_text(given, f"<{kind}>"))
    from siwr._pddl.objects import write_object

    return Source(f"<{kind}>", write_object(given, kind))

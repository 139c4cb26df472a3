"""Reading PDDL into the task model."""

# mypy: disable-error-code="import-untyped"
from __future__ import annotations

import os
import warnings
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from siwr._base.errors import InputWarning
from siwr._base.text import read_path_or_text
from siwr._model.task import Domain, Task
from siwr._pddl.cache import cached
from siwr._pddl.problem import read_problem
from siwr._pddl.source import Source

if TYPE_CHECKING:
    import pddl.core

__all__ = ["load_domain", "load_task", "read_task"]


def load_domain(domain: str | os.PathLike[str] | pddl.core.Domain | Domain) -> Domain:
    """Read and check a domain: a path, PDDL text, or a `Domain` of the `pddl` package."""
    if isinstance(domain, Domain):
        return domain
    source = _source(domain, "domain")

    def read() -> Domain:
        from siwr._pddl.domain import read_domain  # a cached domain needs no parser

        return read_domain(source)

    checked = replace(cached(f"domain {source.text}", read), source=source.name)
    _warn(source.name, checked.warnings, stacklevel=3)
    return checked


def load_task(
    domain: str | os.PathLike[str] | pddl.core.Domain | Domain,
    problem: str | os.PathLike[str] | pddl.core.Problem,
) -> Task:
    """Read and check a task. Each part is a path, PDDL text, or an object of the `pddl` package.

    Raises `InputError` for a mistake, `UnsupportedError` for what lies outside classical
    planning, and `UsageError` for a file that cannot be read.
    """
    checked = load_domain(domain)
    return read_task(_source(problem, "problem"), checked)


def read_task(source: Source, domain: Domain) -> Task:
    try:
        return read_problem(source, domain)
    finally:  # a warning may explain the error
        _warn(source.name, source.warnings, stacklevel=4)


def _warn(name: str, found: Iterable[tuple[int, str]], stacklevel: int) -> None:
    for line, message in found:
        warnings.warn(f"{name}:{line}: {message}", InputWarning, stacklevel=stacklevel)


def _source(given: object, kind: str) -> Source:
    if isinstance(given, str | os.PathLike):
        return Source(*read_path_or_text(given, f"<{kind}>"))
    from siwr._pddl.objects import write_object

    return Source(f"<{kind}>", write_object(given, kind))

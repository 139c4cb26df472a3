"""Reading PDDL into the task model."""

# mypy: disable-error-code="import-untyped"
from __future__ import annotations

import os
import warnings
from collections.abc import Iterable
from functools import lru_cache

from siwr._base.errors import InputWarning
from siwr._base.hints import TYPE_CHECKING
from siwr._base.records import replace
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
    name, text = _text_of(domain, "domain")
    checked = _read_domain(name, text)
    _warn(name, checked.warnings, stacklevel=3)
    return checked


@lru_cache(4)
def _read_domain(name: str, text: str) -> Domain:
    """The same text gives the same object, for which the choice of a sketch is remembered."""
    source = Source(name, text)

    def read() -> Domain:
        from siwr._pddl.domain import read_domain  # a cached domain needs no parser

        return read_domain(source)

    checked = cached(f"domain {source.text}", read)
    return replace(checked, source=name, mixed_case_text="" if text.islower() else text)


def load_task(
    domain: str | os.PathLike[str] | pddl.core.Domain | Domain,
    problem: str | os.PathLike[str] | pddl.core.Problem,
) -> Task:
    """Read and check a task. Each part is a path, PDDL text, or an object of the `pddl` package.

    Raises `InputError` for a mistake, `UnsupportedError` for what lies outside classical
    planning, and `UsageError` for a file that cannot be read.
    """
    checked = load_domain(domain)
    return read_task(Source(*_text_of(problem, "problem")), checked)


def read_task(source: Source, domain: Domain) -> Task:
    try:
        return read_problem(source, domain)
    finally:  # a warning may explain the error
        _warn(source.name, source.warnings, stacklevel=4)


def _warn(name: str, found: Iterable[tuple[int, str]], stacklevel: int) -> None:
    for line, message in found:
        warnings.warn(f"{name}:{line}: {message}", InputWarning, stacklevel=stacklevel)


def _text_of(given: object, kind: str) -> tuple[str, str]:
    """It comes after the name that errors give it."""
    if isinstance(given, str | os.PathLike):
        return read_path_or_text(given, f"<{kind}>")
    from siwr._pddl.objects import write_object

    return f"<{kind}>", write_object(given, kind)

"""Lets a data class offer what a higher layer does, without importing that.

`str(sketch)` needs the writer, and the writer needs `Sketch`. To keep imports running one way,
the class asks here for a function by its job, and `siwr/__init__.py` says which one does it.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from importlib import import_module

from siwr._base.hints import Any

#: For each job: the module and the name of its function. It is imported on first use.
SERVICES: dict[str, tuple[str, str]] = {}


@cache
def service(job: str) -> Callable[..., Any]:
    module, name = SERVICES[job]
    function: Callable[..., Any] = getattr(import_module(f"siwr.{module}"), name)
    return function

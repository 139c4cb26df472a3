"""Lets a data class show itself without importing its printer.

`str(sketch)` needs the writer, and the writer needs `Sketch`. To keep imports running one way,
the class asks here for a printer by its job, and `siwr/__init__.py` says which function does it.
"""

from __future__ import annotations

from importlib import import_module
from typing import Any

#: For each job: the module and the name of its function. It is imported on first use.
PRINTERS: dict[str, tuple[str, str]] = {}


def printed(job: str, value: object) -> Any:
    module, function = PRINTERS[job]
    return getattr(import_module(f"siwr.{module}"), function)(value)

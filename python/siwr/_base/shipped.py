"""Finds the data that comes with siwr."""

from __future__ import annotations

import os


def shipped_folder(name: str) -> str:
    """A checkout has `sketches` and `examples` at its top, and a wheel inside the package."""
    package = os.path.dirname(os.path.dirname(os.path.realpath(__file__)))
    top = os.path.dirname(os.path.dirname(package))
    is_checkout = os.path.isfile(os.path.join(top, "rust", "python", "build.rs"))
    return os.path.join(top if is_checkout else package, name)

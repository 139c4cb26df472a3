"""The user's own sketches, in the folders that SIWR_SKETCHES names."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterator

from siwr._base.errors import InputWarning, SiwrError
from siwr._base.text import read_text
from siwr._sketch import Sketch
from siwr._sketch.formats import parse_sketch

VARIABLE = "SIWR_SKETCHES"
SUFFIX = ".sketch"


def own_files() -> Iterator[str]:
    """By folder, and within one by name."""
    for folder in filter(None, os.environ.get(VARIABLE, "").split(os.pathsep)):
        folder = os.path.expanduser(folder)
        try:
            names = sorted(os.listdir(folder))
        except OSError as error:
            skip(f"{folder}: {error.strerror}")
            continue
        # Copying from macOS leaves hidden files with the same suffix.
        yield from (
            os.path.join(folder, name)
            for name in names
            if name.lower().endswith(SUFFIX) and not name.startswith(".")
        )


def skip(reason: object) -> None:
    """One bad entry must not keep every task from being solved."""
    warnings.warn(f"passing over an entry of {VARIABLE}: {reason}", InputWarning, stacklevel=2)


def own_file(name: str) -> str | None:
    """The first file with this name before its suffix."""
    wanted = name.lower() + SUFFIX
    return next((path for path in own_files() if os.path.basename(path).lower() == wanted), None)


def own_sketches() -> Iterator[Sketch]:
    for path in own_files():
        try:
            sketch = parse_sketch(read_text(path), path)
        except SiwrError as error:
            skip(error)
        else:
            yield sketch

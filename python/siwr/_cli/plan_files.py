"""Where the plans of many problems go."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import takewhile
from pathlib import Path

from siwr._base.errors import UsageError
from siwr._base.files import check_writable
from siwr._base.text import fold


def prepare_plan_files(folder: str, problems: Sequence[str], inputs: Iterable[str]) -> list[str]:
    """A writable path in `folder` for each problem's plan. None of them is one of `inputs`."""
    try:
        os.makedirs(folder or os.curdir, exist_ok=True)
    except OSError as error:
        reason = "it is a file" if isinstance(error, FileExistsError) else error.strerror
        raise UsageError(f"cannot make this folder: {reason}", folder) from None
    paths = [os.path.join(folder, f"{name}.plan") for name in plan_names(problems)]
    taken = set(map(os.path.realpath, inputs))
    for path in paths:
        check_writable(path)
        if os.path.realpath(path) in taken:
            raise UsageError("a plan would overwrite this input", path)
    return paths


def plan_names(problems: Sequence[str]) -> list[str]:
    """Each file's stem, with folders before it or a number after it where that tells them apart.

    They differ in more than case, which some file systems ignore.
    """
    paths = [Path(os.path.abspath(problem)) for problem in problems]
    namesakes = defaultdict(list)
    for path in paths:
        namesakes[fold(path.stem)].append(path.parent.parts[1:])
    shared = {stem: _shared_depth(folders) for stem, folders in namesakes.items()}
    wanted = ["-".join([*p.parent.parts[1 + shared[fold(p.stem)] :], p.stem]) for p in paths]
    reserved = set(map(fold, wanted))
    names: dict[str, str] = {}
    for base in wanted:
        name, number = base, 1
        while fold(name) in names or (number > 1 and fold(name) in reserved):
            number += 1
            name = f"{base}-{number}"
        names[fold(name)] = name
    return list(names.values())


def _shared_depth(folders: Sequence[Sequence[str]]) -> int:
    levels = zip(*folders, strict=False)
    return len(list(takewhile(lambda names: len(set(names)) == 1, levels)))

"""Where plans go: those of many problems, and those that `--improve` finds on the way."""

from __future__ import annotations

import contextlib
import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import takewhile

from siwr._base.errors import UsageError
from siwr._base.files import check_writable, write_atomically
from siwr._base.hints import TYPE_CHECKING
from siwr._base.text import fold
from siwr._validate.plans import format_plan

if TYPE_CHECKING:
    from siwr._model.task import Task
    from siwr._solve.result import Result


def is_file(path: str) -> bool:
    """Whether it is a regular file, or will be one."""
    return os.path.isfile(path) or not os.path.exists(path)


def keeping_plans(task: Task, path: str | None) -> Callable[[Result], None] | None:
    """What writes each plan over the last. A pipe gets none, since it would keep them all."""
    if path is None or not is_file(path):
        return None

    def keep(result: Result) -> None:
        # If the file cannot be written, the attempt with the final plan reports that.
        with contextlib.suppress(UsageError):
            write_atomically(path, format_plan(task, result.plan or [], result.cost))

    return keep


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
    from pathlib import Path  # one problem does not pay for it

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

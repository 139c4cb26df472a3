"""`siwr example`."""

from __future__ import annotations

import os
import shlex
import shutil
from argparse import Namespace

from siwr._base.errors import UsageError
from siwr._base.shipped import shipped_folder
from siwr._cli import solve
from siwr._cli.arguments import parse_arguments


def run(arguments: Namespace) -> int:
    folder, name = shipped_folder("examples"), arguments.name.lower()

    def files(example: str) -> list[str]:
        return [os.path.join(folder, example, f"{part}.pddl") for part in ("domain", "problem")]

    names = sorted(each for each in os.listdir(folder) if all(map(os.path.isfile, files(each))))
    if name not in names:
        raise UsageError(f"no example is called '{name}'; there are {', '.join(names)}")
    words = ["solve", *files(name), "--trace"]
    print(f"$ siwr {shlex.join(words)}")
    # It is for people to read, so its table is narrow in a pipe too.
    columns = shutil.get_terminal_size().columns
    return solve.run(Namespace(**vars(parse_arguments(words)), started=arguments.started), columns)

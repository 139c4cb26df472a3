"""Command templates, for planners and for outside validators."""

import re
import shlex
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

from benches import BenchmarkError
from benches.suite import TaskFiles

PLACEHOLDER = re.compile(r"(?<!\$)\{(\w+)\}")
PER_RUN = ("domain", "problem", "plan", "name")


@dataclass(frozen=True)
class Template:
    words: tuple[str, ...]

    @classmethod
    def parse(cls, text: str) -> "Template":
        """Splits `text` as a shell would, and fills in what is the same for every run."""
        fixed = {"python": sys.executable, "here": str(Path.cwd())}
        for name in PLACEHOLDER.findall(text):
            if name not in (*PER_RUN, *fixed):
                known = ", ".join(f"{{{known}}}" for known in (*PER_RUN, *fixed))
                raise BenchmarkError(f"unknown placeholder {{{name}}} in '{text}'; use {known}")
        try:
            program, *arguments = (_fill(word, fixed) for word in shlex.split(text))
        except ValueError:
            raise BenchmarkError(f"the command '{text}' is empty or has an open quote") from None
        path = shutil.which(program)
        if path is None:
            raise BenchmarkError(f"cannot find the program {program}")
        return cls((str(Path(path).absolute()), *arguments))

    def command(self, task: TaskFiles, plan_file: Path) -> list[str]:
        values = (task.domain_file, task.problem_file, plan_file, task.domain)
        per_run = dict(zip(PER_RUN, map(str, values), strict=True))
        return [_fill(word, per_run) for word in self.words]


def _fill(word: str, values: dict[str, str]) -> str:
    return PLACEHOLDER.sub(lambda match: values.get(match[1], match[0]), word)

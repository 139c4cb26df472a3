import json
from dataclasses import dataclass

import pytest

from siwr._cli import main


@dataclass
class Run:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def siwr_command(capsys):
    """Runs the command line in this process. A traceback there fails the test."""

    def run(*words):
        return Run(main([str(word) for word in words]), *capsys.readouterr())

    return run


@pytest.fixture
def files(tmp_path):
    """Writes the texts of a task, and gives the two paths."""

    def write(texts):
        paths = [tmp_path / "domain.pddl", tmp_path / "problem.pddl"]
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text, encoding="utf-8")
        return paths

    return write

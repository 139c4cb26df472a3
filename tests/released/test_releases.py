"""What was written against a release, or stored by one, still works.

Each folder here is a release. Its files are never edited.
"""

import subprocess
import sys
from pathlib import Path

import pytest

import siwr
from support.domains import EXAMPLES

HERE = Path(__file__).parent


def stored(pattern):
    paths = sorted(HERE.glob(pattern))
    return pytest.mark.parametrize("path", paths, ids=lambda path: str(path.relative_to(HERE)))


def example(path):
    folder = EXAMPLES / path.stem
    if not folder.is_dir():
        folder = EXAMPLES / path.stem.partition("-")[0]
    return siwr.load_task(folder / "domain.pddl", folder / "problem.pddl")


@stored("*/program.py")
def test_a_program_runs(path):
    subprocess.run([sys.executable, path, EXAMPLES], check=True)


@stored("*/sketches/*")
def test_a_sketch_opens_whole_and_solves_its_example(path):
    sketch, text, task = siwr.load_sketch(path), path.read_text("utf-8"), example(path)
    is_dlplan = path.suffix == ".dlplan"
    assert len(sketch.rules) == text.count("(:rule" if is_dlplan else "\nrule ")
    assert is_dlplan or len(sketch.features) == text.count("\nfeature ")
    assert len(sketch.actions) == text.count("\naction ")
    assert siwr.validate(task, siwr.solve(task, sketch).plan)


@stored("*/plans/*.plan")
def test_a_plan_opens_whole(path):
    *steps, footer = path.read_text("utf-8").splitlines()
    validation = siwr.validate(example(path), path)
    assert (validation.length, validation.cost) == (len(steps), int(footer.split()[3]))

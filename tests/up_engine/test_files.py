"""Problems that unified-planning reads from files."""

import subprocess
import sys

import pytest

import siwr
from support.docs import ROOT, blocks, run_page

io = pytest.importorskip("unified_planning.io")

pytestmark = pytest.mark.filterwarnings("ignore:'parseString' deprecated")

PAGE = "docs/unified-planning.md"
EXAMPLES = ROOT / "examples"
NAMES = sorted(path.parent.name for path in EXAMPLES.glob("*/problem.pddl"))


@pytest.fixture
def read(monkeypatch):
    from unified_planning.environment import get_environment

    # PDDL lets a type, a predicate and an action share a name.
    monkeypatch.setattr(get_environment(), "error_used_name", False)
    return lambda *files: io.PDDLReader().parse_problem(*map(str, files))


@pytest.mark.filterwarnings("ignore:Name .* already defined")
@pytest.mark.parametrize("name", NAMES)
def test_an_example_gets_the_sketch_that_its_files_get(name, read, planned):
    files = EXAMPLES / name / "domain.pddl", EXAMPLES / name / "problem.pddl"
    problem, direct = read(*files), siwr.solve(siwr.load_task(*files))
    picked, named = planned(problem), planned(problem, sketch=name)
    assert picked.status.name == named.status.name == "SOLVED_SATISFICING"
    assert (picked.metrics["sketch"], named.metrics["sketch"]) == (direct.sketch.name, name)
    assert len(picked.plan.actions) == len(direct.plan)


def test_the_example_of_the_page_runs_as_shown(tmp_path):
    assert run_page(PAGE, tmp_path) == 1


def test_the_ini_file_of_the_page_registers_the_engine(tmp_path):
    [ini] = (each for each in blocks((ROOT / PAGE).read_text("utf-8")) if each.language == "ini")
    (tmp_path / "up.ini").write_text(ini.text)
    script = tmp_path / "script.py"
    script.write_text(
        "from unified_planning.shortcuts import OneshotPlanner\n"
        "print(type(OneshotPlanner(name='siwr')).__name__)"
    )
    assert subprocess.check_output([sys.executable, script], text=True) == "SiwrEngine\n"

"""Problems that unified-planning reads from files."""

from pathlib import Path

import pytest

import siwr

io = pytest.importorskip("unified_planning.io")

EXAMPLES = Path(__file__).parents[2] / "examples"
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

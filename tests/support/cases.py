"""The small inputs in tests/cases, each of which once went wrong."""

from pathlib import Path

import siwr

CASES = Path(__file__).parents[1] / "cases"


def case_files(name):
    return CASES / name / "domain.pddl", CASES / name / "problem.pddl"


def case_task(name):
    return siwr.load_task(*case_files(name))

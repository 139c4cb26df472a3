"""A classical planner that follows policy sketches.

task = siwr.load_task("domain.pddl", "problem.pddl")
result = siwr.solve(task, "barman")
print(result.plan)
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from siwr import features as features
    from siwr._check import CheckReport as CheckReport
    from siwr._check import Failure as Failure
    from siwr._check import Leg as Leg
    from siwr._check import TaskReport as TaskReport
    from siwr._check import Witness as Witness
    from siwr._check import check as check
    from siwr._errors import InputError as InputError
    from siwr._errors import SiwrError as SiwrError
    from siwr._errors import UnsupportedError as UnsupportedError
    from siwr._errors import UsageError as UsageError
    from siwr._pddl import load_domain as load_domain
    from siwr._pddl import load_task as load_task
    from siwr._result import Progress as Progress
    from siwr._result import Result as Result
    from siwr._result import Statistics as Statistics
    from siwr._result import Status as Status
    from siwr._result import Subproblem as Subproblem
    from siwr._simulator import Simulator as Simulator
    from siwr._sketch import Change as Change
    from siwr._sketch import Rule as Rule
    from siwr._sketch import Sketch as Sketch
    from siwr._sketch import parse_sketch as parse_sketch
    from siwr._sketch import to_dlplan as to_dlplan
    from siwr._sketch_choice import load_sketch as load_sketch
    from siwr._solve import solve as solve
    from siwr._task import Domain as Domain
    from siwr._task import Task as Task
    from siwr._validate import Validation as Validation
    from siwr._validate import validate as validate

    __version__: str

# A name is imported when it is first used, so that each command pays only for its own.
_EXPORTS = {
    "_check": ["CheckReport", "Failure", "Leg", "TaskReport", "Witness", "check"],
    "_errors": ["InputError", "SiwrError", "UnsupportedError", "UsageError"],
    "_pddl": ["load_domain", "load_task"],
    "_result": ["Progress", "Result", "Statistics", "Status", "Subproblem"],
    "_simulator": ["Simulator"],
    "_sketch": ["Change", "Rule", "Sketch", "parse_sketch", "to_dlplan"],
    "_sketch_choice": ["load_sketch"],
    "_solve": ["solve"],
    "_task": ["Domain", "Task"],
    "_validate": ["Validation", "validate"],
}

if not TYPE_CHECKING:
    __all__ = sorted(["features", *(name for names in _EXPORTS.values() for name in names)])

    def __getattr__(name: str) -> object:
        if name == "features":
            return import_module("siwr.features")
        if name == "__version__":
            return import_module("siwr._core").VERSION
        for module, names in _EXPORTS.items():
            if name in names:
                globals()[name] = getattr(import_module(f"siwr.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module 'siwr' has no attribute '{name}'")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]

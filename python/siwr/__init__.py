"""A classical planner that follows policy sketches.

task = siwr.load_task("domain.pddl", "problem.pddl")
result = siwr.solve(task, "barman")
print(result.plan)
"""

from __future__ import annotations

from importlib import import_module

from siwr._base import services as _services
from siwr._base.hints import TYPE_CHECKING

if TYPE_CHECKING:
    from siwr import features as features
    from siwr._base.errors import InputError as InputError
    from siwr._base.errors import InputWarning as InputWarning
    from siwr._base.errors import SiwrError as SiwrError
    from siwr._base.errors import UnsupportedError as UnsupportedError
    from siwr._base.errors import UsageError as UsageError
    from siwr._check import CheckReport as CheckReport
    from siwr._check import Failure as Failure
    from siwr._check import Leg as Leg
    from siwr._check import TaskReport as TaskReport
    from siwr._check import Witness as Witness
    from siwr._check import check as check
    from siwr._engine.evaluate import Evaluation as Evaluation
    from siwr._engine.evaluate import evaluate as evaluate
    from siwr._engine.near_miss import NearMiss as NearMiss
    from siwr._engine.status import Progress as Progress
    from siwr._engine.status import Status as Status
    from siwr._learn import learn as learn
    from siwr._learn.result import FailedTask as FailedTask
    from siwr._learn.result import Learned as Learned
    from siwr._learn.result import LearningProgress as LearningProgress
    from siwr._library.choice import load_sketch as load_sketch
    from siwr._model.simulator import Simulator as Simulator
    from siwr._model.state import State as State
    from siwr._model.state import Step as Step
    from siwr._model.task import Domain as Domain
    from siwr._model.task import Task as Task
    from siwr._pddl import load_domain as load_domain
    from siwr._pddl import load_task as load_task
    from siwr._pddl.data import make_task as make_task
    from siwr._sketch import Change as Change
    from siwr._sketch import Rule as Rule
    from siwr._sketch import Sketch as Sketch
    from siwr._sketch.formats import parse_sketch as parse_sketch
    from siwr._sketch.formats import to_dlplan as to_dlplan
    from siwr._solve import solve as solve
    from siwr._solve.following import NoPlanError as NoPlanError
    from siwr._solve.following import follow as follow
    from siwr._solve.result import Result as Result
    from siwr._solve.result import Statistics as Statistics
    from siwr._solve.result import Subproblem as Subproblem
    from siwr._validate.validation import Validation as Validation
    from siwr._validate.validation import validate as validate

    __version__: str

# A name is imported when it is first used, so that each command pays only for its own.
_EXPORTS = {
    "_base.errors": ["InputError", "InputWarning", "SiwrError", "UnsupportedError", "UsageError"],
    "_check": ["CheckReport", "Failure", "Leg", "TaskReport", "Witness", "check"],
    "_engine.evaluate": ["Evaluation", "evaluate"],
    "_engine.near_miss": ["NearMiss"],
    "_engine.status": ["Progress", "Status"],
    "_learn": ["learn"],
    "_learn.result": ["FailedTask", "Learned", "LearningProgress"],
    "_library.choice": ["load_sketch"],
    "_model.simulator": ["Simulator"],
    "_model.state": ["State", "Step"],
    "_model.task": ["Domain", "Task"],
    "_pddl": ["load_domain", "load_task"],
    "_pddl.data": ["make_task"],
    "_sketch": ["Change", "Rule", "Sketch"],
    "_sketch.formats": ["parse_sketch", "to_dlplan"],
    "_solve": ["solve"],
    "_solve.following": ["NoPlanError", "follow"],
    "_solve.result": ["Result", "Statistics", "Subproblem"],
    "_validate.validation": ["Validation", "validate"],
}

_services.SERVICES.update(
    {
        "initial state": ("_engine.states", "initial_state"),
        "changed task": ("_pddl.data", "replaced"),
        "problem file": ("_pddl.writer", "write_problem"),
        "expression": ("_sketch.formats.writer", "abbreviate"),
        "sketch": ("_sketch.formats.writer", "write_sketch"),
        "sketch in a notebook": ("_report.notebook", "sketch_html"),
        "result in a notebook": ("_report.notebook", "result_html"),
        "failure": ("_check.wording", "failure_lines"),
        "task report": ("_check.wording", "task_lines"),
        "check report": ("_check.wording", "describe"),
        "check report as JSON": ("_check.json_objects", "report_object"),
    }
)

if not TYPE_CHECKING:
    __all__ = sorted(["features", *(name for names in _EXPORTS.values() for name in names)])

    def __getattr__(name: str) -> object:
        if name == "features":
            return import_module("siwr.features")
        if name == "__version__":
            return import_module("siwr._engine.job").VERSION
        for module, names in _EXPORTS.items():
            if name in names:
                globals()[name] = getattr(import_module(f"siwr.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module 'siwr' has no attribute '{name}'")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]

"""pytyr's grounded SIW of width 2 as a command: pytyr_siw.py DOMAIN PROBLEM PLAN

Prints its statistics as siwr does. The search time leaves out parsing and grounding.
"""

import json
import sys
import time
from pathlib import Path
from typing import Any

from pypddl.formalism import ParserOptions
from pytyr.formalism.planning import Parser
from pytyr.planning import ground, lifted
from pytyr.planning.ground import brfs, iw, siw
from pyyggdrasil.execution import ExecutionContext

MAX_WIDTH = 2
EXIT_UNSOLVABLE = 11
EXIT_GAVE_UP = 12


def iterated_width(task: ground.Task, context: ExecutionContext) -> iw.Solver:
    breadth_first = brfs.Solver()
    breadth_first.task = task
    breadth_first.state_repository = ground.StateRepositoryFactory().create(task)
    breadth_first.axiom_evaluator = ground.AxiomEvaluatorFactory().create(task, context)
    breadth_first.successor_generator = ground.SuccessorGeneratorFactory().create(task, context)
    solver = iw.Solver()
    solver.brfs_solver = breadth_first
    solver.max_arity = MAX_WIDTH
    return solver


def plan_line(action: Any) -> str:
    words = [action.get_relation(), *action.get_objects()]
    return f"({' '.join(word.get_name() for word in words)})\n"


def main(domain: str, problem: str, plan_file: str) -> int:
    context = ExecutionContext(1)
    parser = Parser(domain, ParserOptions())
    task = lifted.Task(parser.parse_task(problem, ParserOptions()))
    grounding = task.instantiate_ground_task(context, lifted.GroundTaskInstantiationOptions())
    if grounding.status != lifted.GroundTaskInstantiationStatus.SUCCESS:
        return EXIT_UNSOLVABLE
    solver = iterated_width(grounding.task, context)
    options = siw.Options()
    options.event_handler = events = siw.DefaultEventHandler()

    start = time.perf_counter()
    result = siw.find_solution(solver, options)
    seconds = time.perf_counter() - start

    report = {
        "search_seconds": seconds,
        "expanded": result.statistics.get_num_expanded(),
        "generated": result.statistics.get_num_generated_successors(),
        "average_width": events.get_statistics().get_average_effective_width(),
        "max_width": events.get_statistics().get_maximum_effective_width(),
    }
    print(json.dumps(report))
    if result.status.name != "SOLVED" or result.plan is None:
        return EXIT_GAVE_UP
    steps = result.plan.get_labeled_succ_nodes()
    Path(plan_file).write_text("".join(plan_line(step.label) for step in steps))
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

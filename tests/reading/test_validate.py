import pytest
from hypothesis import given
from hypothesis import strategies as st
from unified_planning.engines import SequentialPlanValidator
from unified_planning.io import PDDLReader

from siwr._base.errors import InputError
from siwr._base.text import listed
from siwr._pddl import load_task
from siwr._validate.plans import read_plan
from siwr._validate.semantics import Simulation
from siwr._validate.validation import Validation, state_after, validate
from support.budget import examples
from support.steps import applicable_steps

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:unified_planning")


def test_a_good_plan(task, samples):
    assert validate(task, samples / "plan.txt") == Validation(True, 14, 6)
    assert validate(task, samples / "plan.txt")


@pytest.mark.parametrize(
    ("step", "reason"),
    [
        ("(driv red depot mill)", "unknown action 'driv'; did you mean 'drive'?"),
        ("(drive red depot)", "'drive' takes 3 arguments, not 2"),
        ("(drive red depot mil)", "unknown object 'mil'; did you mean 'mill'?"),
        ("(drive book depot mill)", "'book' is not of type van, as ?v must be"),
        ("(drive red mill depot)", "the precondition fails: (at red mill) is false"),
        ("(drive red depot harbour)", "(or (road depot harbour) (road harbour depot)) is false"),
        ("(load book red depot)", "(not (exists (?w - van) (aboard book ?w))) is false"),
    ],
)
def test_a_step_that_fails(task, step, reason):
    plan = ["(load book red depot)", step, "(drive red depot mill)"]
    validation = validate(task, plan)
    assert not validation
    assert (validation.failing_step, validation.length, validation.cost) == (2, 3, None)
    assert validation.reason.startswith(f"step 2, {step}: ")
    assert validation.reason.endswith(reason)
    with pytest.raises(InputError, match="step 2"):
        state_after(task, plan)


def test_a_missed_goal_names_a_counterexample(task, texts):
    reason = "the goal is not reached: (signed lamp) is false"
    assert validate(task, read_plan(texts["plan"])[:-1]) == Validation(False, None, 5, None, reason)


def test_a_cost_without_a_value(task, texts):
    task = load_task(task.domain, texts["problem"].replace("(= (toll depot mill) 3)", ""))
    assert validate(task, texts["plan"]).reason.endswith("its cost (toll depot mill) has no value")


def test_a_long_plan_on_many_objects(task):
    parcels = " ".join(f"p{index}" for index in range(20_000))
    large = load_task(
        task.domain,
        f"""(define (problem large) (:objects mill - place red - van {parcels} - parcel)
        (:init (at red depot) (at p7 depot) (road depot mill) (= (toll depot mill) 1)
               (= (toll mill depot) 1)) (:goal (at p7 depot)))""",
    )
    plan = ["(load p7 red depot)", *["(drive red depot mill)", "(drive red mill depot)"] * 10_000]
    assert validate(large, plan).cost == 20_001


@pytest.fixture(scope="module")
def outside_verdict(texts):
    """The cost of a plan under unified-planning's validator, or None if it is invalid."""
    reader = PDDLReader()
    tolls = "(= (toll depot harbour) 9) (= (toll harbour depot) 9)" + "".join(
        f"(= (toll {place} {place}) 9)" for place in ("depot", "mill", "harbour")
    )
    # That validator refuses a task with undefined values, even if no action can read them.
    problem = texts["problem"].replace("(:init", f"(:init {tolls}")
    problem = reader.parse_problem_string(texts["domain"], problem)

    def verdict(steps):
        plan = reader.parse_plan_string(problem, "\n".join(map(listed, steps)))
        result = SequentialPlanValidator().validate(problem, plan)
        return next(iter(result.metric_evaluations.values())) if result else None

    return verdict


def test_every_small_damage_agrees_with_unified_planning(task, texts, outside_verdict):
    good = read_plan(texts["plan"])
    plans = [good]
    for index in range(len(good)):
        head, step, tail = good[:index], good[index], good[index + 1 :]
        plans += [head + tail, [*head, step, step, *tail], [*head, *tail[:1], step, *tail[1:]]]
        plans += [[*head, (*step[:-1], place), *tail] for place in task.members["place"]]
    costs = [validate(task, plan).cost for plan in plans]
    assert costs == [outside_verdict(plan) for plan in plans]
    assert set(costs) == {14, None}


@examples(25)
@given(data=st.data())
def test_detours_agree_with_unified_planning(task, texts, outside_verdict, data):
    plan = read_plan(texts["plan"])
    for _ in range(data.draw(st.integers(1, 3))):
        index = data.draw(st.integers(0, len(plan)))
        simulation = Simulation(task)
        for step in plan[:index]:
            simulation.apply(step)
        for offset in range(2):
            plan.insert(index + offset, data.draw(st.sampled_from(applicable_steps(simulation))))
            simulation.apply(plan[index + offset])
    assert validate(task, plan).cost == outside_verdict(plan)

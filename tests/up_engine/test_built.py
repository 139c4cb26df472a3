"""Problems that are built in Python."""

import io
from fractions import Fraction

import pytest

import siwr

up = pytest.importorskip("unified_planning.shortcuts")
register = pytest.importorskip("siwr.unified_planning").register


def delivery(at="at", held="held", place="place", parcel="parcel", rooms=("a", "b", "c")):
    """Two parcels go from the first room to the last, one at a time."""
    room_type, parcel_type = up.UserType(place), up.UserType(parcel)
    problem = up.Problem("2 parcels!")
    robot, free = up.Fluent("Robot In", r=room_type), up.Fluent("when")
    lies, holds = up.Fluent(at, p=parcel_type, r=room_type), up.Fluent(held, p=parcel_type)
    for fluent in robot, lies, holds:
        problem.add_fluent(fluent, default_initial_value=False)
    problem.add_fluent(free, default_initial_value=True)
    move = up.InstantaneousAction("Move (fast)", A=room_type, a=room_type)
    move.add_precondition(robot(move.A))
    move.add_effect(robot(move.A), False)
    move.add_effect(robot(move.a), True)
    problem.add_action(move)
    for name, takes in ("and", True), ("AND", False):
        action = up.InstantaneousAction(name, p=parcel_type, r=room_type)
        p, r = action.parameters
        action.add_precondition(up.And(robot(r), up.And(free, lies(p, r)) if takes else holds(p)))
        for fluent, value in (holds(p), takes), (lies(p, r), not takes), (free, not takes):
            action.add_effect(fluent, value)
        problem.add_action(action)
    first, *_, last = (problem.add_object(name, room_type) for name in rooms)
    problem.set_initial_value(robot(first), True)
    for name in "1st", "?":
        each = problem.add_object(name, parcel_type)
        problem.set_initial_value(lies(each, first), True)
        problem.add_goal(lies(each, last))
    return problem


def delivery_sketch(at="at", held="held", parcel="parcel", room="c"):
    from siwr.features import concept, count, empty, nominal, role, some

    left = concept(parcel) - some(role(at), nominal(room))
    features = {"left": count(left), "busy": ~empty(concept(held))}
    return siwr.Sketch(features, ["not busy -> busy", "busy -> not busy, dec left"], name="mine")


@pytest.mark.parametrize(
    "names",
    [
        {"at": "At", "held": "Held", "parcel": "Parcel", "room": "Hall"},
        {"at": "exists", "held": "goal", "parcel": "number", "room": "init"},
        {"at": "lies in", "held": "=", "parcel": "object", "room": "room (2)"},
        {"at": "a.b", "held": "a_b", "parcel": "Päckchen", "room": "3"},
    ],
)
def test_sketches_and_plans_are_in_the_users_names(names, planned):
    *others, (_, room) = names.items()
    problem = delivery(**dict(others), rooms=("room__2_", "B", room))
    result = planned(problem, sketch=delivery_sketch(**names), max_width=1)
    assert (result.metrics["sketch"], result.metrics["subproblems"]) == ("mine", "4")
    first, second, *_ = result.plan.actions
    assert first.action is problem.action("and")
    assert second.action is problem.action("Move (fast)")
    assert second.actual_parameters[1].object() == problem.object(room)


def test_names_that_differ_only_in_case_are_told_apart(planned):
    problem = delivery(at="At", held="at", rooms=("C", "c_1", "c"))
    with pytest.raises(siwr.InputError, match="write at_1 for 'At' or at_2 for 'at'"):
        planned(problem, sketch=delivery_sketch(held="at", room="c_3"))
    result = planned(problem, sketch=delivery_sketch("at_1", "at_2", room="c_3"), max_width=1)
    assert result.metrics["subproblems"] == "4"


def test_a_sketch_may_be_text_or_a_file(planned, tmp_path):
    text = 'feature n = count(goal("Lies In"[0,1]) \\ "Lies In"[0,1])\nrule: -> dec n\n'
    (tmp_path / "mine.sketch").write_text(text)
    for sketch in text, tmp_path / "mine.sketch":
        assert planned(delivery(at="Lies In"), sketch=sketch).metrics["subproblems"] == "2"


@pytest.mark.parametrize("sketch", [None, "gripper"])
def test_a_bundled_sketch_fits_whatever_the_names(sketch, planned):
    room, ball, hand = map(up.UserType, ["Room 1", "object", "either"])
    problem = up.Problem("hands")
    robot, at = up.Fluent("AT", r=room), up.Fluent("at", b=ball, r=room)
    free, carry = up.Fluent("is/free?", h=hand), up.Fluent("not", b=ball, h=hand)
    for fluent in robot, at, free, carry:
        problem.add_fluent(fluent, default_initial_value=fluent is free)
    move = up.InstantaneousAction("go to", a=room, b=room)
    move.add_precondition(robot(move.a))
    move.add_effect(robot(move.a), False)
    move.add_effect(robot(move.b), True)
    problem.add_action(move)
    for name, takes in ("Take", True), ("take", False):
        action = up.InstantaneousAction(name, b=ball, r=room, h=hand)
        b, r, h = action.parameters
        action.add_precondition(robot(r) & (at(b, r) & free(h) if takes else carry(b, h)))
        for fluent, value in (carry(b, h), takes), (at(b, r), not takes), (free(h), not takes):
            action.add_effect(fluent, value)
        problem.add_action(action)
    here, there = (problem.add_object(name, room) for name in ("X", "x"))
    problem.add_object("left hand", hand)
    problem.set_initial_value(robot(here), True)
    for number in range(3):
        each = problem.add_object(str(number), ball)
        problem.set_initial_value(at(each, here), True)
        problem.add_goal(at(each, there))
    result = planned(problem, sketch=sketch)
    assert (result.status.name, result.metrics["sketch"]) == ("SOLVED_SATISFICING", "gripper")


def lamps(count):
    problem, lamp = up.Problem("lamps"), up.UserType("lamp")
    on = problem.add_fluent("on", default_initial_value=False, x=lamp)
    flip = up.InstantaneousAction("flip", x=lamp)
    flip.add_effect(on(flip.x), up.Not(on(flip.x)))
    problem.add_action(flip)
    for number in range(count):
        problem.add_goal(on(problem.add_object(f"l{number}", lamp)))
    return problem


def test_every_declared_feature_works(planned):
    from siwr.unified_planning import SiwrEngine

    problem = lamps(2)
    lamp, on, flip = problem.user_type("lamp"), problem.fluent("on"), problem.action("flip")
    spot = problem.add_object("spot", up.UserType("spotlight", lamp))
    wired = problem.add_fluent("wired", default_initial_value=True, x=lamp)
    seen = problem.add_fluent("seen", default_initial_value=False, x=lamp)
    price = problem.add_fluent("price", up.RealType(), x=lamp)
    problem.set_initial_value(wired(problem.object("l0")), False)
    problem.set_initial_value(price(spot), Fraction(1, 3))
    look = up.InstantaneousAction("look", x=lamp)
    x = up.Variable("x", lamp)  # not the parameter of that name
    look.add_precondition(up.Forall(up.Or(on(x), up.Equals(x, spot)), x))
    look.add_precondition(up.Exists(up.Iff(on(x), up.Not(wired(x))), x))
    look.add_precondition(up.Implies(on(look.x), True))
    look.add_effect(seen(x), wired(x), condition=on(x), forall=[x])
    look.add_effect(problem.add_fluent("sure", default_initial_value=False), wired(look.x))
    problem.add_action(look)
    problem.add_goal(seen(problem.object("l1")) & ~seen(problem.object("l0")) & ~seen(spot))
    problem.add_quality_metric(up.MinimizeActionCosts({flip: 1, look: 2 * price(look.x)}))
    plain = lamps(1)
    plain.add_quality_metric(up.MinimizeSequentialPlanLength())
    # unified-planning 1.3 counts the static `wired` as any other fluent.
    unused = SiwrEngine.supported_kind().features - problem.kind.union(plain.kind).features
    assert unused <= {"STATIC_FLUENTS_IN_BOOLEAN_ASSIGNMENTS"}
    assert str(planned(problem).plan.actions[-1]) == "look(spot)"  # the only one with a price
    assert len(planned(plain).plan.actions) == 1


def test_an_action_without_a_cost_is_refused_by_name(planned):
    problem = lamps(1)
    problem.add_quality_metric(up.MinimizeActionCosts({}))
    result = planned(problem)
    assert result.status.name == "UNSUPPORTED_PROBLEM"
    assert "the action 'flip' has no cost" in result.log_messages[0].message


def test_a_goal_that_holds_needs_no_step(planned):
    result = planned(lamps(0))
    assert (result.status.name, result.plan.actions) == ("SOLVED_SATISFICING", [])


CIRCLING = "feature n = count(on[0])\nrule: n = 0 -> inc n\nrule: n > 0 -> dec n\n"


@pytest.mark.parametrize(
    ("count", "options", "status"),
    [
        (4, {"sketch": "none", "max_width": 1}, "UNSOLVABLE_INCOMPLETELY"),
        (4, {"sketch": CIRCLING}, "UNSOLVABLE_INCOMPLETELY"),
        (200, {"sketch": "none", "timeout": 0.5}, "TIMEOUT"),
        (4, {"timeout": 0}, "TIMEOUT"),
        (200, {"sketch": "none", "memory_limit": 10}, "MEMOUT"),
    ],
)
def test_a_failure_has_its_status_and_a_reason(count, options, status, planned):
    result = planned(lamps(count), **options)
    assert (result.status.name, result.plan) == (status, None)
    assert result.log_messages[-1].message != "Solution found."


def test_an_unsolvable_problem_is_proved_so(planned):
    problem = lamps(2)
    problem.add_goal(problem.add_fluent("never", default_initial_value=False))
    assert planned(problem).status.name == "UNSOLVABLE_PROVEN"


def test_numbers_are_unsupported(planned):
    problem = lamps(1)
    flips = problem.add_fluent("flips", up.IntType(), default_initial_value=0)
    problem.action("flip").add_increase_effect(flips, 1)
    with pytest.warns(UserWarning, match="cannot establish"):
        result = planned(problem)
    assert result.status.name == "UNSUPPORTED_PROBLEM"
    assert "INCREASE_EFFECTS" in result.log_messages[0].message


def test_an_object_that_was_never_added_is_named(planned):
    problem = lamps(1)
    problem.add_goal(problem.fluent("on")(up.Object("stray", problem.user_type("lamp"))))
    with pytest.raises(siwr.InputError, match="'stray' is used, but was not added"):
        planned(problem)


def test_output_metrics_and_ignored_arguments():
    from siwr.unified_planning import SiwrEngine

    stream = io.StringIO()
    with pytest.warns(UserWarning, match="ignores the argument 'heuristic'"):
        result = SiwrEngine().solve(lamps(3), heuristic=lambda _: 0, output_stream=stream)
    assert stream.getvalue() == "Search: siw-r\nSketch: goal-count\nSolution found.\n"
    assert (result.metrics["expanded"], result.metrics["max_width"]) == ("3", "0")


def test_the_factory_picks_it_by_kind_but_never_as_optimal():
    from unified_planning.environment import Environment
    from unified_planning.exceptions import UPNoSuitableEngineAvailableException

    from siwr.unified_planning import register

    environment = Environment()
    register(environment)
    register(environment)
    factory, kind = environment.factory, lamps(1).kind
    assert factory.preference_list.count("siwr") == 1
    factory.preference_list = ["siwr"]
    assert factory.OneshotPlanner(problem_kind=kind).name == "siwr"
    with pytest.raises(UPNoSuitableEngineAvailableException):
        factory.OneshotPlanner(problem_kind=kind, optimality_guarantee="SOLVED_OPTIMALLY")


def test_it_falls_back_on_best_first_search_and_says_so(planned):
    result = planned(
        lamps(3), sketch="feature n = count(on[0])\nrule: n > 0 -> dec n", search="auto"
    )
    assert len(result.plan.actions) == 3
    assert planned(lamps(3), search="best-first").metrics["search"] == "best-first"


def in_parallel(problem, params, timeout):
    register(problem.environment)
    with up.OneshotPlanner(names=["siwr", "siwr"], params=[params, params]) as planner:
        return planner.solve(problem, timeout=timeout)


def test_the_parallel_mode_keeps_the_timeout_and_takes_parameters_as_text():
    assert in_parallel(lamps(300), {"sketch": "none"}, 0.3).status.name == "TIMEOUT"
    assert len(in_parallel(lamps(2), {"max_width": "2"}, 60).plan.actions) == 2
    with pytest.raises(siwr.UsageError, match="width"):
        in_parallel(lamps(2), {"max_width": "two"}, 60)


def test_a_type_that_only_a_quantifier_uses(planned):
    problem, ghost = lamps(1), up.Variable("g", up.UserType("ghost"))
    other = up.Variable("h", ghost.type)
    problem.action("flip").add_precondition(up.Forall(up.Equals(ghost, other), ghost, other))
    register(problem.environment)
    with up.OneshotPlanner(name="siwr") as planner:
        assert len(planner.solve(problem).plan.actions) == 1

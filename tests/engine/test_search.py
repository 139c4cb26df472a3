"""With all its shortcuts, the search finds exactly what the plain one finds."""

import math
import random

from hypothesis import event, given, note
from hypothesis import strategies as st

import siwr
from siwr import features
from siwr._sketch import Boolean, Change, Rule, Sketch
from support.budget import examples
from support.expressions import feature_expressions, sketches
from support.plain_search import PlainSearch, PlainTask
from support.random_tasks import LEVELS, MAX_STATES, large_task, tasks, to_pddl, vocabulary

#: Axioms turn the shortcuts off, so most tasks are without them.
TASKS = tasks(LEVELS + LEVELS[:-1])
SEEDS = st.integers(0, 2**32)
#: The goal counter is a whole feature and never a part.
COUNTER = ("goal_count",)


def check_run(plain, sketch, max_width):
    result = siwr.solve(plain.task, sketch, max_width=max_width)
    expected = PlainSearch(plain, sketch).serialize(max_width)
    context = "\n".join([*to_pddl(plain.task), str(sketch), f"max_width={max_width}"])
    event(f"{result.status} after {min(len(result.subproblems), 2)} subproblems")
    if "no action can achieve" not in (result.reason or ""):
        found = [(each.rule, each.width, each.actions, each.after) for each in result.subproblems]
        assert found == expected.subproblems, context
    if not plain.is_solvable():
        # These tasks are small enough for the proof to succeed whenever it is tried.
        assert result.status == "unsolvable" or result.status == expected.status == "cycle", context
    else:
        assert result.status == expected.status, context
    if result.status == "solved":
        assert plain.is_goal(plain.after(result.plan)), context
    if result.status == "cycle":
        start = expected.states.index(expected.states[-1])
        assert f"where subproblem {start + 1} began" in result.reason, context
    if result.status == "stuck":
        assert ("is a dead end" in result.reason) != plain.is_solvable(expected.states[-1]), context
    return result


def rule_between(name, named, before, after, rng):
    """A rule that the two valuations satisfy. Random rules are too seldom satisfied."""
    conditions = [(feature, before[feature] > 0) for feature in named if rng.random() < 0.2]
    effects = []
    for feature, expression in named.items():
        old, new = before[feature], after[feature]
        tight = [Change.TRUE if new > 0 else Change.FALSE]
        loose = [Change.ANY]
        if old == new:
            tight += [None, None]
        if not isinstance(expression, Boolean):
            tight += [Change.DEC] * 3 * (new < old) + [Change.INC] * 3 * (new > old)
            loose += [Change.NOT_INC] * (new <= old) + [Change.NOT_DEC] * (new >= old)
        if change := rng.choice(tight if rng.random() < 0.75 else loose):
            effects.append((feature, change))
    return Rule(name, conditions, effects)


def guided_sketch(plain, pool, rng, size):
    """A sketch whose rules lead along some states of the task, the further ones last."""
    named = {f"f{i}": feature for i, feature in enumerate(rng.choices(pool, k=size))}
    values = PlainSearch(plain, Sketch(named)).values
    rules, state = [], plain.initial_state
    for number in range(rng.randint(1, 3)):
        reached = list(plain.distances(state, 2 * MAX_STATES))
        goal = rng.choice(reached[len(reached) // 3 :])
        rules.append(rule_between(f"r{number}", named, values(state), values(goal), rng))
        state = goal
    return Sketch(named, rules)


def changing_features(plain, drawn, rng):
    """Those drawn features that vary between the task's states, and some simple ones."""
    simple = [features.goal_count()]
    for name, parameters in plain.task.domain.predicates.items():
        if not parameters:
            simple.append(features.holds(name))
            continue
        members = features.concept(name, rng.randrange(len(parameters)))
        one = features.nominal(rng.choice(plain.task.objects))
        simple += map(features.count, [members, members & one, features.goal(members) - members])
    search, states = (
        PlainSearch(plain, Sketch()),
        rng.choices(list(plain.distances(most=MAX_STATES)), k=8),
    )
    varying = [f for f in drawn * 2 + simple if len({search.evaluate(f, s) for s in states}) > 1]
    return varying or simple


@examples(60)
@given(TASKS)
def test_iw_and_siw_at_every_width(task):
    plain = PlainTask(task)
    for name in ("none", "goal-count"):
        for max_width in range(4):
            check_run(plain, siwr.load_sketch(name), max_width)


@examples(60)
@given(st.data(), TASKS, SEEDS)
def test_sketches_whose_rules_can_be_followed(data, task, seed):
    rng, plain = random.Random(seed), PlainTask(task)
    drawn = data.draw(
        st.lists(feature_expressions(vocabulary(task), 2, COUNTER), min_size=8, max_size=8)
    )
    pool = changing_features(plain, drawn, rng)
    for size in (1, 1, 1, 2, 2, 2, 3, 4):
        check_run(plain, guided_sketch(plain, pool, rng, size), rng.choice([1, 1, 2, 2, 3]))


@examples(15)
@given(TASKS, SEEDS)
def test_more_features_than_there_are_bits_to_tell_them_apart(task, seed):
    rng, plain = random.Random(seed), PlainTask(task)
    pool = changing_features(plain, [], rng)
    core = guided_sketch(plain, pool, rng, size=3)
    idle = {f"idle{i}": rng.choice(pool) for i in range(rng.randint(29, 70))}
    named = [*core.features.items(), *idle.items()]
    rng.shuffle(named)
    free = [(name, Change.ANY) for name in idle]
    rules = [Rule(rule.name, rule.conditions, [*rule.effects, *free]) for rule in core.rules]
    check_run(plain, Sketch(dict(named), rules), 2)


@examples(10)
@given(SEEDS, st.sampled_from(LEVELS[:3]))
def test_long_searches_which_ground_their_actions(seed, level):
    rng, plain = random.Random(seed), PlainTask(large_task(seed, level))
    note("\n".join(to_pddl(plain.task)))
    pool = changing_features(plain, [], rng)
    guided = [guided_sketch(plain, pool, rng, size) for size in (2, 4, 6)]
    for sketch in [Sketch(), siwr.load_sketch("goal-count"), *guided]:
        note(str(sketch))
        for width in (2, 3):
            result = siwr.solve(plain.task, sketch, max_width=width)
            if result.statistics.expanded > 2000 or "no action can" in (result.reason or ""):
                break
            found = [(s.rule, s.width, s.actions, s.after) for s in result.subproblems]
            assert found == PlainSearch(plain, sketch).serialize(width).subproblems
            if any(s.width >= 2 and s.expanded > 60 for s in result.subproblems):
                event("a long search found a subgoal")
            if result.status != "stuck":
                break


@examples(30)
@given(st.data(), TASKS, st.integers(0, 3))
def test_arbitrary_sketches(data, task, max_width):
    check_run(PlainTask(task), data.draw(sketches(vocabulary(task), 2, COUNTER)), max_width)


@examples(20)
@given(TASKS, SEEDS)
def test_a_python_feature_is_followed_like_its_expression(task, seed):
    rng, plain = random.Random(seed), PlainTask(task)
    sketch = guided_sketch(plain, changing_features(plain, [], rng), rng, size=2)
    search, first = PlainSearch(plain, sketch), sketch.features["f0"]
    wrap = features.boolean if isinstance(first, Boolean) else features.numerical
    named = {**sketch.features, "f0": wrap(lambda state: search.evaluate(first, state))}
    expected = check_run(plain, sketch, 2)
    result = siwr.solve(task, Sketch(named, sketch.rules), max_width=2)
    assert result.status == expected.status
    assert [(s.actions, s.after) for s in result.subproblems] == [
        (s.actions, s.after) for s in expected.subproblems
    ]


@examples(30)
@given(TASKS)
def test_iw_expands_at_most_one_node_for_each_tuple(task):
    plain = PlainTask(task)
    search = PlainSearch(plain, Sketch())
    states = [search.literals(state) for state in plain.distances()]
    changing = len(frozenset().union(*states) - frozenset.intersection(*states))
    # `solve` adds up IW(1), IW(2) and so on.
    allowed = 0
    for width in (1, 2, 3):
        allowed += 1 + sum(math.comb(changing, size) for size in range(1, width + 1))
        result = siwr.solve(task, "none", max_width=width)
        note(f"width {width}: {result.statistics}")
        assert result.statistics.expanded <= allowed


@examples(30)
@given(TASKS)
def test_iw_without_a_bound_decides_the_task(task):
    plain, result = PlainTask(task), siwr.solve(task, "none")
    assert result.status == ("solved" if plain.is_solvable() else "unsolvable")
    assert not result or plain.is_goal(plain.after(result.plan))

"""Random sketches whose rules can be followed on a given task."""

from siwr import features
from siwr._sketch import Boolean, Change, Rule, Sketch
from support.plain_search import PlainSearch
from support.random_tasks import MAX_STATES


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

import math
from itertools import product
from pathlib import Path

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from siwr._check.termination import check_termination, sieve
from siwr._check.termination.cycle import extract_cycle
from siwr._check.termination.graph import ValuationGraph
from siwr._sketch import Boolean, Change, Rule, Sketch
from siwr._sketch.formats import parse_sketch
from siwr._sketch.moves import abstract_rules
from siwr.features import goal_count, holds
from support.budget import examples
from support.expressions import rules
from support.plain_features import satisfies

SKETCHES = Path(__file__).parents[2] / "sketches"
PAPER = ["barman", "childsnack", "driverlog", "floortile", "grid", "schedule", "tpp"]


def named(names):
    """Features whose names start with `b` are Boolean."""
    return {name: holds(name) if name[0] == "b" else goal_count() for name in names}


def sketch_of(names, *texts):
    return Sketch(named(names.split()), texts)


@st.composite
def sketches(draw):
    """Each rule surely changes something, or nearly all would cycle in one step."""
    names = draw(st.lists(st.sampled_from(["b0", "b1", "b2", "n0", "n1", "n2"]), **NAME_LISTS))
    features, made = named(names), []
    for index in range(draw(st.integers(1, 6))):
        rule = draw(rules(features))
        name, value = draw(st.sampled_from(names)), draw(st.booleans())
        conditions, effects = dict(rule.conditions), [e for e in rule.effects if e[0] != name]
        if name[0] == "b":
            conditions[name] = value
            effects.append((name, Change.FALSE if value else Change.TRUE))
        else:
            conditions.pop(name, None)
            effects.append((name, Change.DEC))
        made.append(Rule(f"r{index}", conditions, effects))
    return Sketch(features, made + draw(st.lists(rules(features), max_size=1)) * draw(RARELY))


NAME_LISTS = {"min_size": 1, "max_size": 4, "unique": True}
RARELY = st.sampled_from([0, 0, 1])


def value_pairs(sketch, rule, name, was_high, is_high):
    """The values that one feature may have before and after the rule, by the plain semantics."""
    alone = Rule(
        "alone", *([c for c in part if c[0] == name] for part in (rule.conditions, rule.effects))
    )
    highs = [True] if isinstance(sketch.features[name], Boolean) else [1, 2, math.inf]
    olds, news = (highs if high else [0] for high in (was_high, is_high))
    return [(a, b) for a in olds for b in news if satisfies(alone, {name: a}, {name: b})]


def edge(sketch, rule, source, target):
    """The features that the edge must decrease and may increase, or None if it does not exist."""
    pairs = {
        name: value_pairs(sketch, rule, name, was, now)
        for name, was, now in zip(sketch.features, source, target, strict=True)
    }
    if not all(pairs.values()):
        return None
    decreased = {name for name in pairs if all(a > b for a, b in pairs[name])}
    increased = {name for name in pairs if any(a < b for a, b in pairs[name])}
    return source, target, decreased, increased


def naive_sieve(sketch):
    nodes = list(product([False, True], repeat=len(sketch.features)))
    edges = [edge(sketch, *e) for e in product(sketch.rules, nodes, nodes)]
    edges = [e for e in edges if e]
    while True:
        reach = {node: {node} for node in nodes}
        for _ in nodes:
            for source, target, *_ in edges:
                reach[source] |= reach[target]
        cyclic = [e for e in edges if e[0] in reach[e[1]]]
        increased = {
            node: set().union(*(e[3] for e in cyclic if reach[e[0]] == reach[node]))
            for node in nodes
        }
        kept = [e for e in cyclic if e[2] <= increased[e[0]]]
        if len(kept) == len(edges):
            return not kept
        edges = kept


def assert_real(sketch, cycle):
    by_name = {rule.name: rule for rule in sketch.rules}
    nodes = [[dict(step.before).get(name, False) for name in sketch.features] for step in cycle]
    edges = [
        edge(sketch, by_name[step.rule], nodes[i], nodes[(i + 1) % len(cycle)])
        for i, step in enumerate(cycle)
    ]
    assert edges
    assert all(edges)
    assert set().union(*(e[2] for e in edges)) <= set().union(*(e[3] for e in edges))


@examples(120)
@given(sketches())
@example(sketch_of("n", "n = 0 -> dec n"))
def test_the_verdict_is_that_of_a_naive_sieve(sketch):
    result, expected = check_termination(sketch), naive_sieve(sketch)
    assert result.terminating == expected
    assert expected or result.remaining, "elimination proved a sketch that Sieve rejects"
    if not expected:
        assert_real(sketch, result.cycle)
    # Sieve alone, without the elimination and the quick search that usually get there first.
    graph = ValuationGraph(abstract_rules(sketch), lambda: None)
    assert sieve.sieve(graph, lambda: None) != expected
    if not expected:
        assert_real(sketch, extract_cycle(graph))


@pytest.mark.parametrize("name", PAPER)
def test_elimination_proves_the_papers_sketches(name):
    sketch = parse_sketch((SKETCHES / f"{name}.sketch").read_text())
    result = check_termination(sketch)
    assert result.terminating
    assert sorted(step.rule for step in result.steps) == sorted(r.name for r in sketch.rules)


@pytest.mark.parametrize(
    "texts",
    [
        ["b -> not b", "n > 0 -> dec n, any b", "not b -> b, any n"],
        ["b -> not b", "-> b"],
        ["b -> not b", "not b -> any b"],
        ["-> b"],
        ["n > 0 -> not inc n"],
        ["n > 0 -> dec n", "n = 0 -> n > 0"],
        ["b -> dec n, not b", "not b -> b, not dec n"],
        ["b -> dec n, not b", "not b -> b, n > 0"],
        ["-> inc n"],
        ["->"],
    ],
)
def test_rules_that_can_repeat_forever(texts):
    sketch = sketch_of("b n", *texts)
    result = check_termination(sketch)
    assert not result.terminating
    assert_real(sketch, result.cycle)


@pytest.mark.parametrize(
    "texts",
    [
        [],
        ["-> dec n"],
        ["n > 0 -> n = 0"],
        ["n = 0 -> inc n"],
        ["b, not b -> any n"],
        ["-> inc n, dec n"],
        ["b -> dec n, not b", "not b -> b, not inc n"],
    ],
)
def test_rules_that_cannot(texts):
    assert check_termination(sketch_of("b n", *texts)).terminating


def test_a_settled_feature_keeps_rivals_apart():
    result = check_termination(sketch_of("b0 b1", "b0, b1 -> not b0", "not b0, not b1 -> b0"))
    assert "opposite condition on b1" in str(result)


def test_sieve_proves_what_elimination_cannot():
    texts = ["b0, b1 -> not b0, not b1", "not b0, b1 -> b0", "b0, not b1 -> b1"]
    result = check_termination(sketch_of("b0 b1", *texts))
    assert (result.terminating, result.remaining) == (True, ("r1", "r2", "r3"))
    assert "Sieve" in str(result)


def test_a_cycle_reads_as_rules_and_values():
    result = check_termination(sketch_of("b n", "b, n > 0 -> not b, dec n", "not b -> b, inc n"))
    assert [step.rule for step in result.cycle] in (["r1", "r2"], ["r2", "r1"])
    assert "r1, from b, n > 0" in str(result).replace("n > 0, b", "b, n > 0")


def chain(size):
    """Rules that elimination cannot start on, and that end once all features are false."""
    names = [f"b{i}" for i in range(size)]
    everything = ", ".join(names) + " -> " + ", ".join(f"not {name}" for name in names)
    rises = [f"{names[i - 1]}, not {name} -> {name}" for i, name in enumerate(names)]
    return sketch_of(" ".join(names), everything, *rises)


def test_twenty_features_that_need_sieve():
    result = check_termination(chain(20))
    assert (result.terminating, len(result.remaining)) == (True, 21)


def test_a_cycle_through_forty_features():
    names = [f"n{i}" for i in range(40)]
    texts = [f"-> dec {names[i - 1]}, inc {name}" for i, name in enumerate(names)]
    sketch = sketch_of(" ".join(names), *texts)
    assert_real(sketch, check_termination(sketch).cycle)


def test_too_many_entangled_features_are_refused():
    with pytest.raises(sieve.TooEntangledError, match="share 25 features, and the limit is 24"):
        check_termination(chain(25))


def test_too_many_entangled_features_leave_a_check_undecided(siwr_command, tmp_path):
    (tmp_path / "chain").write_text(str(chain(25)))
    code, output, errors = siwr_command("check", tmp_path / "chain")
    assert (code, errors) == (22, "")
    assert "Termination is undecided: the sketch is too large for Sieve." in output
    assert "higher limit" not in output
    report = siwr_command("check", tmp_path / "chain", "--json").json
    assert (report["status"], report["terminating"], report["holds"]) == ("undecided", None, False)
    assert "share 25 features, and the limit is 24" in report["notes"][0]


def test_tick_can_stop_the_check():
    calls = iter(range(100))
    with pytest.raises(StopIteration):
        check_termination(chain(20), lambda: next(calls))

import re
from collections import Counter
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from siwr._base.errors import InputError, UsageError
from siwr._library import bundled
from siwr._library.bundled import adapt, bundled_names, bundled_sketch, bundled_text, pick
from siwr._library.fit import fit
from siwr._pddl import load_domain, load_task
from siwr._sketch import rename
from siwr._sketch.formats import parse_sketch
from support import domains
from support.budget import examples
from support.rewording import reworded

#: Folders whose first word is not the name of their sketch.
OTHER_NAMES = {
    "blocks": "blocksworld",
    "blocks_4_clear": "blocksworld",
    "blocks_3": "blocksworld-armless",
    "data-network-opt18-strips": "data-network",
    "data-network-sat18-strips": "data-network",
    "data-network": "data-network",
    "depot": "depots",
    "logistics00": "logistics",
    "logistics98": "logistics",
    "miconic-fulladl": None,
    "miconic-simpleadl": "miconic-adl",
    "openstacks-strips": None,
}
LOOKALIKES = ("mystery", "nomystery", "sokoban", "termes", "trucks")


@cache
def example(name):
    return load_domain(domains.domain_file(name))


@pytest.mark.parametrize("name", domains.NAMES)
def test_an_example_gets_its_sketch_unchanged(name):
    picked = pick(example(name))
    bundled = bundled_sketch(domains.PREFERRED.get(name, name))
    assert (picked.name, picked.features) == (bundled.name, bundled.features)


@pytest.mark.parametrize("name", bundled_names())
def test_a_bundled_sketch_is_named_like_its_file_and_states_its_actions(name):
    sketch = bundled_sketch(name)
    assert sketch.name == name
    assert re.findall(bundled._PREFERENCE, bundled_text(name)) == list(sketch.prefer_over)
    assert set(sketch.prefer_over) <= set(bundled_names())
    (domain,) = (example(each) for each in domains.NAMES if fit(sketch, example(each)))
    counts = Counter(len(action.parameters) for action in domain.actions)
    assert bundled._may_fit(bundled_text(name), counts)


def test_every_encoding_gets_the_right_sketch(benchmarks):
    files = [*benchmarks.glob("*/*/domain.pddl"), *benchmarks.glob("../dlplan/*/*/domain.pddl")]
    expected, picked = {}, {}
    for file in files:
        folder = file.parent.name
        family = OTHER_NAMES.get(folder, folder.split("-")[0])
        if family in (*domains.NAMES, *LOOKALIKES, None):
            expected[file] = (
                domains.PREFERRED.get(family, family) if family in domains.NAMES else None
            )
            picked[file] = getattr(pick(load_domain(file)), "name", None)
    assert any(expected.values())
    assert picked == expected


@pytest.mark.parametrize("name", ["grids", "../sketches/grid", ""])
def test_an_unknown_name_is_refused(name):
    with pytest.raises(UsageError, match=r"no bundled sketch is called .*grid"):
        bundled_text(name)


@pytest.mark.parametrize("is_own", [False, True])
@pytest.mark.parametrize(
    ("preferences", "winner"),
    [
        ({}, "a"),
        ({"b": "a"}, "b"),
        ({"c": "b"}, "a"),
        ({"b": "absent"}, "a"),
        ({"b": "unfit"}, "a"),
        ({"unfit": "a"}, "a"),
        ({"b": "a", "c": "b"}, "c"),
        ({"a": "c", "b": "a", "c": "b"}, "a"),
    ],
)
def test_a_preference_decides_between_the_two_that_it_names(
    preferences, winner, is_own, tmp_path, monkeypatch
):
    for name in ("a", "b", "c", "unfit"):
        header = f"sketch {name}" + f"\nprefer-over {preferences.get(name)}" * (name in preferences)
        text = bundled_text("grid").replace("sketch grid", header)
        if name == "unfit":
            text = text.replace("not locked(", "locked(")
        (tmp_path / f"{name}.sketch").write_text(text)
    if is_own:
        monkeypatch.setenv("SIWR_SKETCHES", str(tmp_path))
    else:
        monkeypatch.setattr(bundled, "_folder", lambda: str(tmp_path))
        for remembering in ("bundled_names", "_read", "_likely"):
            monkeypatch.setattr(bundled, remembering, getattr(bundled, remembering).__wrapped__)
    assert pick(example("grid")).name == winner


def test_picking_parses_only_the_sketches_whose_actions_have_the_right_parameters(monkeypatch):
    parsed = []

    def parse(text, source):
        parsed.append(source)
        return parse_sketch(text, source)

    monkeypatch.setattr(bundled, "parse_sketch", parse)
    assert pick(example("tpp")).name == "tpp-fleet"
    assert parsed == ["tpp-fleet.sketch"]


def test_a_named_sketch_is_fitted_or_left_alone():
    sketch, words = bundled_sketch("grid"), {"locked": "shut"}
    assert (
        adapt(sketch, reworded(example("grid"), words)).features == rename(sketch, words).features
    )
    assert adapt(sketch, example("tpp")) is sketch
    bare = parse_sketch("feature locks = count(locked[0])")
    assert adapt(bare, example("grid")) is bare


def test_a_malformed_line_is_reported_even_if_the_domain_differs():
    with pytest.raises(InputError, match=r"my\.sketch: action 'go'"):
        adapt(parse_sketch("action go(a): at(a)", "my.sketch"), example("grid"))


@pytest.mark.parametrize("name", domains.NAMES)
@examples(10)
@given(data=st.data())
def test_a_generated_problem_is_legal_and_not_yet_solved(name, data):
    task = load_task(domains.domain_file(name), data.draw(domains.tasks(name)))
    goals = getattr(task.goal, "operands", [task.goal])
    assert any(goal.terms not in task.facts.get(goal.predicate, ()) for goal in goals)

"""`siwr.learn`, from tasks to a sketch that solves far larger ones."""

import re
from functools import cache

import pytest

import siwr
from benches.learning import own
from benches.learning.sets import TEST_SIZES, TRAINING_SIZES, domain_of, generated
from siwr._sketch import rename
from support.learning import (
    ARCHIVE,
    ARCHIVE_DOMAIN,
    ARCHIVE_PROBLEMS,
    PAINT,
    PAINT_PROBLEMS,
    paint_problem,
)


def paint_tasks(problems=PAINT_PROBLEMS, domain=PAINT):
    return [siwr.load_task(domain, problem) for problem in problems]


@cache
def paint_learned():
    return siwr.learn(paint_tasks())


def shape(sketch):
    """All but the names that the learner chose."""
    numbers = {name: number for number, name in enumerate(sketch.features)}
    sides = [side for rule in sketch.rules for side in (rule.conditions, rule.effects)]
    clauses = [[(numbers[name], what) for name, what in side] for side in sides]
    return list(sketch.definitions.values()), list(sketch.features.values()), clauses


def test_a_sketch_from_small_tasks_solves_one_of_15_times_their_size():
    tasks = [siwr.load_task(ARCHIVE_DOMAIN, path) for path in ARCHIVE_PROBLEMS]
    learned = siwr.learn(tasks)
    assert (learned.status, len(learned.solved), learned.failed) == ("solved", len(tasks), ())
    large = siwr.load_task(ARCHIVE_DOMAIN, ARCHIVE / "large.pddl")
    assert not siwr.solve(large, "goal-count", max_width=1)
    result = siwr.solve(large, learned.sketch, max_width=1)
    assert siwr.validate(large, result.plan)
    assert siwr.check(learned.sketch).terminating


def test_a_sketch_keeps_out_of_a_dead_end_that_no_small_task_leads_it_into(tmp_path):
    """On one-way roads the nearest target may lie beyond the turning to another."""
    domain = domain_of(own.courier)
    sets = [generated(own.courier, domain, s, tmp_path) for s in (TRAINING_SIZES, TEST_SIZES)]
    small, large = ([siwr.load_task(domain, path) for path in each.problems] for each in sets)
    sketch = siwr.learn(small).sketch
    assert [siwr.solve(task, sketch).status for task in large] == ["solved"] * len(large)


def test_the_file_explains_each_set_and_feature_and_claims_only_what_was_tried():
    learned = paint_learned()
    assert siwr.parse_sketch(learned.text) == learned.sketch
    lines = learned.text.splitlines()
    explained = [lines[n - 1] for n, line in enumerate(lines) if re.match("let |feature ", line)]
    assert len(explained) >= 2
    assert all(line.startswith("# ") and line.endswith(".") for line in explained)
    assert max(map(len, lines)) <= 100
    assert "It solves 6 of the 6 training tasks" in learned.text
    assert (learned.sketch.width <= 1, len(learned.sketch.actions)) == (True, 4)


def renamed(text, words):
    return re.sub(r"(?<![?:\w-])[a-z][\w-]*", lambda found: words.get(found[0], found[0]), text)


def test_renaming_everything_changes_nothing_but_the_names():
    names = [
        "paint",
        "wall",
        "brush",
        "near",
        "hangs",
        "holds",
        "free",
        "suits",
        "painted",
        "walk",
        "take",
        "hang",
    ]
    names += [f"{letter}{number}" for letter in "wb" for number in range(6)]
    # The new names are in the opposite alphabetical order, and of other lengths.
    words = {name: "n" + "z" * (30 - place) for place, name in enumerate(sorted(names))}
    words = {name: f"{word}a" for name, word in words.items()}
    problems = [renamed(problem, words) for problem in PAINT_PROBLEMS]
    tasks = paint_tasks(problems, renamed(PAINT, words))
    other = siwr.learn(tasks).sketch
    assert shape(other) == shape(rename(paint_learned().sketch, words))
    # The action lines carry the first sketch over to the other wording.
    assert siwr.solve(tasks[-1], paint_learned().sketch, max_width=1)


def test_the_number_of_threads_changes_nothing():
    expected = siwr.learn(paint_tasks(), threads=1).text
    rounds = []
    assert siwr.learn(paint_tasks(), threads=3, on_progress=rounds.append).text == expected
    assert [progress.rounds for progress in rounds] == list(range(len(rounds)))
    assert rounds[-1].solved == len(PAINT_PROBLEMS)


def test_tasks_without_a_plan_are_left_out_and_named():
    names = tuple(f"hopeless-{number}" for number in range(6))
    hopeless = [paint_problem(1, 0, name) for name in names]
    learned = siwr.learn(paint_tasks([*PAINT_PROBLEMS, *hopeless]))
    assert (learned.status, learned.left_out, learned.sketch.width <= 1) == ("solved", names, True)
    assert "It solves 6 of the 12 training tasks" in " ".join(learned.text.split())


def test_with_nothing_to_learn_from_it_says_so():
    learned = siwr.learn(paint_tasks([paint_problem(2, 0, "hopeless")]))
    assert (learned.status, learned.solved, learned.left_out) == ("stuck", (), ("hopeless",))


def test_it_makes_small_tasks_when_all_are_large():
    learned = siwr.learn(paint_tasks([paint_problem(62, 3)]), width=1)
    assert learned
    assert siwr.solve(*paint_tasks([paint_problem(90, 7)]), learned.sketch, max_width=1)


def test_it_learns_with_derived_predicates_and_quantified_goals():
    domain = """(define (domain lamps) (:requirements :adl :derived-predicates)
      (:predicates (on ?x) (feeds ?x ?y) (live ?x) (armed))
      (:derived (live ?x) (forall (?y) (imply (feeds ?y ?x) (on ?y))))
      (:action arm :parameters () :effect (armed))
      (:action switch :parameters (?x) :precondition (and (armed) (live ?x))
        :effect (and (on ?x) (not (armed)))))"""

    def task(size):
        feeds = " ".join(f"(feeds l{n // 2} l{n})" for n in range(1, size))
        objects = " ".join(f"l{n}" for n in range(size))
        parts = f"(:objects {objects}) (:init {feeds}) (:goal (forall (?x) (on ?x)))"
        return siwr.load_task(domain, f"(define (problem p) (:domain lamps) {parts})")

    learned = siwr.learn(map(task, range(2, 6)))
    assert (learned.status, learned.sketch.actions) == ("solved", ())
    assert siwr.solve(task(80), learned.sketch, max_width=1)


@pytest.mark.parametrize(
    ("tasks", "options", "words"),
    [
        ([], {}, "at least one task"),
        (["p01.pddl"], {}, "load_task, not a str"),
        (None, {"seed": "x"}, "a seed is a whole number"),
        (None, {"on_progress": 1}, "on_progress is a function"),
        (None, {"width": -1}, "a width is a whole number"),
        (None, {"time_limit": "soon"}, "a time limit"),
    ],
)
def test_bad_arguments_are_refused_by_name(tasks, options, words):
    with pytest.raises(siwr.UsageError, match=words):
        siwr.learn(paint_tasks() if tasks is None else tasks, **options)


def test_tasks_of_two_domains_are_refused():
    with pytest.raises(siwr.UsageError, match="'paint-1' and 'small-1' are not of one domain"):
        siwr.learn([*paint_tasks(), siwr.load_task(ARCHIVE_DOMAIN, ARCHIVE_PROBLEMS[0])])

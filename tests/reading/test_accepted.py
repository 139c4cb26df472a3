"""PDDL as people write it gives the task that they mean."""

import pickle
import re

import pddl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from siwr._base.errors import InputError, UsageError
from siwr._model.task import Action, And, Atom, Axiom, Effect, Not, Variable
from siwr._pddl import load_domain, load_task
from siwr._pddl.source import MAX_AND_CHAIN, MAX_DEPTH
from siwr._validate.validation import state_after, validate


def small(sections="", problem="(:init) (:goal (and))"):
    return load_task(f"(define (domain d) {sections})", f"(define (problem p) {problem})")


def test_the_sample(task):
    assert task.objects == ("depot", "mill", "harbour", "red", "book", "lamp")
    assert task.members["thing"] == ("red", "book", "lamp")
    assert task.domain.supertypes["van"] == ("van", "thing", "object")
    assert task.facts["road"] == (("depot", "mill"), ("mill", "harbour"))
    assert task.function_values["toll"]["harbour", "mill"] == 4
    assert task.domain.functions == {"toll": 2}
    drive = task.domain.actions[0]
    assert drive.costs == (Atom("toll", ("?from", "?to")),)
    assert drive.effects[1] == Effect(
        (Variable("?x", ("parcel",)),),
        Atom("aboard", ("?x", "?v")),
        adds=(Atom("at", ("?x", "?to")),),
        deletes=(Atom("at", ("?x", "?from")),),
    )
    assert pickle.loads(pickle.dumps(task)) == task


def move_to_front(pattern):
    def rewrite(text):
        moved = "".join(re.findall(pattern, text))
        return re.sub(pattern, "", text).replace(")\n", f")\n{moved}", 1)

    return rewrite


REWRITES = {
    "upper case": str.upper,
    "windows": lambda text: "\ufeff" + text.replace("\n", "\r\n"),
    "word processor": lambda text: text.replace(" - ", "\u00a0\u2013 "),
    "one line": lambda text: re.sub(r";.*|\n", " ", text),
    "spread out": lambda text: re.sub(r"([()])", r"\n\1 ; (odd\n", text),
    "cramped": lambda text: re.sub(r" *([()?]) *", r"\1", text).replace(" - ", " -"),
    "in-package": lambda text: '(in-package "PDDL")\n' + text,
    "no requirements": lambda text: re.sub(r"\(:requirements.*", "", text),
    "wrong requirements": lambda text: text.replace(":adl", ":durative-actions :stripes"),
    "other order": move_to_front(r"\(:(?:goal|functions|constants) .*\n"),
    "nested and": lambda text: text.replace("(and ", "(and (and) (and (and)) () "),
    "given twice": lambda text: re.sub(r"(\(open harbour\)|depot - place)", r"\1 \1", text),
    "constant as object": lambda text: text.replace("(:objects", "(:objects depot"),
    "other domain name": lambda text: text.replace("(:domain courier)", "(:domain post)"),
    "denied fact": lambda text: text.replace("(:init", "(:init (not (open mill)) (= red red)"),
    "bare total-cost": lambda text: re.sub(r"(?<!functions )\(total-cost\)", "total-cost ", text),
    "undeclared total-cost": lambda text: text.replace("(total-cost) - number", ""),
    "other numbers": lambda text: text.replace(" 3)", " 3.0)").replace(" 2)", " .2e1)"),
}


@pytest.mark.parametrize("rewrite", REWRITES.values(), ids=REWRITES)
def test_spellings_of_the_same_task(task, texts, rewrite):
    domain, problem = rewrite(texts["domain"]), rewrite(texts["problem"])
    assert (domain, problem) != (texts["domain"], texts["problem"])
    assert load_task(domain, problem) == task


NAMES = """été 1st 42 a.b and not or when forall either domain define number increase assign
    oneof preference always minimize init"""


@pytest.mark.parametrize("old", ["signed", "depot", "van", "load", "x", "toll", "book"])
@pytest.mark.parametrize(
    "new",
    NAMES.split(),
)
def test_any_word_can_be_a_name(task, texts, old, new):
    def rename(text):
        return re.sub(rf"\b{old}\b", new, text)

    renamed = load_task(rename(texts["domain"]), rename(texts["problem"]))
    assert validate(renamed, rename(texts["plan"])).cost == 14
    assert rename(repr(task.domain.actions)) == repr(renamed.domain.actions)


def test_ways_to_pass_a_task(task, texts, samples, tmp_path, monkeypatch):
    assert load_task(load_domain(str(samples / "domain.pddl")), texts["problem"]) == task
    monkeypatch.chdir(tmp_path)
    (tmp_path / "(both).pddl").write_text(texts["problem"] + texts["domain"])
    assert load_task("(both).pddl", "(both).pddl") == task
    with pytest.raises(UsageError, match=r"absent\.pddl: cannot read"):
        load_domain("absent.pddl")
    with pytest.raises(UsageError, match="not NoneType"):
        load_task(task.domain, None)


def test_objects_of_the_pddl_package(task, samples, texts, tmp_path):
    (tmp_path / "p").write_text(re.sub(r"\(forall .*", "(signed book)))", texts["problem"]))
    loaded = load_task(
        pddl.parse_domain(samples / "domain.pddl"), pddl.parse_problem(tmp_path / "p")
    )
    assert loaded.domain.actions == task.domain.actions
    assert loaded.objects == ("depot", "book", "harbour", "lamp", "mill", "red")
    assert loaded.facts["at"] == tuple(sorted(task.facts["at"]))
    assert validate(loaded, texts["plan"]).cost == 14


def test_the_pddl_package_s_empty_precondition_is_true(tmp_path):
    action = "(:action a :parameters () :precondition () :effect ())"
    (tmp_path / "d").write_text(f"(define (domain d) (:predicates (p)) {action})")
    assert load_domain(pddl.parse_domain(tmp_path / "d")).actions == (Action("a", (), And(), ()),)


def test_types():
    task = small(
        "(:types car - road boat - water duck - road duck - water kite - (either air toy))"
        "(:predicates (car ?x - (either car boat)) (in ?o ?o))",
        "(:objects c - car d - duck k - kite x - (either car boat) c - toy u) (:goal ())",
    )
    assert task.domain.supertypes["duck"] == ("duck", "road", "water", "object")
    assert task.members["road"] == ("c", "d", "x")
    assert task.members["water"] == ("d", "x")
    assert task.members["toy"] == ("c", "k")
    assert task.members["object"] == ("c", "d", "k", "x", "u")
    assert task.domain.predicates["car"] == (Variable("?x", ("car", "boat")),)
    assert len(task.domain.predicates["in"]) == 2


def test_parts_of_an_action_are_optional_and_in_any_order():
    actions = small(
        "(:action a) (:action b :effect (p) :precondition (not (p))) (:predicates (p)) (:functions)"
    ).domain.actions
    assert actions == (
        Action("a", (), And(), ()),
        Action("b", (), Not(Atom("p")), (Effect((), And(), (Atom("p"),), ()),)),
    )


@pytest.mark.parametrize("goal", ["", "()", "(and)", "(and (and) ())"])
def test_empty_goals(goal):
    assert small(problem=f"(:goal {goal})").goal == And()


def test_flat_and_nested_goals_agree():
    declared = "(:predicates (p ?x) (q)) (:constants a b)"
    flat = small(declared, "(:goal (and (p a) (not (q)) (p a) (p b)))").goal
    assert flat == And((Atom("p", ("a",)), Not(Atom("q")), Atom("p", ("b",))))
    assert small(declared, "(:goal (and (and (p a) (not (q))) (p a) (p b)))").goal == flat


def test_every_cost_increase_counts():
    task = small(
        "(:action a :effect (and (increase (total-cost) 2) (increase (total-cost) 2)"
        " (increase (total-cost) (+ 1 0.5))))",
        "(:goal (and)) (:metric minimize (total-cost))",
    )
    assert validate(task, "(a)").cost == 5.5


def test_a_forall_inside_a_when_does_not_capture_its_variable():
    task = small(
        "(:predicates (p ?x) (q ?x)) (:action a :parameters (?x)"
        " :effect (when (p ?x) (forall (?x) (when (not (p ?x)) (forall (?x) (q ?x))))))",
        "(:objects i j) (:init (p i)) (:goal ())",
    )
    assert state_after(task, "(a i)") == {("p", "i"), ("q", "i"), ("q", "j")}
    assert state_after(task, "(a j)") == {("p", "i")}


def test_axioms_are_stratified_and_take_declared_types():
    task = small(
        "(:types t) (:predicates (p ?x) (free ?x - t) (used ?x) (same ?x ?y))"
        "(:derived (free ?x) (not (used ?x))) (:derived (used ?x) (not (not (p ?x))))"
        "(:derived (same ?x ?x) (p ?x))",
        "(:objects a b - t c) (:init (p a)) (:goal ())",
    )
    assert task.domain.strata[1] == (
        Axiom("free", (Variable("?x", ("t",)),), Not(Atom("used", ("?x",)))),
    )
    assert state_after(task, []) == {("p", "a"), ("used", "a"), ("same", "a", "a"), ("free", "b")}


@given(st.sets(st.tuples(st.integers(0, 4), st.integers(0, 4), st.booleans()), max_size=7))
def test_strata_exist_exactly_when_no_cycle_has_a_negation(uses):
    levels = [0] * 5
    for _ in range(30):
        for head, body, is_negated in uses:
            levels[head] = max(levels[head], levels[body] + is_negated)
    text = "".join(f"(:predicates (p{n})) (:derived (p{n}) (or))" for n in range(5)) + "".join(
        f"(:derived (p{head}) ({'not' if is_negated else 'and'} (p{body})))"
        for head, body, is_negated in sorted(uses)
    )
    if max(levels) >= 5:
        with pytest.raises(InputError, match="stratified"):
            small(text)
    else:
        strata = enumerate(small(text).domain.strata)
        found = {axiom.predicate: level for level, stratum in strata for axiom in stratum}
        assert found == {f"p{n}": level for n, level in enumerate(levels)}


@pytest.mark.parametrize(
    ("opening", "closing"),
    [("(imply ", " (q))"), ("(not ", ")"), ("(forall (?x) ", ")"), ("(exists (?x) ", ")")],
)
def test_the_deepest_formulas_work_throughout(opening, closing):
    formula = opening * (MAX_DEPTH - 2) + "(p)" + closing * (MAX_DEPTH - 2)
    task = small(
        f"(:predicates (p) (q)) (:action a :precondition {formula})",
        f"(:objects o) (:goal {formula})",
    )
    assert pickle.loads(pickle.dumps(task)) == task
    assert validate(task, "(a)").failing_step == 1
    assert "goal" in validate(task, []).reason


def test_competition_tasks_load(benchmarks):
    problems = sorted(benchmarks.glob("ipc-sampler/*/problem.pddl"))
    assert problems
    for problem in problems:
        assert load_task(problem.with_name("domain.pddl"), problem).domain.actions


@pytest.mark.parametrize(("opening", "closing"), [("(and (q) ", ")"), ("(and ", " (q))")])
def test_a_long_chain_of_ands_is_one_level(opening, closing):
    def task(length):
        chain = opening * length + "(not (and (p) (and (q) (r))))" + closing * length
        action = (
            f"(:action a :precondition {chain} :effect {opening * length}(p){closing * length})"
        )
        return small(f"(:predicates (p) (q) (r)) {action}", f"(:init (q)) (:goal {chain})")

    long, short = task(1000), task(1)
    assert long.domain.actions[0].effects == short.domain.actions[0].effects
    for formula in (long.goal, long.domain.actions[0].precondition):
        assert set(formula.operands) == {Atom("q"), Not(And((Atom("p"), Atom("q"), Atom("r"))))}
    with pytest.raises(InputError, match=f"limit of {MAX_AND_CHAIN}"):
        task(MAX_AND_CHAIN + 2)


def test_total_time_is_the_length_of_a_plan():
    sections = "(:predicates (p)) (:action a :effect (and (p) (increase (total-cost) 7)))"
    task = small(sections, "(:goal (p)) (:metric minimize (total-time))")
    assert validate(task, ["(a)", "(a)"]).cost == 2


def test_a_condition_in_an_effect_is_named():
    with pytest.raises(InputError, match="'or' belongs in a condition"):
        small("(:predicates (p) (q)) (:action a :effect (or (p) (q)))")

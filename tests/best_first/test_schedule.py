"""Which search runs, what ends it, and how a result tells."""

import _thread

import pytest

import siwr
from engine.hand_tasks import ENDLESS, corridor, each, pigeons, switches, texts, trap
from support.docs import ROOT
from support.processes import PATIENCE

STUCK = "feature lit = count(on[0])\nrule start: lit = 0 -> inc lit"


def solve(task, *others, **options):
    return siwr.solve(siwr.load_task(*task), *others, **options)


def test_a_sketch_or_a_width_means_siw_r_alone_unless_the_search_is_auto():
    for options in ({"sketch": "goal-count"}, {"max_width": 2}, {"min_width": 1}):
        assert solve(trap(), **options).status == "stuck"
        assert solve(trap(), **options, search="auto").plan == ["(prepare)", "(finish)"]


def test_best_first_search_takes_no_sketch_and_a_wrong_name_is_corrected():
    with pytest.raises(siwr.UsageError, match="no sketch"):
        solve(trap(), "none", search="best-first")
    with pytest.raises(siwr.UsageError, match="did you mean 'best-first'"):
        solve(trap(), search="bestfirst")


def test_a_sketch_that_gives_up_is_named_in_a_note():
    result = solve(switches(6), STUCK, search="auto")
    assert len(result.plan) == 6
    assert "gave up, so siwr tried other searches" in result.notes[0]


def test_a_sketch_that_makes_no_progress_does_not_use_up_the_limit():
    result = solve(switches(60), STUCK, search="auto", max_width=9, time_limit=PATIENCE)
    assert len(result.plan) == 60
    assert "stalled" in result.notes[0]


def test_a_task_that_its_sketch_solves_pays_nothing():
    task = siwr.load_task(*(ROOT / "examples/barman" / f"{n}.pddl" for n in ("domain", "problem")))
    alone, auto = siwr.solve(task, "barman-stepwise"), siwr.solve(task)
    assert (auto.plan, auto.statistics.generated) == (alone.plan, alone.statistics.generated)
    assert auto.statistics.grounding_seconds is None


def test_the_same_input_gives_the_same_plan_and_effort():
    task = siwr.load_task(*(ROOT / "examples/barman" / f"{n}.pddl" for n in ("domain", "problem")))
    first, second = (siwr.solve(task, search="best-first") for _ in range(2))
    assert (first.plan, first.statistics.generated) == (second.plan, second.statistics.generated)


@pytest.mark.parametrize(
    "name", ["bindings", "universal effect", "axiom", "join without an answer"]
)
def test_the_time_limit_holds_in_grounding(name):
    result = solve(ENDLESS[name][0], search="best-first", time_limit=0.2, memory_limit=2048)
    assert result.status in ("out_of_time", "unsolvable")


@pytest.mark.parametrize(
    ("limits", "status"),
    [({"time_limit": 0.3}, "out_of_time"), ({"memory_limit": 4}, "out_of_memory")],
)
def test_limits_hold_in_the_search(limits, status):
    result = solve(pigeons(30), search="best-first", **{"time_limit": PATIENCE} | limits)
    assert (result.status, result.search) == (status, "best-first")
    assert result.statistics.expanded > 0


def test_ctrl_c_ends_the_search_whose_progress_has_its_name_and_an_estimate():
    seen = []

    def interrupt(progress):
        seen.append(progress)
        if progress.estimate:
            _thread.interrupt_main()

    with pytest.raises(KeyboardInterrupt):
        solve(pigeons(30), search="best-first", on_progress=interrupt, time_limit=PATIENCE)
    assert seen[-1].search == "best-first"


def test_a_task_too_large_to_ground_is_searched_lifted():
    task = texts(
        "(at ?x) (next ?x ?y) (been ?x) (late) (noted ?a ?b ?c ?d)",
        """(:action go :parameters (?x ?y) :precondition (and (at ?x) (next ?x ?y))
            :effect (and (not (at ?x)) (at ?y)))
        (:action note :parameters (?a ?b ?c ?d) :precondition (and (at ?a) (at ?b) (at ?c) (at ?d))
            :effect (noted ?a ?b ?c ?d))""",
        each("o{0}", 101),
        "(at o0) " + each("(next o{0} o{1})", 100),
        "(noted o100 o100 o100 o100)",
    )
    result = solve(task, search="best-first", memory_limit=32, time_limit=PATIENCE)
    assert (len(result.plan), result.statistics.grounding_seconds) == (101, None)


def test_every_output_names_the_search(siwr_command, tmp_path):
    paths = [tmp_path / "domain.pddl", tmp_path / "problem.pddl"]
    for path, text in zip(paths, trap(), strict=True):
        path.write_text(text)
    run = siwr_command("solve", *paths, "--trace", "--report", tmp_path / "report.html")
    assert "Search: best-first" in run.out
    assert "best-first" in run.out.partition("(prepare)")[0].lower()
    assert "best-first" in (tmp_path / "report.html").read_text()
    entries = siwr_command("solve", *paths, "--json").json
    assert (entries["search"], entries["subproblems"], entries["length"]) == ("best-first", [], 2)
    assert "best-first" in siwr_command("solve", *paths, paths[1]).out
    assert solve(corridor()).search == "siw-r"

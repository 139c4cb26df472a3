"""`solve` on one large task of a domain that no sketch fits."""

import json
import re
from functools import cache
from pathlib import Path

import pytest

import siwr
from support.docs import ROOT
from support.learning import ARCHIVE, ARCHIVE_DOMAIN, ARCHIVE_PROBLEMS

LARGE = ARCHIVE / "large.pddl"
FERRY = [ROOT / "examples" / "ferry" / name for name in ("domain.pddl", "problem.pddl")]


@cache
def solved_on_one_thread():
    task, progress = siwr.load_task(ARCHIVE_DOMAIN, LARGE), []
    return task, siwr.solve(task, threads=1, on_progress=progress.append), progress


def test_it_learns_a_sketch_that_can_go_straight_to_the_next_solve():
    task, result, progress = solved_on_one_thread()
    assert (result.learned, result.search, result.to_dict()["learned"]) == (True, "siw-r", True)
    assert siwr.validate(task, result.plan)
    assert siwr.parse_sketch(result.sketch_text) == result.sketch
    assert siwr.check(result.sketch).terminating
    assert any(each.learning for each in progress)
    again = siwr.solve(task, result.sketch, search="auto")
    assert (again.learned, again.search, again.sketch.name) == (False, "siw-r", "archive-learned")
    assert siwr.validate(task, again.plan)


@pytest.mark.parametrize("threads", [2, 5])
def test_the_number_of_threads_changes_neither_plan_nor_sketch(threads):
    task, expected, _ = solved_on_one_thread()
    result = siwr.solve(task, threads=threads)
    assert (result.plan, result.sketch_text) == (expected.plan, expected.sketch_text)


def test_without_learning_nothing_is_learned():
    task, learned, _ = solved_on_one_thread()
    progress, seconds = [], learned.statistics.total_seconds
    result = siwr.solve(task, learning=False, time_limit=seconds, on_progress=progress.append)
    assert (result.learned, result.search) == (False, "best-first")
    assert progress
    assert not any(each.learning for each in progress)


def test_bridges_finish_what_a_half_written_sketch_leaves():
    sketch = siwr.parse_sketch("""sketch half
        feature left = goal_count()
        feature early = count(goal(shelved[0]) \\ shelved[0]) > 3
        feature carried = not empty(goal(shelved[0]) & in-hand[0])
        feature ready = not empty(goal(shelved[0]) & in-hand[0] & stamped[0])
        rule fetch: early, not carried -> carried, any ready
        rule stamp: early, not ready -> ready, any carried
        rule shelve: early -> dec left, any early, any carried, any ready
        """)
    task = siwr.load_task(ARCHIVE_DOMAIN, LARGE)
    assert siwr.solve(task, sketch, max_width=1).status == "stuck"
    result = siwr.solve(task, sketch, search="auto", max_width=1)
    assert (result.sketch.name, result.learned) == ("half", False)
    assert siwr.validate(task, result.plan)
    bridges = [each for each in result.subproblems if each.bridged]
    assert bridges
    assert not any(each.before["early"] for each in bridges)
    assert "bridged the gaps" in " ".join(result.notes)


def test_an_easy_task_learns_nothing_and_saves_no_sketch(siwr_command):
    run = siwr_command("solve", ARCHIVE_DOMAIN, ARCHIVE_PROBLEMS[0], "--save-sketch", "s", "--json")
    assert (run.code, "learned" in run.json, Path("s").exists()) == (0, False, False)


def test_a_sketch_is_not_saved_over_an_input(siwr_command):
    Path("p.pddl").write_text(LARGE.read_text())
    run = siwr_command("solve", ARCHIVE_DOMAIN, "p.pddl", "--save-sketch", "p.pddl")
    assert (run.code, "would overwrite the problem" in run.err) == (36, True)
    assert Path("p.pddl").read_text() == LARGE.read_text()


def test_without_the_library_no_sketch_is_picked(siwr_command):
    assert siwr_command("solve", *FERRY, "--json").json["sketch"] == "ferry"
    assert siwr_command("solve", *FERRY, "--json", "--no-library").json["sketch"] == "goal-count"


def test_one_problem_teaches_the_later_ones_on_any_number_of_jobs(siwr_command):
    problems = [ARCHIVE_PROBLEMS[0], LARGE, ARCHIVE_PROBLEMS[1]]

    def rows(jobs):
        flags = ["--json", "--jobs", jobs, "--save-sketch", f"{jobs}.sketch"]
        run = siwr_command("solve", ARCHIVE_DOMAIN, *problems, *flags)
        entries = map(json.loads, run.out.splitlines())
        return [(each["sketch"], each.get("learned"), each["plan"]) for each in entries]

    first, teacher, pupil = alone = rows(1)
    assert first[0] != "archive-learned"
    assert (teacher[:2], pupil[:2]) == (("archive-learned", True), ("archive-learned", None))
    assert rows(3) == alone
    assert Path("1.sketch").read_text() == solved_on_one_thread()[1].sketch_text


def test_bystanders_are_left_out_of_a_search_that_could_not_ground_them():
    domain = """(define (domain relay) (:predicates (lit ?x) (wire ?x ?y) (met ?a ?b ?c ?d) (done))
      (:action pass :parameters (?x ?y) :precondition (and (lit ?x) (wire ?x ?y))
        :effect (and (lit ?y) (not (lit ?x))))
      (:action meet :parameters (?a ?b ?c ?d) :effect (met ?a ?b ?c ?d)))"""
    objects = " ".join(f"o{number}" for number in range(3000))
    problem = f"""(define (problem p) (:domain relay) (:objects {objects})
      (:init (lit o0) (wire o0 o1) (wire o1 o2)) (:goal (and (lit o2) (met o0 o1 o2 o0))))"""
    task = siwr.load_task(domain, problem)
    result = siwr.solve(task, memory_limit="1G")
    assert siwr.validate(task, result.plan)
    assert set(re.findall(r"o\d+", " ".join(result.plan))) == {"o0", "o1", "o2"}

"""States, steps, tasks from data and `follow`, held against the plain implementation."""

from itertools import product

import pytest
from hypothesis import given, note
from hypothesis import strategies as st

import siwr
from siwr._pddl.writer import write_formula
from support.budget import examples
from support.plain_search import PlainTask
from support.random_tasks import tasks, to_pddl

RANDOMS = st.randoms(use_true_random=True)


def lower(atoms):
    return {tuple(word.lower() for word in atom) for atom in atoms}


@examples(80)
@given(tasks(), RANDOMS)
def test_states_in_any_order_have_the_plain_atoms_steps_and_goals(task, rng):
    note("\n".join(to_pddl(task)))
    plain = PlainTask(task)
    known = {plain.initial_state: task.initial_state}
    for _ in range(25):
        atoms, state = rng.choice(list(known.items()))
        successors = dict(plain.successors(atoms))
        assert (state.atoms, state.is_goal) == (atoms, plain.is_goal(atoms))
        assert [*map(str, state.applicable())] == list(successors)
        action = rng.choice(task.domain.actions)
        for arguments in product(task.objects, repeat=len(action.parameters)):
            step = siwr.Step(action.name, arguments)
            if str(step) in successors:
                after = state.after(step)
                assert after.atoms == successors[str(step)]
                assert known.setdefault(after.atoms, after) == after
                assert hash(known[after.atoms]) == hash(after)
            else:
                with pytest.raises(siwr.InputError, match=r"precondition fails|not of type"):
                    state.after(step)
    assert len(set(known.values())) == len(known)


@examples(40)
@given(tasks(), RANDOMS)
def test_a_replaced_task_goes_on_from_its_state_and_reads_back(task, rng):
    note("\n".join(to_pddl(task)))
    plain, state = PlainTask(task), task.initial_state
    for _ in range(rng.randrange(6)):
        if steps := state.applicable():
            state = state.after(rng.choice(steps))
    again = task.replace(
        objects={name.upper(): kind for name, kind in task.object_types.items()},
        init={tuple(word.upper() for word in atom) for atom in state.atoms},
        goal=write_formula(task.goal, {}),
    )
    assert all(word.isupper() for atom in again.initial_state.atoms for word in atom[1:])
    assert task.replace(init=state.atoms).initial_state == state
    for each in (again, siwr.load_task(task.domain, again.to_pddl())):
        assert lower(each.initial_state.atoms) == state.atoms
        result = siwr.solve(each)
        assert bool(result) == plain.is_solvable(state.atoms)
        end = state
        for step in result.steps or ():
            end = end.after(step)
        assert end.is_goal == bool(result)


@examples(40)
@given(tasks(), st.sampled_from([0, 1, 2]))
def test_follow_gives_the_actions_and_the_verdict_of_solve(task, width):
    note("\n".join(to_pddl(task)))
    result, steps, status = siwr.solve(task, "goal-count", max_width=width), [], "solved"
    try:
        for step in siwr.follow(task, "goal-count", max_width=width):
            steps.append(str(step))
    except siwr.NoPlanError as error:
        status = error.result.status
    if result.status == "unsolvable":  # only `solve` also tries the proof that ignores deletes
        assert status != "solved"
    else:
        assert (steps, status) == (result.actions, result.status)

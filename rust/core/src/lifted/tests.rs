//! Holds derived atoms and given actions against their definitions.

use super::LiftedModel;
use crate::check::walk;
use crate::sketch::Sketch;
use crate::support::Random;
use crate::testing::{PlainState, PlainTask, random_task, seeds, unlimited};

#[test]
fn derived_atoms_along_walks_are_those_of_the_definition() {
    let (monitor, mut withdrawn) = (unlimited(), 0);
    // These seeds give tasks with axioms.
    for seed in seeds(1024).map(|number| number / 16 * 64 + 48 + number % 16) {
        let (plain, random) = (random_task(seed), &mut Random::new(seed));
        let choices = Vec::from_iter((0..12).map(|_| random.below(100)));
        let model = &mut LiftedModel::new(&plain.task, &monitor).unwrap();
        let mut state = plain.initial.clone();
        for (step, snapshot) in
            walk(model, &Sketch::default(), &[], &choices).unwrap().into_iter().enumerate()
        {
            assert_eq!(PlainState::from_iter(snapshot.atoms), state, "seed {seed}");
            if !snapshot.actions.is_empty() {
                let next =
                    plain.successors(&state)[choices[step] % snapshot.actions.len()].1.clone();
                withdrawn +=
                    state.difference(&next).filter(|fact| model.axioms.derives(fact.0)).count();
                state = next;
            }
        }
    }
    assert!(withdrawn > 500, "{withdrawn} test too little");
}

#[test]
fn a_given_action_is_taken_exactly_if_it_is_applicable_and_the_rest_of_the_task_starts_there() {
    let (monitor, mut taken, mut refused) = (unlimited(), 0, 0);
    for seed in seeds(2048) {
        let (plain, random) = (random_task(seed), &mut Random::new(seed));
        let states = plain.reachable(&plain.initial, 8);
        let actions = Vec::from_iter(
            states.iter().flat_map(|s| plain.successors(s).to_vec()).map(|step| step.0),
        );
        let (mut model, mut state) =
            (LiftedModel::new(&plain.task, &monitor).unwrap(), plain.initial.clone());
        for _ in 0..actions.len().min(6) {
            let action = random.pick(&actions);
            let next = plain.after(&state, std::slice::from_ref(&action));
            assert_eq!(model.take(&action).unwrap().is_some(), next.is_some(), "seed {seed}");
            *(if next.is_some() { &mut taken } else { &mut refused }) += 1;
            state = next.unwrap_or(state);
        }
        assert_eq!(PlainTask::new(&model.rest().unwrap()).initial, state, "seed {seed}");
        let is_open =
            |&goal: &usize| !plain.holds(&plain.task.goals[goal], &state, &Default::default());
        let open = Vec::from_iter((0..plain.task.goals.len()).filter(is_open));
        assert_eq!(model.open_goals().unwrap(), open, "seed {seed}");
    }
    assert!(taken > 1000 && refused > 500, "{taken} and {refused} test too little");
}

//! Holds the derived atoms against deriving them all afresh.

use super::LiftedModel;
use crate::check::walk;
use crate::sketch::Sketch;
use crate::support::Random;
use crate::testing::{PlainState, random_task, seeds, unlimited};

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

//! Holds the subgoal test against the rules' definition, along random paths from a root.

use super::{Drift, Subgoals};
use crate::features::Evaluator;
use crate::model::{Node, StateModel, Transition};
use crate::random::Random;
use crate::skipping::{Demand, Shortcut};
use crate::state::{State, append_successor};
use crate::successors::TaskModel;
use crate::testing::{guided_sketch, plain_values, random_task, seeds, unlimited};

#[test]
fn a_node_is_a_subgoal_exactly_if_it_satisfies_a_rule() {
    let (monitor, mut accepted) = (unlimited(), 0);
    for seed in seeds(512) {
        let (plain, random) = (random_task(seed), &mut Random::new(seed));
        let sketch = guided_sketch(&plain, random);
        let mut model = TaskModel::new(&plain.task, &monitor).unwrap();
        let mut evaluator =
            Evaluator::new(&sketch, &[], &model, &|_, _, _| Ok(0), &monitor).unwrap();
        let (before, unmet) =
            (plain_values(&sketch, &plain, &plain.initial), model.initial_unmet_goals());
        let mut subgoals =
            Subgoals::new(&sketch.rules, &before, unmet, &mut evaluator, &monitor).unwrap();
        let mut nodes = vec![(Vec::new(), unmet, Drift::default())];
        for _ in 0..4 {
            let (flips, unmet, drift) = random.pick(&nodes);
            let visit = |state: &State, step: &Transition| {
                let mut own = Vec::new();
                append_successor(&flips, step.changes, state, &mut own);
                let atoms = state.true_atoms(&own).into_iter().map(|atom| state.fact(atom));
                let after = plain_values(&sketch, &plain, &atoms.collect());
                let node = Node::new(&own, step.action, step.unmet_goals);
                let seen = subgoals.step(step, state);
                let found = match subgoals.candidate(drift, seen, &monitor) {
                    Some(drift) => subgoals.contain(&node, drift, state, &monitor)?,
                    None => false,
                };
                assert_eq!(found, sketch.satisfied_rule(&before, &after).is_some(), "seed {seed}");
                accepted += usize::from(found);
                nodes.push((own, step.unmet_goals, subgoals.drift(drift, seen)));
                Ok(false)
            };
            model
                .successors(&Node::new(&flips, &[], unmet), Demand::NewStates, &monitor, visit)
                .unwrap();
        }
    }
    let skipped =
        [Shortcut::UnmovedFeatures, Shortcut::KnownFailure].map(|s| monitor.times_taken(s));
    assert!(accepted > 500 && skipped.iter().all(|&times| times > 250), "{accepted}, {skipped:?}");
}

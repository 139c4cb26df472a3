//! Holds the subgoal test against the rules' definition, along random paths from a root.

use super::{PathSummary, Subgoals};
use crate::lifted::LiftedModel;
use crate::sketch::features::Evaluator;
use crate::support::{Random, Shortcut};
use crate::task::{Demand, Node, State, StateModel, Transition, append_successor};
use crate::testing::{guided_sketch, plain_values, random_task, seeds, unlimited};

#[test]
fn a_node_is_a_subgoal_exactly_if_it_is_a_goal_or_satisfies_a_rule() {
    let (monitor, mut accepted) = (unlimited(), 0);
    for seed in seeds(1024) {
        let (plain, random) = (random_task(seed), &mut Random::new(seed));
        let sketch = guided_sketch(&plain, random);
        let mut model = LiftedModel::new(&plain.task, &monitor).unwrap();
        let mut evaluator = Evaluator::new(&sketch, &[], &model).unwrap();
        let (before, unmet) =
            (plain_values(&sketch, &plain, &plain.initial), model.state().unmet_goals);
        let mut subgoals = Subgoals::new(&sketch.rules, &before, unmet, &mut evaluator).unwrap();
        let mut nodes = vec![(Vec::new(), PathSummary::of_root(unmet))];
        for _ in 0..4 {
            let (flips, parent) = random.pick(&nodes);
            let visit = |state: &State, step: &Transition| {
                let mut own = Vec::new();
                append_successor(&flips, step.changes, state, &mut own);
                let atoms = state.true_atoms(&own).into_iter().map(|atom| state.fact(atom));
                let after = plain_values(&sketch, &plain, &atoms.collect());
                let path = subgoals.after(parent, step, state);
                let found = subgoals.contain(path, step.action, |all| all.extend(&own), state)?;
                let satisfies = sketch.satisfied_rule(&before, &after).is_some();
                assert_eq!(found, satisfies || step.unmet_goals == 0, "seed {seed}");
                accepted += usize::from(satisfies);
                nodes.push((own, subgoals.narrowed(path, parent)));
                Ok(false)
            };
            let node = Node::new(&flips, &[], parent.unmet_goals);
            model.successors(&node, Demand::NewStates, visit).unwrap();
        }
    }
    let skipped =
        [Shortcut::UnmovedFeatures, Shortcut::KnownFailure].map(|s| monitor.times_taken(s));
    assert!(accepted > 500 && skipped.iter().all(|&times| times > 250), "{accepted}, {skipped:?}");
}

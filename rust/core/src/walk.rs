//! Shows states and feature values along a chosen path, for people and for tests.

use crate::features::{Evaluator, ExpressionId, ExternalFeatures};
use crate::model::{ActionLabel, Node, StateModel, Transition};
use crate::monitor::{Monitor, Stop};
use crate::rules::Sketch;
use crate::skipping::Demand;
use crate::state::State;
use crate::task::{Fact, ObjectId};

/// One state of a walk.
#[derive(Clone, Debug)]
pub struct Snapshot {
    /// The true atoms.
    pub atoms: Vec<Fact>,
    /// The feature values.
    pub values: Vec<u64>,
    /// The objects or pairs of each expression that was asked for.
    pub members: Vec<Vec<Vec<ObjectId>>>,
    /// The applicable actions. Empty where no choice was left to make.
    pub actions: Vec<ActionLabel>,
}

/// Starts in the initial state, and for each of `choices` takes the applicable action with that
/// number, counting round. It ends early where there is none.
pub fn walk(
    model: &mut impl StateModel,
    sketch: &Sketch,
    shown: &[ExpressionId],
    external: &ExternalFeatures,
    choices: &[usize],
    monitor: &Monitor,
) -> Result<Vec<Snapshot>, Stop> {
    let mut evaluator = Evaluator::new(sketch, shown, model, external, monitor)?;
    let (mut action, mut unmet_goals) = (ActionLabel::new(), model.initial_unmet_goals());
    let mut snapshots = Vec::new();
    loop {
        let node = Node::new(&[], &action, unmet_goals);
        let choice = choices.get(snapshots.len());
        let mut steps = Vec::new();
        if choice.is_some() {
            model.successors(&node, Demand::Every, monitor, |_: &State, step: &Transition| {
                steps.push((step.action.to_vec(), step.changes.to_vec(), step.unmet_goals));
                Ok(false)
            })?;
        }
        let state = model.state();
        snapshots.push(Snapshot {
            atoms: state.true_atoms(&[]).into_iter().map(|atom| state.fact(atom)).collect(),
            values: evaluator.values(&node, state, monitor)?,
            members: shown
                .iter()
                .map(|&id| evaluator.members(id, monitor))
                .collect::<Result<_, _>>()?,
            actions: steps.iter().map(|step| step.0.clone()).collect(),
        });
        let Some(choice) = choice.and_then(|choice| choice.checked_rem(steps.len())) else {
            return Ok(snapshots);
        };
        let changes;
        (action, changes, unmet_goals) = steps.swap_remove(choice);
        evaluator.enter(&changes, state);
        evaluator.commit();
        model.commit(&changes, std::slice::from_ref(&action))?;
    }
}

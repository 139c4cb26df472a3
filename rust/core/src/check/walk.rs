//! Shows states and feature values along a chosen path, for people and for tests.

use crate::sketch::{Evaluator, ExpressionId, Sketch};
use crate::support::Result;
use crate::task::{ActionLabel, Demand, Fact, Node, ObjectId, State, StateModel, Transition};

/// One state of a walk.
#[derive(Clone, Debug)]
pub struct Snapshot {
    pub atoms: Vec<Fact>,
    pub values: Vec<u64>,
    /// The objects or pairs of each expression that was asked for.
    pub members: Vec<Vec<Vec<ObjectId>>>,
    /// The applicable actions. Empty where no choice was left to make.
    pub actions: Vec<ActionLabel>,
}

/// Starts in the initial state, and for each of `choices` takes the applicable action with that
/// number, counting round. It ends early where there is none.
pub fn walk<'m>(
    model: &mut impl StateModel<'m>,
    sketch: &Sketch,
    shown: &[ExpressionId],
    choices: &[usize],
) -> Result<Vec<Snapshot>> {
    let mut evaluator = Evaluator::new(sketch, shown, model)?;
    let (mut action, mut snapshots) = (ActionLabel::new(), Vec::new());
    loop {
        let (node, mut steps) = (Node::root(model.state(), &action), Vec::new());
        let choice = choices.get(snapshots.len());
        if choice.is_some() {
            model.successors(&node, Demand::Every, |_: &State, step: &Transition| {
                steps.push((step.action.to_vec(), step.changes.to_vec(), step.unmet_goals));
                Ok(false)
            })?;
        }
        let state = model.state();
        snapshots.push(Snapshot {
            atoms: state.true_atoms(&[]).into_iter().map(|atom| state.fact(atom)).collect(),
            values: evaluator.values(&node, state)?,
            members: shown.iter().map(|&id| evaluator.members(id)).collect::<Result<_>>()?,
            actions: steps.iter().map(|step| step.0.clone()).collect(),
        });
        let Some(choice) = choice.and_then(|choice| choice.checked_rem(steps.len())) else {
            return Ok(snapshots);
        };
        let (changes, unmet_goals);
        (action, changes, unmet_goals) = steps.swap_remove(choice);
        evaluator.enter(&changes, state);
        evaluator.commit();
        model.commit(&Node::new(&changes, &action, unmet_goals), std::slice::from_ref(&action))?;
    }
}

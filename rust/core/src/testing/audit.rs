//! Goes through all of a node's successors once more, and panics if IW skipped one that matters.

use crate::sketch::Subgoals;
use crate::support::Result;
use crate::task::{ActionLabel, Demand, Node, State, StateModel, Transition, append_successor};

/// The first successor that passes `test` must be the one by the `expected` action.
pub(crate) fn audit_successors<'m>(
    node: &Node,
    model: &mut impl StateModel<'m>,
    expected: &Option<ActionLabel>,
    mut test: impl FnMut(&State, &Transition) -> Result<bool>,
) {
    let (monitor, mut first) = (model.monitor(), None);
    let visit = |state: &State, step: &Transition| {
        first = test(state, step)?.then(|| step.action.to_vec());
        Ok(first.is_some())
    };
    monitor.off_the_record(|| model.successors(node, Demand::Every, visit)).unwrap();
    model.take_omission();
    assert_eq!(first, *expected, "a shortcut skipped a successor that matters");
}

pub(crate) fn audit_subgoal<'m>(
    node: &Node,
    found: &Option<ActionLabel>,
    model: &mut impl StateModel<'m>,
    subgoals: &mut Subgoals,
    is_tested: impl Fn(&State, &Transition) -> bool,
) {
    audit_successors(node, model, found, |state, step| {
        let mut flips = Vec::new();
        append_successor(node.flips, step.changes, state, &mut flips);
        let successor = Node::new(&flips, step.action, step.unmet_goals);
        Ok(is_tested(state, step)
            && (step.unmet_goals == 0 || subgoals.contain_by_definition(&successor, state)?))
    });
}

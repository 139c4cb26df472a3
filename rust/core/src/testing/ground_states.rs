//! The whole state space of a small ground task.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::unlimited;
use crate::ground::{GroundTask, Transitions};
use crate::support::Word;

/// Each reachable state with its successors.
pub(crate) fn ground_states(task: &Arc<GroundTask>) -> BTreeMap<Vec<Word>, BTreeSet<Vec<Word>>> {
    let monitor = unlimited();
    let mut transitions = Transitions::new(Arc::clone(task), &monitor).unwrap();
    let (mut graph, mut pending) = (BTreeMap::new(), vec![transitions.initial_state()]);
    while let Some(state) = pending.pop() {
        let mut successors = BTreeSet::new();
        for operator in task.operators.ids() {
            if transitions.is_applicable(operator, &state) {
                let mut next = state.clone();
                transitions.apply(operator, &mut next, &monitor).unwrap();
                successors.insert(next);
            }
        }
        if graph.insert(state, successors.clone()).is_none() {
            pending.extend(successors.into_iter().filter(|next| !graph.contains_key(next)));
        }
    }
    graph
}

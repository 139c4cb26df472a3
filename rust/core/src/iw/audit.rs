//! Goes through all of a node's successors, for the debug assertions on what the search skips.

use crate::model::{ActionLabel, Node, Scan, StateModel, Transition};
use crate::monitor::{Limits, Monitor, Stop};
use crate::novelty::NoveltyTable;
use crate::skipping::Demand;
use crate::state::{State, append_successor};
use crate::subgoals::Subgoals;

/// The action to the first successor that passes `test`.
fn first(
    node: &Node,
    scan: Scan,
    model: &mut impl StateModel,
    mut test: impl FnMut(&State, &Transition, &Monitor) -> Result<bool, Stop>,
) -> Result<Option<ActionLabel>, Stop> {
    // A monitor of its own keeps the audit out of the run's statistics and budgets.
    let monitor = Monitor::new(Limits::default());
    let mut found = None;
    model.scan(node, scan, Demand::Every, &monitor, |state: &State, step: &Transition| {
        found = test(state, step, &monitor)?.then(|| step.action.to_vec());
        Ok(found.is_some())
    })?;
    Ok(found)
}

pub(super) fn first_subgoal(
    node: &Node,
    scan: Scan,
    model: &mut impl StateModel,
    subgoals: &mut Subgoals,
    is_tested: impl Fn(&State, &Transition) -> bool,
) -> Result<Option<ActionLabel>, Stop> {
    first(node, scan, model, |state, step, monitor| {
        if !is_tested(state, step) {
            return Ok(false);
        }
        let mut flips = Vec::new();
        append_successor(node.flips, step.changes, state, &mut flips);
        let successor = Node::new(&flips, step.action, step.unmet_goals);
        Ok(step.unmet_goals == 0 || subgoals.contain_by_definition(&successor, state, monitor)?)
    })
}

/// After the search has recorded the node's successors, none may still be novel.
pub(super) fn first_novel(
    node: &Node,
    model: &mut impl StateModel,
    novelty: &mut impl NoveltyTable,
) -> Result<Option<ActionLabel>, Stop> {
    first(node, Scan::InOrder, model, |state, step, monitor| {
        novelty.insert(state, node.flips, step.changes, monitor)
    })
}

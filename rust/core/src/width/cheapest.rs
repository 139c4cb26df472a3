//! IW(1) by cost: looks for a subgoal that is cheaper to reach than the closest one.
//!
//! It is Dijkstra's algorithm, and keeps a state only if that makes some literal true more cheaply
//! than any before. IW has found a subgoal already, so this may miss one, or be cut short.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::frontier::Path;
use crate::sketch::{PathSummary, Subgoals};
use crate::support::{Lists, Result, Tree};
use crate::task::{AtomId, Demand, Node, State, StateModel, Transition, append_successor};

/// The work for one subproblem, some milliseconds.
const EFFORT: usize = 100_000;

/// What an action counts for, in a subproblem that the second action has led to. None is free.
pub(crate) type Weigh<'a> = &'a dyn Fn(&[u32], &[u32]) -> u128;

/// The subgoal to beat.
struct Target {
    path: Path,
    weight: u128,
    /// See [`Subgoals::found`].
    state: (Vec<AtomId>, u32),
}

/// The `path` to the subgoal that was just found, or a lighter one to a subgoal in its place.
pub(super) fn cheapest_subgoal<'m>(
    (model, root): (&mut impl StateModel<'m>, &Node),
    path: Path,
    weigh: Weigh,
    subgoals: &mut Subgoals,
) -> Result<Path> {
    let weight = path.iter().map(|action| weigh(action, root.action)).sum();
    let mut target = Target { path, weight, state: std::mem::take(&mut subgoals.found) };
    model.monitor().within(EFFORT, || search((model, root), weigh, subgoals, &mut target))?;
    subgoals.found = target.state;
    Ok(target.path)
}

fn search<'m>(
    (model, root): (&mut impl StateModel<'m>, &Node),
    weigh: Weigh,
    subgoals: &mut Subgoals,
    target: &mut Target,
) -> Result<()> {
    let (mut tree, mut flips, mut changes) = (Tree::default(), Lists::default(), Lists::default());
    tree.push(0, root.action)?;
    flips.push([])?;
    changes.push([])?;
    let mut open = BinaryHeap::from([Reverse((0, 0))]);
    let mut summaries = vec![PathSummary::of_root(root.unmet_goals)];
    // For each atom, the least weight of a way that has left it other than it is at the root.
    let (mut lightest, monitor) = (FxHashMap::<AtomId, u128>::default(), model.monitor());
    while let Some(Reverse((so_far, parent))) = open.pop().filter(|top| top.0.0 < target.weight) {
        let (own_flips, last) = (flips[parent].to_vec(), changes[parent].to_vec());
        let (action, summary) = (tree.edges[parent].to_vec(), summaries[parent as usize]);
        let last_changes = (parent > 0).then_some(&last[..]);
        let node = Node { last_changes, ..Node::new(&own_flips, &action, summary.unmet_goals) };
        model.successors(&node, Demand::NewLiterals, |state: &State, step: &Transition| {
            monitor.spend(3)?;
            let weight = so_far + weigh(step.action, root.action);
            if weight >= target.weight {
                return Ok(false);
            }
            let summary = subgoals.after(summary, step, state);
            let append = |all: &mut _| append_successor(node.flips, step.changes, state, all);
            if subgoals.contain(summary, step.action, append, state)? {
                let path = [tree.path(parent), vec![step.action.to_vec()]].concat();
                *target = Target { path, weight, state: std::mem::take(&mut subgoals.found) };
                return Ok(false);
            }
            let mut is_novel = false;
            for &atom in step.changes {
                if !state.is_flipped(atom) && state.counts_when_flipped(atom) {
                    let least = lightest.entry(atom).or_insert(u128::MAX);
                    is_novel |= weight < *least;
                    *least = weight.min(*least);
                }
            }
            if is_novel {
                open.push(Reverse((weight, tree.push(parent, step.action)?)));
                flips.push_with(append)?;
                changes.push(step.changes.iter().copied())?;
                summaries.push(summary);
            }
            Ok(false)
        })?;
    }
    Ok(())
}

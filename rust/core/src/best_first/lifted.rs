//! Best-first width search over any state model, for simulators and for tasks too large to ground.
//!
//! A node is novel if it makes a literal true for the first time among the nodes with as many unmet
//! goals (Lipovetzky and Geffner 2017). Novel nodes go first, and within each kind those with fewer
//! unmet goals. No node is dropped, so the search is complete.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::support::{Lists, Monitor, Result, Tree};
use crate::task::{
    ActionLabel, AtomId, Node, State, StateModel, Transition, cancel_pairs, fingerprint,
};

/// The literals that the nodes with one goal count have had, told from the first such node.
#[derive(Default)]
struct Partition {
    /// The flips of that first node, sorted.
    first: Vec<AtomId>,
    /// The atoms that a node has had with the other truth value.
    varied: FxHashSet<AtomId>,
}

fn toggled(flips: &[AtomId], changes: &[AtomId]) -> Vec<AtomId> {
    let mut both = [flips, changes].concat();
    cancel_pairs(&mut both);
    both
}

/// Records a successor of `parent`, at which `state` is.
fn is_novel(
    partitions: &mut FxHashMap<u32, Partition>,
    (parent, step): (&Node, &Transition),
    state: &State,
    monitor: &Monitor,
) -> Result<bool> {
    let Some(Partition { first, varied }) = partitions.get_mut(&step.unmet_goals) else {
        let first = toggled(parent.flips, step.changes);
        partitions.insert(step.unmet_goals, Partition { first, ..Partition::default() });
        return Ok(true);
    };
    // In its parent's partition, only what the action changes can be new.
    let differences = if step.unmet_goals == parent.unmet_goals {
        let is_flipped = |atom: &AtomId| parent.flips.binary_search(atom).is_err();
        let differs = |atom: &AtomId| is_flipped(atom) != first.binary_search(atom).is_ok();
        step.changes.iter().copied().filter(differs).collect()
    } else {
        monitor.spend(parent.flips.len() + first.len())?;
        toggled(&toggled(parent.flips, step.changes), first)
    };
    let is_true = |atom: AtomId| state.holds(atom) != step.changes.contains(&atom);
    let counts = |&atom: &AtomId| is_true(atom) || state.counts_when_false(state.predicate(atom));
    let known = varied.len();
    varied.extend(differences.into_iter().filter(counts));
    Ok(varied.len() > known)
}

/// A plan from the initial state of a model that has not been searched, or `None` if there is none.
pub(crate) fn lifted_search<'m>(
    model: &mut impl StateModel<'m>,
) -> Result<Option<Vec<ActionLabel>>> {
    let monitor = model.monitor();
    monitor.status.borrow_mut().is_best_first = true;
    // A node that waits has only its last changes. Once it is expanded, it has a list in `flips`.
    let (mut tree, mut changes, mut flips) = (Tree::default(), Lists::default(), Lists::default());
    tree.push(0, &[])?;
    changes.push([])?;
    let (mut flips_of, mut seen) = (vec![flips.push([])?], FxHashSet::from_iter([0]));
    let mut partitions = FxHashMap::from_iter([(model.state().unmet_goals, Partition::default())]);
    // Whether a node is not novel, its unmet goals, and its number.
    let mut open = BinaryHeap::from([Reverse((false, model.state().unmet_goals, 0))]);
    while let Some(Reverse((_, unmet_goals, number))) = open.pop() {
        if unmet_goals == 0 {
            return Ok(Some(tree.path(number)));
        }
        monitor.count_expanded();
        monitor.note_estimate(unmet_goals);
        let own = toggled(&flips[flips_of[tree.parent(number) as usize]], &changes[number]);
        monitor.spend(10 + own.len())?;
        flips_of[number as usize] = flips.push(own.iter().copied())?;
        let (action, own_fingerprint) = (tree.edges[number].to_vec(), fingerprint(&own));
        let node = Node::new(&own, &action, unmet_goals);
        model.distant_successors(&node, |state: &State, step: &Transition| {
            monitor.count_generated();
            monitor.spend(6 + step.changes.len())?;
            let is_goal = step.unmet_goals == 0;
            if seen.insert(own_fingerprint ^ fingerprint(step.changes)) {
                let is_novel = is_novel(&mut partitions, (&node, step), state, monitor)? || is_goal;
                flips_of.push(0);
                changes.push(step.changes.iter().copied())?;
                open.push(Reverse((!is_novel, step.unmet_goals, tree.push(number, step.action)?)));
            }
            Ok(is_goal)
        })?;
    }
    Ok(None)
}

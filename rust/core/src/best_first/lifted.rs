//! Best-first width search over any state model, for simulators and for tasks too large to ground.
//!
//! A node is novel if it makes a literal true for the first time among the nodes with as many unmet
//! goals (Lipovetzky and Geffner 2017). Novel nodes go first, and within each kind those with fewer
//! unmet goals. No node is dropped, so the search is complete.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::Status;
use crate::lists::Lists;
use crate::model::{ActionLabel, Node, StateModel, Transition};
use crate::monitor::{Monitor, Stop};
use crate::state::{AtomId, Literal, State, cancel_pairs};

/// The literals that the nodes with one goal count have had, told from the first such node.
struct Partition {
    /// The flips of that first node, sorted.
    first: Vec<AtomId>,
    /// The atoms that a node has had with the other truth value.
    varied: FxHashSet<AtomId>,
}

#[derive(Clone, Copy)]
struct Record {
    parent: u32,
    /// Which of the lists in `LiftedSearch::flips` is its own, once it is expanded.
    flips: u32,
}

pub(super) struct LiftedSearch {
    /// By node. One that waits has only its last changes, and not all of its flips.
    records: Vec<Record>,
    actions: Lists<u32>,
    changes: Lists<AtomId>,
    flips: Lists<AtomId>,
    fingerprints: FxHashSet<u128>,
    partitions: FxHashMap<u32, Partition>,
    /// Whether it is not novel, its unmet goals, and its number.
    open: BinaryHeap<Reverse<(bool, u32, u32)>>,
}

fn fingerprint(atoms: &[AtomId]) -> u128 {
    atoms.iter().fold(0, |all, atom| all ^ atom.wide_fingerprint())
}

fn toggled(flips: &[AtomId], changes: &[AtomId]) -> Vec<AtomId> {
    let mut both = [flips, changes].concat();
    cancel_pairs(&mut both);
    both
}

impl LiftedSearch {
    pub fn new(model: &impl StateModel) -> Result<Self, Stop> {
        let unmet_goals = model.initial_unmet_goals();
        let first = Partition { first: Vec::new(), varied: FxHashSet::default() };
        let mut search = Self {
            records: vec![Record { parent: 0, flips: 0 }],
            actions: Lists::default(),
            changes: Lists::default(),
            flips: Lists::default(),
            fingerprints: [0].into_iter().collect(),
            partitions: [(unmet_goals, first)].into_iter().collect(),
            open: [Reverse((false, unmet_goals, 0))].into(),
        };
        search.actions.push([])?;
        search.changes.push([])?;
        search.flips.push([])?;
        Ok(search)
    }

    fn path(&self, mut node: u32) -> Vec<ActionLabel> {
        let mut path = Vec::new();
        while node != 0 {
            path.push(self.actions[node].to_vec());
            node = self.records[node as usize].parent;
        }
        path.reverse();
        path
    }

    /// Records a successor of `parent`, at which `state` is.
    fn is_novel(
        &mut self,
        parent: &Node,
        step: &Transition,
        state: &State,
        monitor: &Monitor,
    ) -> Result<bool, Stop> {
        let counts =
            |(atom, value): Literal| value || state.counts_when_false(state.predicate(atom));
        let literal = |atom: AtomId| (atom, state.holds(atom) != step.changes.contains(&atom));
        let Some(Partition { first, varied }) = self.partitions.get_mut(&step.unmet_goals) else {
            let first = toggled(parent.flips, step.changes);
            self.partitions
                .insert(step.unmet_goals, Partition { first, varied: FxHashSet::default() });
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
        let known = varied.len();
        varied.extend(differences.into_iter().filter(|&atom| counts(literal(atom))));
        Ok(varied.len() > known)
    }

    /// Expands one node.
    pub fn step(
        &mut self,
        model: &mut impl StateModel,
        monitor: &Monitor,
    ) -> Result<Status<Vec<ActionLabel>>, Stop> {
        let Some(Reverse((_, unmet_goals, number))) = self.open.pop() else {
            return Ok(Status::Exhausted);
        };
        if unmet_goals == 0 {
            return Ok(Status::Solved(self.path(number)));
        }
        monitor.count_expanded();
        monitor.note_estimate(unmet_goals);
        let parent = self.records[self.records[number as usize].parent as usize];
        let flips = toggled(&self.flips[parent.flips], &self.changes[number]);
        monitor.spend(10 + flips.len())?;
        self.records[number as usize].flips = self.flips.push(flips.iter().copied())?;
        let (action, own) = (self.actions[number].to_vec(), fingerprint(&flips));
        let node = Node::new(&flips, &action, unmet_goals);
        model.distant_successors(&node, monitor, |state: &State, step: &Transition| {
            monitor.count_generated();
            monitor.spend(6 + step.changes.len())?;
            if self.fingerprints.insert(own ^ fingerprint(step.changes)) {
                let is_novel = self.is_novel(&node, step, state, monitor)? || step.unmet_goals == 0;
                self.records.push(Record { parent: number, flips: 0 });
                self.actions.push(step.action.iter().copied())?;
                let child = self.changes.push(step.changes.iter().copied())?;
                self.open.push(Reverse((!is_novel, step.unmet_goals, child)));
            }
            Ok(step.unmet_goals == 0)
        })?;
        Ok(Status::Searching)
    }
}

//! Any width.
//!
//! A tuple is some gained literals G with some root literals R. For each G the table lists the
//! root literals that were lost in each earlier state with G. The tuple is new if R, which the
//! present state must have kept, holds a lost literal of every such state: a small hitting set.
//!
//! Say that the root has `a`, `b` and `c`, and that `g` has been seen in two states, which had lost
//! `{a, b}` and `{b, c}`. A state with `g` that keeps `b` has the new pair `{g, b}`. One that keeps
//! only `a` and `c` has no new pair, but the new triple `{g, a, c}`.

use rustc_hash::FxHashMap;

use super::Offspring;
use crate::support::{Monitor, Result};
use crate::task::{AtomId, append_successor};

#[derive(Default)]
pub(super) struct TupleTable {
    width: usize,
    /// For each sorted set of gained literals, the places in `losses` of the states that had it.
    states_with: FxHashMap<Box<[AtomId]>, Vec<usize>>,
    /// Each is sorted.
    losses: Vec<Vec<AtomId>>,
}

fn has(sorted: &[AtomId], atom: &AtomId) -> bool {
    sorted.binary_search(atom).is_ok()
}

/// Whether `room` atoms, none of them `banned`, can between them meet each of the `sets`.
///
/// It branches on the set with the fewest choices. An atom whose branch has failed is banned from
/// the later branches, so no hitting set is tried in more than one order.
fn has_hitting_set(
    sets: &[&[AtomId]],
    banned: &mut Vec<AtomId>,
    room: usize,
    monitor: &Monitor,
) -> Result<bool> {
    monitor.spend(4 + 2 * sets.len())?;
    if sets.is_empty() || room == 0 {
        return Ok(sets.is_empty());
    }
    let choices = |set: &[AtomId]| set.iter().filter(|atom| !banned.contains(atom)).count();
    let smallest = sets.iter().min_by_key(|set| choices(set)).expect("there is a set");
    let (before, mut found) = (banned.len(), false);
    for atom in *smallest {
        if !found && !banned.contains(atom) {
            let unmet: Vec<_> = sets.iter().copied().filter(|set| !has(set, atom)).collect();
            found = has_hitting_set(&unmet, banned, room - 1, monitor)?;
            banned.push(*atom);
        }
    }
    banned.truncate(before);
    Ok(found)
}

impl TupleTable {
    pub fn new(width: usize) -> Self {
        Self { width, ..Self::default() }
    }

    /// Records the last of `losses` under `chosen` extended by each subset of `others`. Only the
    /// first `fresh` of the others may start a set.
    fn insert_subsets(
        &mut self,
        chosen: &mut Vec<AtomId>,
        others: &[AtomId],
        fresh: usize,
        monitor: &Monitor,
    ) -> Result<bool> {
        let mut novel = false;
        for (place, &atom) in others.iter().enumerate().take(fresh) {
            let position = chosen.partition_point(|&other| other < atom);
            chosen.insert(position, atom);
            novel |= self.insert_set(chosen, monitor)?;
            if chosen.len() < self.width {
                novel |= self.insert_subsets(chosen, &others[place + 1..], usize::MAX, monitor)?;
            }
            chosen.remove(position);
        }
        Ok(novel)
    }

    /// Tells whether these gained literals are in a new tuple with some of the kept root literals.
    fn insert_set(&mut self, gained: &[AtomId], monitor: &Monitor) -> Result<bool> {
        let (present, losses) = (self.losses.len() - 1, &self.losses);
        let Some(earlier) = self.states_with.get_mut(gained) else {
            monitor.spend(8)?;
            self.states_with.insert(gained.into(), vec![present]);
            return Ok(true);
        };
        monitor.spend(4 + earlier.len())?;
        let lost_all_of =
            |state: usize, other: usize| losses[other].iter().all(|atom| has(&losses[state], atom));
        let room = self.width - gained.len();
        if room == 0 || earlier.iter().any(|&state| lost_all_of(present, state)) {
            return Ok(false);
        }
        let sets: Vec<_> = earlier.iter().map(|&state| losses[state].as_slice()).collect();
        let novel = has_hitting_set(&sets, &mut losses[present].clone(), room, monitor)?;
        if novel {
            // A state that lost all that this one has lost has no tuple with G that this one lacks.
            earlier.retain(|&state| !lost_all_of(state, present));
            earlier.push(present);
        }
        Ok(novel)
    }

    pub fn insert(&mut self, child: Offspring, monitor: &Monitor) -> Result<bool> {
        let Offspring { state, flips, changes } = child;
        let mut flipped = Vec::new();
        append_successor(flips, changes, state, &mut flipped);
        flipped.sort_unstable();
        monitor.spend(4 + flipped.len())?;
        let lost = flipped.iter().copied().filter(|&atom| state.counts_at_root(atom));
        self.losses.push(lost.collect());
        // The parent was recorded, so a new tuple has a literal that the action made true. Unless
        // that is a root literal come back, G must have one of the literals just gained.
        let gained = flipped.iter().copied().filter(|&atom| state.counts_when_flipped(atom));
        let (mut gained, inherited): (Vec<_>, Vec<_>) =
            gained.partition(|&atom| !state.is_flipped(atom));
        let restores = |&atom: &AtomId| state.is_flipped(atom) && state.counts_at_root(atom);
        let fresh = if changes.iter().any(restores) { usize::MAX } else { gained.len() };
        gained.extend(inherited);
        let novel = self.insert_subsets(&mut Vec::new(), &gained, fresh, monitor)?;
        if !novel {
            self.losses.pop();
        }
        Ok(novel)
    }
}

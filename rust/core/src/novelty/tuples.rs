//! Any width.
//!
//! A tuple is some gained literals G with some root literals R. For each G the table lists the
//! root literals that were lost in each earlier state with G. The tuple is new if R, which the
//! present state must have kept, holds a lost literal of every such state: a small hitting set.

use rustc_hash::FxHashMap;

use super::NoveltyTable;
use crate::monitor::{Monitor, Stop};
use crate::state::{AtomId, State, append_successor};

pub(crate) struct TupleTable {
    width: usize,
    /// For each sorted set of gained literals, the places in `losses` of the states that had it.
    states_with: FxHashMap<Box<[AtomId]>, Vec<usize>>,
    losses: Vec<Vec<AtomId>>,
}

impl TupleTable {
    pub fn new(width: usize) -> Self {
        Self { width, states_with: FxHashMap::default(), losses: Vec::new() }
    }

    /// Records the last of `losses` under `chosen` extended by each subset of `others`.
    fn insert_subsets(
        &mut self,
        chosen: &mut Vec<AtomId>,
        others: &[AtomId],
        monitor: &Monitor,
    ) -> Result<bool, Stop> {
        let mut novel = false;
        for (place, &atom) in others.iter().enumerate() {
            chosen.push(atom);
            let earlier = self.states_with.get(chosen.as_slice()).map_or(&[][..], Vec::as_slice);
            if self.can_tell_from(earlier, &mut Vec::new(), self.width - chosen.len(), monitor)? {
                let states = self.states_with.entry(chosen.as_slice().into()).or_default();
                states.push(self.losses.len() - 1);
                novel = true;
            }
            if chosen.len() < self.width {
                novel |= self.insert_subsets(chosen, &others[place + 1..], monitor)?;
            }
            chosen.pop();
        }
        Ok(novel)
    }

    /// Whether `kept`, with at most `room` more of the present state's root literals, is false in
    /// each of the `earlier` states.
    fn can_tell_from(
        &self,
        earlier: &[usize],
        kept: &mut Vec<AtomId>,
        room: usize,
        monitor: &Monitor,
    ) -> Result<bool, Stop> {
        monitor.spend(4 + earlier.len())?;
        let has_all = |&state: &usize| !kept.iter().any(|atom| self.losses[state].contains(atom));
        let Some(place) = earlier.iter().position(has_all) else {
            return Ok(true);
        };
        if room == 0 {
            return Ok(false);
        }
        let lost_now = &self.losses[self.losses.len() - 1];
        for &atom in self.losses[earlier[place]].iter().filter(|atom| !lost_now.contains(atom)) {
            kept.push(atom);
            let found = self.can_tell_from(&earlier[place + 1..], kept, room - 1, monitor)?;
            kept.pop();
            if found {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl NoveltyTable for TupleTable {
    fn insert(
        &mut self,
        state: &State,
        flips: &[AtomId],
        changes: &[AtomId],
        monitor: &Monitor,
    ) -> Result<bool, Stop> {
        let mut gained = Vec::new();
        append_successor(flips, changes, state, &mut gained);
        gained.sort_unstable();
        self.losses
            .push(gained.iter().copied().filter(|&atom| state.counts_at_root(atom)).collect());
        gained.retain(|&atom| state.counts_when_flipped(atom));
        let novel = self.insert_subsets(&mut Vec::new(), &gained, monitor)?;
        if !novel {
            self.losses.pop();
        }
        Ok(novel)
    }
}

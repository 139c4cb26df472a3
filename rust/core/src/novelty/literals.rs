//! Width 1: decided from an action's changes, without building the successor.

use super::NoveltyTable;
use crate::monitor::{Monitor, Stop};
use crate::state::{AtomId, State};

#[derive(Default)]
pub(crate) struct LiteralTable {
    /// By atom: whether it has been flipped.
    seen: Vec<bool>,
    used: Vec<AtomId>,
}

impl LiteralTable {
    pub fn cleared(&mut self) -> &mut Self {
        for atom in self.used.drain(..) {
            self.seen[atom.index()] = false;
        }
        self
    }

    #[inline]
    fn is_new(&self, atom: AtomId, state: &State) -> bool {
        self.seen.get(atom.index()) != Some(&true)
            && !state.is_flipped(atom)
            && state.counts_when_flipped(atom)
    }
}

impl NoveltyTable for LiteralTable {
    #[inline]
    fn may_be_novel(&self, state: &State, changes: &[AtomId]) -> bool {
        changes.iter().any(|&atom| self.is_new(atom, state))
    }

    #[inline]
    fn insert(
        &mut self,
        state: &State,
        _flips: &[AtomId],
        changes: &[AtomId],
        _monitor: &Monitor,
    ) -> Result<bool, Stop> {
        if self.seen.len() < state.atom_count() {
            self.seen.resize(state.atom_count(), false);
        }
        let known = self.used.len();
        for &atom in changes {
            if self.is_new(atom, state) {
                self.seen[atom.index()] = true;
                self.used.push(atom);
            }
        }
        Ok(self.used.len() > known)
    }
}

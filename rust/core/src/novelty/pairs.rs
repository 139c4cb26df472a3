//! Width 2: a row for each gained literal, made on first use.
//!
//! A gained literal has been seen with nearly every root literal, so its row lists the few that
//! it has not been seen with. Pairs of gained literals are bits in a symmetric matrix over the
//! rows' own numbers.

use super::NoveltyTable;
use crate::monitor::{Monitor, Stop};
use crate::state::{AtomId, State};

const NO_ROW: u32 = u32::MAX;

struct Row {
    atom: AtomId,
    /// The atoms whose root literals were lost in every state with this literal.
    missing: Vec<AtomId>,
    partners: Partners,
}

/// The rows that a row has been seen with, as bits.
#[derive(Default)]
struct Partners(Vec<u64>);

impl Partners {
    #[inline]
    fn contains(&self, row: u32) -> bool {
        self.0.get(row as usize / 64).is_some_and(|word| word >> (row % 64) & 1 == 1)
    }

    #[inline]
    fn insert(&mut self, row: u32) {
        if self.0.len() <= row as usize / 64 {
            self.0.resize(row as usize / 64 + 1, 0);
        }
        self.0[row as usize / 64] |= 1 << (row % 64);
    }
}

#[derive(Default)]
pub(crate) struct PairTable {
    row_of: Vec<u32>,
    rows: Vec<Row>,
    /// By atom: whether the action changes it. All false between calls.
    changing: Vec<bool>,
    /// The parent's gained literals, with their rows.
    inherited: Vec<(AtomId, u32)>,
    /// The rows of the literals that the action gains.
    gained: Vec<u32>,
}

impl PairTable {
    pub fn clear(&mut self) {
        for row in self.rows.drain(..) {
            self.row_of[row.atom.index()] = NO_ROW;
        }
    }

    /// Pairs a gained literal with the successor's root literals.
    #[inline]
    fn pair_with_root(
        &mut self,
        atom: AtomId,
        state: &State,
        flips: &[AtomId],
        changes: &[AtomId],
    ) -> bool {
        let ends_flipped =
            |other: &AtomId| state.is_flipped(*other) != self.changing[other.index()];
        match self.rows.get_mut(self.row_of[atom.index()] as usize) {
            Some(row) if row.missing.iter().all(ends_flipped) => return false,
            Some(row) => row.missing.retain(ends_flipped),
            None => {
                let flipped = flips.iter().chain(changes).copied().filter(ends_flipped);
                let missing = flipped.filter(|&other| state.counts_at_root(other)).collect();
                self.row_of[atom.index()] = self.rows.len() as u32;
                self.rows.push(Row { atom, missing, partners: Partners::default() });
            }
        }
        true
    }

    /// Pairs the literals that the action gains with each other and with those that it keeps.
    #[inline]
    fn pair_gained(&mut self) -> bool {
        let mut novel = false;
        for place in 0..self.gained.len() {
            let row = self.gained[place];
            let kept = self.inherited.iter().filter(|(atom, _)| !self.changing[atom.index()]);
            // A row is never its own partner, so it can lend its bits out for the loop.
            let mut partners = std::mem::take(&mut self.rows[row as usize].partners);
            let mut pair = |other: u32| {
                if !partners.contains(other) {
                    partners.insert(other);
                    self.rows[other as usize].partners.insert(row);
                    novel = true;
                }
            };
            kept.for_each(|&(_, other)| pair(other));
            self.gained[..place].iter().for_each(|&other| pair(other));
            self.rows[row as usize].partners = partners;
        }
        novel
    }
}

impl NoveltyTable for PairTable {
    #[inline]
    fn begin_parent(&mut self, flips: &[AtomId]) {
        let row = |&atom: &AtomId| {
            Some((atom, *self.row_of.get(atom.index()).filter(|&&row| row != NO_ROW)?))
        };
        self.inherited.clear();
        self.inherited.extend(flips.iter().filter_map(row));
    }

    #[inline]
    fn insert(
        &mut self,
        state: &State,
        flips: &[AtomId],
        changes: &[AtomId],
        monitor: &Monitor,
    ) -> Result<bool, Stop> {
        monitor.spend(changes.len() * (changes.len() + flips.len()) / 8)?;
        if self.row_of.len() < state.atom_count() {
            self.row_of.resize(state.atom_count(), NO_ROW);
            self.changing.resize(state.atom_count(), false);
        }
        changes.iter().for_each(|atom| self.changing[atom.index()] = true);
        self.gained.clear();
        let (mut novel, mut restores_root_literal) = (false, false);
        for &atom in changes {
            if state.is_flipped(atom) {
                restores_root_literal |= state.counts_at_root(atom);
            } else if state.counts_when_flipped(atom) {
                novel |= self.pair_with_root(atom, state, flips, changes);
                self.gained.push(self.row_of[atom.index()]);
            }
        }
        if restores_root_literal {
            for place in 0..self.inherited.len() {
                let (atom, _) = self.inherited[place];
                novel |= !self.changing[atom.index()]
                    && self.pair_with_root(atom, state, flips, changes);
            }
        }
        novel |= self.pair_gained();
        changes.iter().for_each(|atom| self.changing[atom.index()] = false);
        Ok(novel)
    }
}

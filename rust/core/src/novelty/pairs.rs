//! Width 2: a row for each gained literal, made on first use.
//!
//! A gained literal has been seen with nearly every root literal, so its row lists the few that
//! it has not been seen with. Pairs of gained literals are bits in a triangular matrix over the
//! rows' own numbers.

use fixedbitset::FixedBitSet;

use super::NoveltyTable;
use crate::monitor::{Monitor, Stop};
use crate::state::{AtomId, State};

const NO_ROW: u32 = u32::MAX;

struct Row {
    atom: AtomId,
    /// The atoms whose root literals were lost in every state with this literal.
    missing: Vec<AtomId>,
    /// The earlier rows that it has been seen with.
    partners: FixedBitSet,
}

#[derive(Default)]
pub(crate) struct PairTable {
    row_of: Vec<u32>,
    rows: Vec<Row>,
    /// The rows of the successor's gained literals, the newly true ones first.
    present: Vec<usize>,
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
        let stays_flipped = |other: &AtomId| state.is_flipped(*other) != changes.contains(other);
        if let Some(row) = self.rows.get_mut(self.row_of[atom.index()] as usize) {
            let known = row.missing.len();
            row.missing.retain(stays_flipped);
            return row.missing.len() < known;
        }
        let lost = flips.iter().chain(changes).copied().filter(stays_flipped);
        self.row_of[atom.index()] = self.rows.len() as u32;
        self.rows.push(Row {
            atom,
            missing: lost.filter(|&other| state.counts_at_root(other)).collect(),
            partners: FixedBitSet::new(),
        });
        true
    }
}

impl NoveltyTable for PairTable {
    #[inline]
    fn insert(
        &mut self,
        state: &State,
        flips: &[AtomId],
        changes: &[AtomId],
        monitor: &Monitor,
    ) -> Result<bool, Stop> {
        if self.row_of.len() < state.atom_count() {
            self.row_of.resize(state.atom_count(), NO_ROW);
        }
        self.present.clear();
        let (mut novel, mut restores_root_literal) = (false, false);
        for &atom in changes {
            if state.is_flipped(atom) {
                restores_root_literal |= state.counts_at_root(atom);
            } else if state.counts_when_flipped(atom) {
                monitor.spend(flips.len() + changes.len())?;
                novel |= self.pair_with_root(atom, state, flips, changes);
                self.present.push(self.row_of[atom.index()] as usize);
            }
        }
        let newly_true = self.present.len();
        for &atom in flips {
            if state.counts_when_flipped(atom) && !changes.contains(&atom) {
                if restores_root_literal {
                    novel |= self.pair_with_root(atom, state, flips, changes);
                }
                self.present.push(self.row_of[atom.index()] as usize);
            }
        }
        for (place, &first) in self.present[..newly_true].iter().enumerate() {
            for &second in &self.present[place + 1..] {
                let partners = &mut self.rows[first.max(second)].partners;
                if !partners.contains(first.min(second)) {
                    partners.grow_and_insert(first.min(second));
                    novel = true;
                }
            }
        }
        Ok(novel)
    }
}

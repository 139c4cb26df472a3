//! Width 2: a row for each gained literal, made on first use.
//!
//! A gained literal has been seen with nearly every root literal, so its row lists the few that
//! it has not been seen with. Pairs of gained literals are bits in a symmetric matrix over the
//! rows' own numbers.

use fixedbitset::FixedBitSet;

use super::Offspring;
use crate::support::{Monitor, Result};
use crate::task::AtomId;

const BITS: u32 = usize::BITS;
const NO_ROW: u32 = u32::MAX;

struct Row {
    atom: AtomId,
    /// The atoms whose root literals were lost in every state with this literal.
    missing: Vec<AtomId>,
    /// The rows that it has been seen with.
    partners: FixedBitSet,
}

#[derive(Default)]
pub(super) struct PairTable {
    row_of: Vec<u32>,
    rows: Vec<Row>,
    /// By atom: whether the action changes it. All false between calls.
    changing: Vec<bool>,
    /// The parent's gained literals, with their rows.
    inherited: Vec<(AtomId, u32)>,
    /// The same rows as a sparse bit set: each word that is not 0, with its place.
    inherited_words: Vec<(u32, usize)>,
    /// The rows of the literals that the action undoes, and of those that it gains.
    undone: Vec<u32>,
    gained: Vec<u32>,
}

impl PairTable {
    pub fn clear(&mut self) {
        for row in self.rows.drain(..) {
            self.row_of[row.atom.index()] = NO_ROW;
        }
    }

    /// Pairs a gained literal with the successor's root literals.
    #[inline(always)]
    fn pair_with_root(
        &mut self,
        atom: AtomId,
        Offspring { state, flips, changes }: Offspring,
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
                self.rows.push(Row { atom, missing, partners: FixedBitSet::new() });
            }
        }
        true
    }

    /// Pairs the literals that the action gains with each other and with those that it keeps.
    fn pair_gained(&mut self) -> bool {
        let Self { rows, gained, undone, inherited_words, .. } = self;
        let mut novel = false;
        for (count, &row) in gained.iter().enumerate() {
            let earlier = gained[..count].iter().map(|other| (other / BITS, 1 << (other % BITS)));
            for (place, word) in inherited_words.iter().copied().chain(earlier) {
                let paired = rows[row as usize].partners.as_slice().get(place as usize);
                let mut unpaired = word & !paired.unwrap_or(&0);
                while unpaired != 0 {
                    let other = place * BITS + unpaired.trailing_zeros();
                    unpaired &= unpaired - 1;
                    if !undone.contains(&other) {
                        rows[row as usize].partners.grow_and_insert(other as usize);
                        rows[other as usize].partners.grow_and_insert(row as usize);
                        novel = true;
                    }
                }
            }
        }
        novel
    }

    pub fn begin_parent(&mut self, flips: &[AtomId]) {
        let row = |&atom: &AtomId| {
            Some((atom, *self.row_of.get(atom.index()).filter(|&&row| row != NO_ROW)?))
        };
        self.inherited.clear();
        self.inherited.extend(flips.iter().filter_map(row));
        self.inherited_words.clear();
        for &(_, row) in &self.inherited {
            match self.inherited_words.iter_mut().find(|(place, _)| *place == row / BITS) {
                Some((_, word)) => *word |= 1 << (row % BITS),
                None => self.inherited_words.push((row / BITS, 1 << (row % BITS))),
            }
        }
    }

    pub fn insert(&mut self, child: Offspring, monitor: &Monitor) -> Result<bool> {
        let Offspring { state, flips, changes } = child;
        monitor.spend(changes.len() * (changes.len() + flips.len()) / 8)?;
        if self.row_of.len() < state.atom_count() {
            self.row_of.resize(state.atom_count(), NO_ROW);
            self.changing.resize(state.atom_count(), false);
        }
        changes.iter().for_each(|atom| self.changing[atom.index()] = true);
        self.gained.clear();
        self.undone.clear();
        let (mut novel, mut restores_root_literal) = (false, false);
        for &atom in changes {
            if state.is_flipped(atom) {
                restores_root_literal |= state.counts_at_root(atom);
                self.undone.push(self.row_of[atom.index()]);
            } else if state.counts_when_flipped(atom) {
                novel |= self.pair_with_root(atom, child);
                self.gained.push(self.row_of[atom.index()]);
            }
        }
        if restores_root_literal {
            for place in 0..self.inherited.len() {
                let (atom, _) = self.inherited[place];
                novel |= !self.changing[atom.index()] && self.pair_with_root(atom, child);
            }
        }
        novel |= self.pair_gained();
        changes.iter().for_each(|atom| self.changing[atom.index()] = false);
        Ok(novel)
    }
}

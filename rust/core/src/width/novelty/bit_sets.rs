//! Widths 1 and 2 in the ground model, whose states are whole sets of literals.

use std::cell::Cell;

use crate::ground::Block;
use crate::support::bits;

#[derive(Default)]
pub(in crate::width) struct BitNovelty {
    /// At width 1 one row, with the literals seen. At width 2 one for each literal, laid end to
    /// end, with those that it has been true with.
    rows: Vec<Block>,
    has_pairs: bool,
}

impl BitNovelty {
    /// Forgets all but the root, which is a set of so many literals.
    pub fn restart(&mut self, width: usize, root: &[Block], literals: usize) {
        self.has_pairs = width == 2;
        self.rows.clear();
        for literal in 0..if self.has_pairs { literals } else { 1 } {
            let is_paired = !self.has_pairs || bits::has(root.as_flattened(), literal);
            self.rows.extend(root.iter().map(|&block| if is_paired { block } else { [0; 4] }));
        }
    }

    /// At width 1: whether one of these is unseen.
    pub fn has_new_literal(&self, literals: &[u32]) -> bool {
        literals.iter().any(|&literal| !bits::has(self.rows.as_flattened(), literal as usize))
    }

    /// Records a state, and tells whether it is novel. Its parent is recorded, so a new pair has
    /// one of the literals that its operator `sets`.
    #[inline(always)]
    pub fn insert(&mut self, state: &[Block], sets: &[u32]) -> bool {
        if !self.has_pairs {
            return bits::absorb(self.rows.as_flattened_mut(), state.as_flattened());
        }
        let (words, mut is_novel) = (4 * state.len(), false);
        for literal in sets.iter().map(|&literal| literal as usize) {
            let blocks = state.iter().zip(&self.rows[literal * state.len()..][..state.len()]);
            let unpaired = blocks.fold([0; 4], |all: Block, (now, known)| {
                std::array::from_fn(|word| all[word] | now[word] & !known[word])
            });
            if unpaired != [0; 4] {
                let (rows, state) = (self.rows.as_flattened_mut(), state.as_flattened());
                let (own, cells) = (literal * words, Cell::from_mut(rows).as_slice_of_cells());
                let unpaired = |word: usize| state[word] & !cells[own + word].get();
                bits::for_each_of(words, unpaired, |other| {
                    cells[other * words + literal / 64].update(|word| word | 1 << (literal % 64));
                });
                bits::absorb(&mut rows[own..][..words], state);
                is_novel = true;
            }
        }
        is_novel
    }
}

//! Novelty of width 1 and 2 over packed states.

use super::task::Bit;
use crate::bits::{self, Word, ones_in};

/// The literals, or the pairs of them, that a search has seen.
pub(super) struct Novelty<'a, const W: usize> {
    literals: [Word; W],
    /// By literal: those that it has been true with. It is empty below width 2.
    partners: &'a mut [[Word; W]],
}

impl<'a, const W: usize> Novelty<'a, W> {
    /// A table that has seen the root, and keeps its pairs in `memory`.
    pub fn new(width: usize, root: &[Word; W], literals: usize, memory: &'a mut Vec<Word>) -> Self {
        memory.clear();
        if width == 2 {
            memory.resize(literals * W, 0);
        }
        let partners = memory.as_chunks_mut().0;
        for (bit, row) in partners.iter_mut().enumerate() {
            if bits::has(root, bit) {
                *row = *root;
            }
        }
        Self { literals: *root, partners }
    }

    /// Records a state whose parent is recorded, and tells whether it is novel. A pair that is new
    /// in it must have one of the literals that its action `sets`.
    #[inline(always)]
    pub fn insert(&mut self, state: &[Word; W], sets: &[Bit]) -> bool {
        if self.partners.is_empty() {
            return bits::absorb(&mut self.literals, state);
        }
        let mut is_novel = false;
        for bit in sets.iter().map(|&bit| usize::from(bit)) {
            let known = &self.partners[bit];
            if state.iter().zip(known).fold(0, |new, (word, known)| new | word & !known) != 0 {
                self.pair_with(bit, state);
                is_novel = true;
            }
        }
        is_novel
    }

    #[inline(always)]
    fn pair_with(&mut self, bit: usize, state: &[Word; W]) {
        let known = self.partners[bit];
        bits::absorb(&mut self.partners[bit], state);
        let new = std::array::from_fn::<_, W, _>(|place| state[place] & !known[place]);
        for other in members(&new) {
            bits::insert(&mut self.partners[other], bit);
        }
    }
}

/// The members of a sparse set. Finding its words first saves a branch for each of the others.
#[inline(always)]
pub(super) fn members<const W: usize>(set: &[Word; W]) -> impl Iterator<Item = usize> {
    let words = (0..W).fold(0, |words, place| words | Word::from(set[place] != 0) << place);
    ones_in(0, words).flat_map(|place| ones_in(place, set[place]))
}

//! Novelty among the ground states of one partition, such as those with as many unmet goals.
//!
//! IW prunes by novelty, so its tables must be exact. Here novelty only orders the states, and a
//! table that forgets, or takes a pair for new twice, loses no plan.

use rustc_hash::FxHashMap;

use crate::support::{Monitor, Result, Word, bits};

/// When the pairs take more than so many words, they are forgotten. More would tell novel states
/// better, at 8 bytes a word.
const PAIR_WORDS: usize = 1 << 24;

pub(super) type Partition = (u32, u32);

#[derive(Default)]
pub(super) struct PartitionedNovelty {
    atoms: FxHashMap<Partition, Vec<Word>>,
    /// Where each atom's row starts in `rows`, plus 1. It has the atoms that it has been true with.
    starts: FxHashMap<Partition, Vec<u32>>,
    rows: Vec<Word>,
}

impl PartitionedNovelty {
    /// Records a state's atoms, and tells whether one is new.
    pub fn insert_atoms(&mut self, partition: Partition, state: &[Word]) -> bool {
        bits::absorb(self.atoms.entry(partition).or_insert_with(|| vec![0; state.len()]), state)
    }

    /// The same for the pairs that have an atom which the parent lacks.
    pub fn insert_pairs(
        &mut self,
        partition: Partition,
        (state, parent): (&[Word], &[Word]),
        monitor: &Monitor,
    ) -> Result<bool> {
        let words = state.len();
        if self.rows.len() + self.starts.len() * 32 * words > PAIR_WORDS {
            (self.starts, self.rows) = Default::default();
        }
        let starts = self.starts.entry(partition).or_insert_with(|| vec![0; 64 * words]);
        let mut is_novel = false;
        for atom in (0..words).flat_map(|word| bits::ones_in(word, state[word] & !parent[word])) {
            monitor.spend(2 + words / 16)?;
            if starts[atom] == 0 {
                starts[atom] = self.rows.len() as u32 + 1;
                self.rows.resize(self.rows.len() + words, 0);
            }
            is_novel |= bits::absorb(&mut self.rows[starts[atom] as usize - 1..][..words], state);
        }
        Ok(is_novel)
    }
}

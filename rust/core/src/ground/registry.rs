//! Numbers ground states in the order in which they are met, and holds each once.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::support::{Result, Stop, Word, mix};

pub(crate) type StateNumber = u32;

/// The states are laid end to end. The table has each one's number and half of its hash, so that
/// growing it, and most misses, touch no state.
pub(crate) struct Registry {
    words: usize,
    states: Vec<Word>,
    table: HashTable<(StateNumber, u32)>,
}

fn hash(state: &[Word]) -> u32 {
    mix(FxBuildHasher.hash_one(state)) as u32
}

impl Registry {
    pub fn new(words: usize) -> Self {
        Self { words, states: Vec::new(), table: HashTable::new() }
    }

    pub fn len(&self) -> usize {
        self.table.len()
    }

    pub fn get(&self, number: StateNumber) -> &[Word] {
        &self.states[number as usize * self.words..][..self.words]
    }

    /// The state's number, and whether it is new.
    pub fn insert(&mut self, state: &[Word]) -> Result<(StateNumber, bool)> {
        let short = hash(state);
        let is_same =
            |&(number, own): &(StateNumber, u32)| own == short && self.get(number) == state;
        if let Some(&(number, _)) = self.table.find(mix(short.into()), is_same) {
            return Ok((number, false));
        }
        let number = StateNumber::try_from(self.len()).map_err(|_| Stop::OutOfMemory)?;
        self.states.extend_from_slice(state);
        self.table.insert_unique(mix(short.into()), (number, short), |entry| mix(entry.1.into()));
        Ok((number, true))
    }
}

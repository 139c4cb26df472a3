//! Finds the applicable actions of up to 64 states at once.
//!
//! The states are transposed, so that each literal has a word that tells in which of them it holds.
//! The intersection of an action's preconditions is then the states in which it is applicable.
//! An action is filed under its rarest precondition, and is looked at only if some state has that.

use super::task::{ALWAYS, Bit, MOST_LITERALS, PackedTask};
use crate::bits::{self, Word, ones_in, words_for};
use crate::lists::Lists;
use crate::state::State;

/// The most states in a batch.
pub(super) const BATCH: usize = 64;

/// So many preconditions of an action are at hand in its file, besides the heading.
const AT_HAND: usize = 5;

#[derive(Clone, Copy)]
struct Filed {
    action: u32,
    /// The [`column`]s of its next rarest preconditions, filled up with that of [`ALWAYS`].
    columns: [u16; AT_HAND],
    has_more: bool,
}

/// Some of a task's actions, by the precondition that each is filed under.
pub(super) struct Files(Lists<Filed>);

impl Files {
    /// All actions, and those that the features or the goal can see.
    pub fn of(task: &PackedTask, state: &State) -> [Self; 2] {
        let (frequencies, words) = (frequencies(task, state), task.words());
        let mut sorted = Vec::new();
        let file = |(action, preconditions): (u32, &[Bit])| {
            preconditions.clone_into(&mut sorted);
            sorted.sort_by_key(|&bit| frequencies[usize::from(bit)]);
            let at = |place: usize| sorted.get(place).copied().unwrap_or(ALWAYS);
            let columns = std::array::from_fn(|place| column(at(1 + place), words));
            (usize::from(at(0)), Filed { action, columns, has_more: sorted.len() > 1 + AT_HAND })
        };
        let all: Vec<_> = (0..).zip(task.preconditions.iter()).map(file).collect();
        let is_seen = |(_, filed): &(_, Filed)| task.influences[filed.action as usize].is_some();
        let (all, count) = (all.iter().copied(), task.literals.len());
        [Self(Lists::grouped(count, all.clone())), Self(Lists::grouped(count, all.filter(is_seen)))]
    }
}

/// Where a literal's word is after [`transpose`].
fn column(bit: Bit, words: usize) -> u16 {
    bit % 64 * words as u16 + bit / 64
}

/// Guesses in how many of a million states each literal holds, from the share of the literals with
/// its predicate and sign that hold at the root. A robot is at few places, but most places are free.
fn frequencies(task: &PackedTask, state: &State) -> Vec<u32> {
    let kind = |bit: usize| {
        task.literals[bit]
            .map_or(0, |(atom, value)| 1 + 2 * state.predicate(atom).index() + usize::from(value))
    };
    let bits = 0..task.literals.len();
    // One that holds and one that does not are added, since a single state is a small sample.
    let mut counts = vec![(1, 2); 1 + 2 * state.predicate_count()];
    for bit in bits.clone() {
        let (holding, all) = &mut counts[kind(bit)];
        *holding += u32::from(task.holds_at_root(bit, state));
        *all += 1;
    }
    bits.map(|bit| counts[kind(bit)]).map(|(holding, all)| 1_000_000 * holding / all).collect()
}

/// The applicable actions of each state of the last batch.
pub(super) struct Batch {
    /// The transposed states.
    columns: Box<[Word; MOST_LITERALS]>,
    /// By action: the states in which it is applicable.
    states_of: Vec<Word>,
    /// The actions that have any. It is empty between calls.
    applicable: Vec<Word>,
    actions_of: [Vec<u32>; BATCH],
}

impl Batch {
    pub fn new(task: &PackedTask) -> Self {
        Self {
            columns: Box::new([0; MOST_LITERALS]),
            states_of: vec![0; task.labels.len()],
            applicable: vec![0; words_for(task.labels.len())],
            actions_of: std::array::from_fn(|_| Vec::new()),
        }
    }

    /// Finds which of the filed actions are applicable in each state. Gives the units of work.
    pub fn fill<const W: usize>(
        &mut self,
        states: &[[Word; W]],
        Files(files): &Files,
        task: &PackedTask,
    ) -> usize {
        let rows = self.columns.as_chunks_mut().0.first_chunk_mut().expect("a state fits");
        rows[..states.len()].copy_from_slice(states);
        rows[states.len()..].fill([0; W]);
        transpose(rows);
        let mut anywhere = [0; W];
        states.iter().for_each(|state| _ = bits::absorb(&mut anywhere, state));
        // The remainder changes nothing, but saves a check of the bounds.
        let states_with = |column: u16| self.columns[usize::from(column) % MOST_LITERALS];
        let mut tested = 0;
        for (place, &word) in anywhere.iter().enumerate() {
            for heading in ones_in(place, word) {
                let file = &files[heading as u32];
                let with_heading = states_with(column(heading as Bit, W));
                tested += file.len();
                for &Filed { action, columns, has_more } in file {
                    let mut found =
                        columns.iter().fold(with_heading, |all, &c| all & states_with(c));
                    if found != 0 {
                        if has_more {
                            let all = task.preconditions[action].iter();
                            all.for_each(|&bit| found &= states_with(column(bit, W)));
                        }
                        self.states_of[action as usize] = found;
                        bits::insert(&mut self.applicable, action as usize);
                    }
                }
            }
        }
        self.actions_of[..states.len()].iter_mut().for_each(Vec::clear);
        for (place, word) in self.applicable.iter_mut().enumerate() {
            for action in ones_in(place, std::mem::take(word)) {
                for state in ones_in(0, self.states_of[action]) {
                    self.actions_of[state % BATCH].push(action as u32);
                }
            }
        }
        8 * W + tested / 4
    }

    /// The actions of a state, by its place in the batch, in the order of their labels.
    pub fn actions(&self, state: usize) -> &[u32] {
        &self.actions_of[state]
    }
}

/// Mirrors `W` squares of 64 by 64 bits at their diagonals, by swapping ever smaller blocks.
fn transpose<const W: usize>(rows: &mut [[Word; W]; BATCH]) {
    let (mut size, mut low_halves) = (32, Word::MAX >> 32);
    while size > 0 {
        for block in rows.chunks_exact_mut(2 * size) {
            let (upper, lower) = block.split_at_mut(size);
            for (a, b) in upper.as_flattened_mut().iter_mut().zip(lower.as_flattened_mut()) {
                let difference = (*a >> size ^ *b) & low_halves;
                *a ^= difference << size;
                *b ^= difference;
            }
        }
        size /= 2;
        low_halves ^= low_halves << size;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::mix;

    #[test]
    fn transposing_swaps_row_and_bit_in_each_square() {
        let rows: [[Word; 2]; BATCH] =
            std::array::from_fn(|row| [mix(row as u64), mix(row as u64 + 100)]);
        let mut columns = rows;
        transpose(&mut columns);
        for (row, bit) in (0..BATCH).flat_map(|row| (0..128).map(move |bit| (row, bit))) {
            assert_eq!(bits::has(&rows[row], bit), columns[bit % 64][bit / 64] >> row & 1 == 1);
        }
    }
}

//! A beam search with novelty pruning, guided by an old plan and by no heuristic.
//!
//! A state's *progress* is the set of the old plan's lasting changes that it has, such as which
//! parcels are picked and which are packed. Each of those is worth what the old plan spent on the
//! way to it. States come by the size of their progress, and then by their cost less that worth. So
//! those that have saved the most go first.
//!
//! A state is kept only if it has an atom that is new for its progress. So it does not matter in
//! which slot a parcel lies. And any one atom, such as being at this shelf, is new for only a few
//! progresses of each size.
//!
//! That finds the tour which fetches two parcels at once. FF sees no need to return, so no saving.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::best_first::Prices;
use crate::ground::{OperatorId, Registry, Transitions};
use crate::support::{Monitor, Result, Tree, Word, bits, mix};

/// The lasting changes of the old plan.
struct Changes {
    start: Vec<Word>,
    changed: Vec<Word>,
    /// By atom.
    worths: Vec<u128>,
}

#[derive(Clone, Copy, Default)]
struct Progress {
    hash: u64,
    size: usize,
    worth: u128,
}

impl Changes {
    fn new(
        old: &[OperatorId],
        (transitions, prices): (&mut Transitions, &Prices),
        monitor: &Monitor,
    ) -> Result<Self> {
        let start = transitions.initial_state();
        let (mut state, mut last_steps) = (start.clone(), vec![0; 64 * start.len()]);
        let differences =
            |a: &[Word], b: &[Word]| Vec::from_iter(a.iter().zip(b).map(|(a, b)| a ^ b));
        for (step, &operator) in old.iter().enumerate() {
            let before = state.clone();
            transitions.apply(operator, &mut state, monitor)?;
            bits::ones(&differences(&before, &state)).for_each(|atom| last_steps[atom] = step);
        }
        let (changed, mut worths) = (differences(&start, &state), vec![0; last_steps.len()]);
        let (mut atoms, mut done) = (Vec::from_iter(bits::ones(&changed)), 0);
        atoms.sort_by_key(|&atom| last_steps[atom]);
        for together in atoms.chunk_by(|&a, &b| last_steps[a] == last_steps[b]) {
            let steps = std::mem::replace(&mut done, last_steps[together[0]] + 1)..done;
            let share = prices.of_plan(&old[steps]) / together.len() as u128;
            together.iter().for_each(|&atom| worths[atom] = share);
        }
        Ok(Self { start, changed, worths })
    }

    fn progress(&self, state: &[Word]) -> Progress {
        let mut progress = Progress::default();
        for (place, word) in state.iter().enumerate() {
            let made = (word ^ self.start[place]) & self.changed[place];
            progress.hash = mix(progress.hash ^ made);
            progress.size += made.count_ones() as usize;
            progress.worth +=
                bits::ones_in(place, made).map(|atom| self.worths[atom]).sum::<u128>();
        }
        progress
    }
}

/// The atoms that the kept states have had.
#[derive(Default)]
struct Tallies {
    breadth: u16,
    /// By the hash of a progress.
    seen: FxHashMap<u64, Vec<Word>>,
    /// By its size: for how many progresses each atom was new, and the atoms that may be no more.
    counts: Vec<(Vec<u16>, Vec<Word>)>,
}

impl Tallies {
    /// Whether the state has an atom that is new. If it is `kept`, none of them is new afterwards.
    fn admits(&mut self, state: &[Word], progress: Progress, is_kept: bool) -> bool {
        let none = || vec![0; state.len()];
        if self.counts.len() <= progress.size {
            self.counts.resize(progress.size + 1, (vec![0; 64 * state.len()], none()));
        }
        let (counts, spent) = &mut self.counts[progress.size];
        let (seen, mut is_new) = (self.seen.entry(progress.hash).or_insert_with(none), false);
        for (place, word) in state.iter().enumerate() {
            let new = word & !seen[place] & !spent[place];
            is_new |= new != 0;
            for atom in bits::ones_in(place, if is_kept { new } else { 0 }) {
                counts[atom] += 1;
                bits::assign(spent, atom, counts[atom] == self.breadth);
                bits::insert(seen, atom);
            }
        }
        is_new
    }
}

/// A plan that costs less than the `bound`, if one is found with each atom new for at most
/// `breadth` progresses of each size.
pub(super) fn beam_search(
    (transitions, prices): (&mut Transitions, &Prices),
    (old, bound): (&[OperatorId], u128),
    breadth: u16,
    monitor: &Monitor,
) -> Result<Option<Vec<OperatorId>>> {
    let changes = Changes::new(old, (transitions, prices), monitor)?;
    let (mut state, mut tallies) =
        (changes.start.clone(), Tallies { breadth, ..Tallies::default() });
    let (mut states, mut tree) = (Registry::new(state.len()), Tree::default());
    let (mut open, mut applicable) = (BinaryHeap::new(), Vec::new());
    let (mut layer, mut cost, mut parent, mut operator) = (0, 0, 0, 0);
    loop {
        monitor.spend(5 + state.len() / 2)?;
        if transitions.task.is_goal(&state) {
            return Ok(Some(tree.push(parent, &[operator]).map(|node| tree.path(node).concat())?));
        }
        let is_novel = tallies.admits(&state, changes.progress(&state), true) || states.len() == 0;
        if is_novel && states.insert(&state)?.1 {
            let node = tree.push(parent, &[operator])?;
            transitions.applicable(&state, &mut applicable, monitor)?;
            for &operator in applicable.iter().filter(|&&each| cost + prices.of(each) < bound) {
                monitor.spend(2 + state.len() / 2)?;
                state.copy_from_slice(states.get(node));
                transitions.apply(operator, &mut state, monitor)?;
                let (progress, cost) = (changes.progress(&state), cost + prices.of(operator));
                if tallies.admits(&state, progress, false) || transitions.task.is_goal(&state) {
                    let loss = cost as i128 - progress.worth as i128;
                    open.push(Reverse((layer.max(progress.size), loss, cost, node, operator)));
                }
            }
        }
        let Some(Reverse(next)) = open.pop() else { return Ok(None) };
        (layer, _, cost, parent, operator) = next;
        state.copy_from_slice(states.get(parent));
        transitions.apply(operator, &mut state, monitor)?;
    }
}

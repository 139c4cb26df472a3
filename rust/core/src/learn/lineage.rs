//! One of the local searches that go on side by side.
//!
//! In each round a lineage moves from its draft to the best of some edits, even if that is worse,
//! since a fault may take several edits to mend. If some moves bring no gain, it goes back to the
//! best draft that it has had. If many bring none, it is given up for a new one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::Draft;

/// After each so many moves without a gain it goes back, and after so many it is spent.
const DETOUR: usize = 4;
const LIFETIME: usize = 12;
/// What a new counterexample weighs on top of its own weight, and the share of that which is left
/// after each move.
const EMPHASIS: f32 = 3.0;
const FADING: f32 = 0.85;

pub(super) struct Lineage {
    /// The draft that is edited next.
    pub current: Draft,
    /// `None` before its first move.
    pub best: Option<Draft>,
    /// It never moves to one of these again.
    pub visited: FxHashSet<Draft>,
    /// By their keys, the examples in which its own drafts went wrong. Another lineage's drafts
    /// may never come to those states, so they weigh more here only.
    pub emphasis: FxHashMap<u64, f32>,
    pub stale_moves: usize,
    /// So many more moves go to a draft that is chosen from a ladder.
    pub climbs: usize,
}

impl Lineage {
    pub fn new(start: Draft) -> Self {
        let (visited, emphasis) = Default::default();
        Self { current: start, best: None, visited, emphasis, stale_moves: 0, climbs: 0 }
    }

    /// One that begins with ladders, and edits the best of those.
    pub fn climber() -> Self {
        Self { climbs: DETOUR, ..Self::new(Draft::default()) }
    }

    pub fn is_spent(&self) -> bool {
        self.stale_moves >= LIFETIME
    }

    pub fn move_to(&mut self, draft: Draft, is_best: bool) {
        self.emphasis.values_mut().for_each(|weight| *weight *= FADING);
        self.climbs = self.climbs.saturating_sub(1);
        self.visited.insert(draft.clone());
        self.stale_moves = if is_best { 0 } else { self.stale_moves + 1 };
        if is_best {
            self.best = Some(draft.clone());
        }
        let back = self.best.clone().filter(|_| self.stale_moves.is_multiple_of(DETOUR));
        self.current = back.unwrap_or(draft);
    }

    pub fn emphasize(&mut self, example: u64) {
        *self.emphasis.entry(example).or_default() += EMPHASIS;
    }
}

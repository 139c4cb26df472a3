//! One of the local searches that go on side by side.
//!
//! In each round a lineage moves from its draft to the best of some edits, even if that is worse,
//! since a fault may take several edits to mend. If some moves bring no gain, it goes back to the
//! best draft that it has had. If many bring none, it is given up for a new one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::Draft;
use super::pool::Direction;
use super::zeal::Zeal;
use crate::support::Random;

/// After each so many moves without a gain it goes back, and after so many it is spent.
const DETOUR: usize = 4;
const LIFETIME: usize = 8;
/// What a new counterexample weighs on top of its own weight, and the share of that which is left
/// after each move.
const EMPHASIS: f32 = 3.0;
const FADING: f32 = 0.85;

/// How a lineage chooses its next draft. Each way fails in some domains, and seldom all in one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    /// It takes the edit that does best in real runs, where the examples may mislead.
    Tries,
    /// The same, but it moves over to each new champion that needs more work.
    Mends,
    /// It first chooses rungs from one of the ladders, and goes on like that from its best choice.
    Climbs(Direction),
    /// It makes as many edits as the examples ask for. So it finds rules that only work together.
    Fits,
}

pub(super) struct Lineage {
    pub method: Method,
    /// Its place among the objectives.
    pub objective: usize,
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
    /// Whether it sits out this round.
    pub rests: bool,
    moves: usize,
}

impl From<(Method, usize)> for Lineage {
    fn from((method, objective): (Method, usize)) -> Self {
        Self::new(method, objective, Draft::default())
    }
}

/// The place of the lineage that [mends](Method::Mends).
pub(super) fn mender(lineages: &[Lineage]) -> usize {
    lineages.iter().position(|each| each.method == Method::Mends).expect("one lineage mends")
}

/// The lineage that gets the turn with this number, for new examples or new features. Where the
/// champion has resisted for long, every other turn goes to the one that mends it.
pub(super) fn served(lineages: &[Lineage], turn: usize, zeal: Zeal) -> usize {
    let active = Vec::from_iter((0..lineages.len()).filter(|&place| !lineages[place].rests));
    match zeal.is_focused() {
        true if turn.is_multiple_of(2) => mender(lineages),
        true => active[turn / 2 % active.len()],
        false => active[turn % active.len()],
    }
}

/// Of the lineages whose draft `is_behind`, one takes part in this round, and the others rest.
pub(super) fn rest_in_turn(
    lineages: &mut [Lineage],
    is_behind: impl Fn(&Draft) -> bool,
    round: usize,
) {
    for each in lineages.iter_mut() {
        each.rests =
            each.method != Method::Mends && each.best.is_some() && is_behind(&each.current);
    }
    let mut resting = Vec::from_iter(lineages.iter_mut().filter(|each| each.rests));
    if let Some(turn) = round.checked_rem(resting.len()) {
        resting[turn].rests = false;
    }
}

impl Lineage {
    pub fn new(method: Method, objective: usize, start: Draft) -> Self {
        let (visited, emphasis) = Default::default();
        Self {
            method,
            objective,
            current: start,
            best: None,
            visited,
            emphasis,
            stale_moves: 0,
            rests: false,
            moves: 0,
        }
    }

    /// The ladder that its next draft is to come from, if any.
    pub fn ladder(&self) -> Option<Direction> {
        match self.method {
            Method::Climbs(direction) if self.moves < DETOUR => Some(direction),
            _ => None,
        }
    }

    /// Its part in a round that tries so hard.
    pub fn zeal(&self, zeal: Zeal) -> Zeal {
        if matches!(self.method, Method::Tries | Method::Mends) { zeal } else { Zeal::LEAST }
    }

    /// If it is spent, it starts again from nothing or from a part of the champion. `needs_mending`
    /// says that the champion is new and flawed.
    pub fn renew(&mut self, champion: &Draft, needs_mending: bool, random: &mut Random) {
        if self.method == Method::Mends && needs_mending && self.best.as_ref() != Some(champion) {
            self.move_to(champion.clone(), true);
        } else if self.stale_moves >= LIFETIME {
            let share = [0, 70, 100][random.below(3)];
            let part = champion.rules.iter().filter(|_| random.percent(share)).cloned();
            *self = Self::new(self.method, self.objective, Draft::new(part.collect()));
        }
    }

    pub fn move_to(&mut self, draft: Draft, is_best: bool) {
        self.emphasis.values_mut().for_each(|weight| *weight *= FADING);
        self.moves += 1;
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

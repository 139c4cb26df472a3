//! How well a draft does on the examples.
//!
//! Most of the worth is in the subgoal that SIW_R would pick. The rest is for accepting some state
//! that is real progress, even if another is nearer. Without that, a rule for a harmless side show,
//! such as switching on every lamp, would hide that nothing is left to do once they are all on.

use rustc_hash::FxHashMap;

use crate::learn::batch::{ALL, Reading, States};
use crate::learn::draft::Test;
use crate::learn::evidence::{Evidence, Row};
use crate::learn::examples::Choice;
use crate::support::Random;
use crate::support::bits::ones_in;

/// The most examples that a search for drafts looks at.
const HAND: usize = 320;

/// What a search for drafts cares about. A subgoal that IW(1) reaches is worth 1, and none 0.
#[derive(Clone, Copy, Debug)]
pub(in crate::learn) struct Preferences {
    /// The worth of a subgoal that only a wider search reaches.
    pub wide: f32,
    /// What is added if any state that is real progress is a subgoal.
    pub progress: f32,
    /// What is lost by a subgoal that is a step back.
    pub merit: f32,
    /// What is lost each time that the nodes to expand double.
    pub nearness: f32,
    /// What is lost for each unit of the draft's complexity.
    pub complexity: f32,
}

/// What a clause in one place decides in one example.
#[derive(Clone, Copy, Default)]
pub(in crate::learn) struct Slot {
    /// The states that are accepted whatever the clause is.
    pub kept: States,
    /// Those that are accepted if they pass it.
    pub offered: States,
    /// Those of later rules, which are accepted unless they disturb it.
    pub later: States,
    /// Those that are accepted without it.
    pub present: States,
}

impl Slot {
    #[inline(always)]
    pub fn accepted(self, test: Test, reading: Reading) -> States {
        self.kept | self.offered & test.passes(reading) | self.later & !test.disturbs(reading)
    }
}

const DEAD_END: f32 = -1.0;
/// The most that a needless subgoal is worth. It is better than none, since the run goes on.
const DETOUR: f32 = 0.4;
const NO_STATE: usize = States::BITS as usize;

/// One example, with the worth of each of its states as the subgoal.
#[derive(Clone)]
pub(in crate::learn) struct Card<'a> {
    pub readings: &'a [Reading],
    /// The states that are there, apart from the root.
    pub choices: States,
    /// The nearest kind of state that is real progress.
    pub progress: States,
    progress_worth: f32,
    pub dead_ends: States,
    pub weight: f32,
    worths: [f32; NO_STATE + 1],
}

impl<'a> Card<'a> {
    pub fn new(
        Row { example, readings, .. }: &'a Row,
        weight: f32,
        preferences: &Preferences,
    ) -> Self {
        let (mut worths, mut dead_ends) = ([0.0; NO_STATE + 1], 0);
        for (state, &Choice { merit, is_detour, depth, effort }) in (1..).zip(&example.choices) {
            // In whole numbers, so that no platform's own logarithm decides anything.
            let doublings = |nodes: usize| (nodes * nodes).ilog2() as f32 / 2.0;
            let worth = match (merit, effort) {
                (None, _) => DEAD_END,
                (Some(_), None) => preferences.wide * 12.0 / (10 + depth) as f32,
                (Some(merit), Some(nodes)) => {
                    // A step deeper costs little in a small task, and a multiple in a large one.
                    let distance = 0.75 * (doublings(nodes) + (depth - 1).min(3) as f32);
                    1.0 - preferences.merit * (1.0 - merit) - preferences.nearness * distance
                }
            };
            worths[state] = weight * worth.min(if is_detour { DETOUR } else { 1.0 });
            dead_ends |= States::from(merit.is_none()) << state;
        }
        let choices = ALL >> (NO_STATE - 1 - example.choices.len()) & !1;
        let states_where = |test: &dyn Fn(&Choice) -> bool| {
            (1..).zip(&example.choices).map(|(bit, each)| States::from(test(each)) << bit).sum()
        };
        let near: States = states_where(&|choice| choice.is_progress() && choice.effort.is_some());
        let progress = if near == 0 { states_where(&Choice::is_progress) } else { near };
        let progress_worth = weight * preferences.progress;
        Self { readings, choices, progress, progress_worth, dead_ends, weight, worths }
    }

    /// The worth of accepting these states.
    #[inline(always)]
    pub fn worth(&self, accepted: States) -> f32 {
        let has_progress = f32::from(accepted & self.progress != 0);
        self.worths[accepted.trailing_zeros() as usize] + has_progress * self.progress_worth
    }

    /// Whether it can matter which clause fills the slot.
    pub fn is_open(&self, Slot { kept, offered, later, .. }: Slot) -> bool {
        let optional = offered | later;
        optional & before_first(kept) != 0
            || kept & self.progress == 0 && optional & self.progress != 0
    }

    /// The most that a clause in the slot could gain.
    pub fn regret(&self, Slot { kept, offered, later, present }: Slot) -> f32 {
        let optional = offered | later;
        let earlier = ones_in(0, optional & before_first(kept)).map(|state| self.worths[state]);
        let has_progress = f32::from((kept | optional) & self.progress != 0);
        earlier.fold(self.worths[kept.trailing_zeros() as usize], f32::max)
            + has_progress * self.progress_worth
            - self.worth(present)
    }
}

/// The states before the first of these, or all if there is none.
fn before_first(states: States) -> States {
    !states & states.wrapping_sub(1)
}

/// The examples that a search for drafts looks at: those with an `emphasis`, and a sample of the
/// others. Each has its weight.
pub(in crate::learn) fn deal<'a>(
    evidence: &'a Evidence,
    emphasis: &FxHashMap<u64, f32>,
    random: &mut Random,
) -> Vec<(&'a Row, f32)> {
    let mut drawn = Vec::from_iter(evidence.rows.iter().map(|(key, row)| {
        let extra = emphasis.get(key).copied();
        let turn = extra.map_or_else(|| random.fraction() / row.weight, |extra| -extra);
        (turn, row, row.weight + extra.unwrap_or(0.0))
    }));
    drawn.sort_by(|a, b| a.0.total_cmp(&b.0));
    drawn.into_iter().take(HAND).map(|(_, row, weight)| (row, weight)).collect()
}

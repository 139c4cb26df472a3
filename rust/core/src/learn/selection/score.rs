//! How well a draft does on the examples.
//!
//! Most of the worth is in the subgoal that SIW_R would pick. The rest is for accepting some state
//! that is real progress, even if another is nearer. Without that, a rule for a harmless side show,
//! such as switching on every lamp, would hide that nothing is left to do once they are all on.

use crate::learn::batch::{ALL, Reading, States};
use crate::learn::draft::{Clause, DraftRule};
use crate::learn::evidence::Row;
use crate::learn::examples::Choice;
use crate::support::bits::ones_in;

/// What a search for drafts cares about. A subgoal that IW(1) reaches is worth 1, and none 0.
#[derive(Clone, Copy, Debug)]
pub struct Preferences {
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

const DEAD_END: f32 = -1.0;
const NO_STATE: usize = States::BITS as usize;

/// One example, with the worth of each of its states as the subgoal.
#[derive(Clone)]
pub(in crate::learn) struct Card<'a> {
    pub readings: &'a [Reading],
    /// The states that are there, apart from the root.
    pub choices: States,
    /// The nearest kind of state that is real progress.
    progress: States,
    progress_worth: f32,
    pub dead_ends: States,
    pub weight: f32,
    worths: [f32; NO_STATE + 1],
}

impl<'a> Card<'a> {
    pub fn new(Row { example, weight, readings }: &'a Row, preferences: &Preferences) -> Self {
        let (mut worths, mut dead_ends) = ([0.0; NO_STATE + 1], 0);
        for (state, &Choice { merit, depth, effort }) in (1..).zip(&example.choices) {
            // In whole numbers, so that no platform's own logarithm decides anything.
            let doublings = |nodes: usize| (nodes * nodes).ilog2() as f32 / 2.0;
            let worth = match (merit, effort) {
                (None, _) => DEAD_END,
                (Some(_), None) => preferences.wide * 12.0 / (10 + depth) as f32,
                (Some(merit), Some(nodes)) => {
                    1.0 - preferences.merit * (1.0 - merit)
                        - preferences.nearness * doublings(nodes)
                }
            };
            worths[state] = weight * worth;
            dead_ends |= States::from(merit.is_none()) << state;
        }
        let choices = ALL >> (NO_STATE - 1 - example.choices.len()) & !1;
        let states_where = |test: &dyn Fn(&Choice) -> bool| {
            (1..).zip(&example.choices).map(|(bit, each)| States::from(test(each)) << bit).sum()
        };
        let near: States = states_where(&|choice| choice.is_progress() && choice.effort.is_some());
        let progress = if near == 0 { states_where(&Choice::is_progress) } else { near };
        let progress_worth = weight * preferences.progress;
        Self { readings, choices, progress, progress_worth, dead_ends, weight: *weight, worths }
    }

    /// The worth of accepting these states.
    #[inline(always)]
    pub fn worth(&self, accepted: States) -> f32 {
        let has_progress = f32::from(accepted & self.progress != 0);
        self.worths[accepted.trailing_zeros() as usize] + has_progress * self.progress_worth
    }

    /// Whether it can matter which of `optional` are accepted beside `kept`.
    pub fn is_open(&self, kept: States, optional: States) -> bool {
        optional & before_first(kept) != 0
            || kept & self.progress == 0 && optional & self.progress != 0
    }

    /// The most that can be had by accepting `kept`, and any of `optional`.
    pub fn best_worth(&self, kept: States, optional: States) -> f32 {
        let earlier = ones_in(0, optional & before_first(kept)).map(|state| self.worths[state]);
        let has_progress = f32::from((kept | optional) & self.progress != 0);
        earlier.fold(self.worths[kept.trailing_zeros() as usize], f32::max)
            + has_progress * self.progress_worth
    }

    pub fn passes(&self, clause: Clause) -> States {
        clause.test.passes(self.readings[clause.feature as usize])
    }

    /// Calls `visit` with the states that each step accepts, and gives those that a further step
    /// could accept.
    pub fn follow(&self, steps: &[DraftRule], mut visit: impl FnMut(States)) -> States {
        let mut open = self.choices;
        for DraftRule { aim, guards } in steps {
            let aimed = open & self.passes(*aim);
            visit(guards.iter().fold(aimed, |states, &guard| states & self.passes(guard)));
            open &= !aim.test.disturbs(self.readings[aim.feature as usize]);
        }
        open
    }

    /// The subgoals under these steps.
    pub fn accepted(&self, steps: &[DraftRule]) -> States {
        let mut accepted = 0;
        self.follow(steps, |states| accepted |= states);
        accepted
    }
}

/// The states before the first of these, or all if there is none.
fn before_first(states: States) -> States {
    !states & states.wrapping_sub(1)
}

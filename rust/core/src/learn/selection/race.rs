//! Finds the best clauses for one place in a draft, without trying each on every example.
//!
//! All clauses are tried on a few of the examples where the draft does badly. Those that help go on
//! to more examples, of both kinds, and after each round the worse two thirds drop out.

use super::score::Card;
use crate::learn::batch::States;
use crate::learn::draft::{Clause, Test};
use crate::monitor::{Monitor, Stop};
use crate::random::Random;

const FIRST_ROUND: usize = 6;
const FINALISTS: usize = 12;

/// What a clause in one place decides in one example.
#[derive(Clone, Copy, Default)]
pub(super) struct Slot {
    /// The states that are accepted whatever the clause is.
    pub kept: States,
    /// Those that are accepted if they pass it.
    pub offered: States,
    /// Those of later steps, which are accepted unless they disturb it.
    pub later: States,
    /// Those that are accepted without it.
    pub present: States,
}

#[derive(Clone, Copy)]
pub(super) struct Runner {
    pub clause: Clause,
    pub cost: f32,
    /// What it has gained on the needy examples so far, and on the others.
    gains: [f32; 2],
}

impl Runner {
    pub fn new(clause: Clause, cost: f32) -> Self {
        Self { clause, cost, gains: [0.0; 2] }
    }
}

/// Examples in the order in which they are used.
#[derive(Default)]
struct Course<'a> {
    /// Each with its place in the order, and how much it matters.
    legs: Vec<(f32, f32, &'a Card<'a>, Slot)>,
    done: usize,
}

impl Course<'_> {
    fn run(
        &mut self,
        legs: usize,
        side: usize,
        runners: &mut [Runner],
        monitor: &Monitor,
    ) -> Result<(), Stop> {
        let end = self.legs.len().min(self.done + legs);
        monitor.spend((end - self.done) * runners.len() / 8)?;
        // With one test at a time, the inner loop has no branch.
        for group in runners.chunk_by_mut(|a, b| a.clause.test == b.clause.test) {
            for &(_, _, card, slot) in &self.legs[self.done..end] {
                macro_rules! by_test {
                    ($($test:ident)*) => {
                        match group[0].clause.test {
                            $(Test::$test => run_leg(Test::$test, card, slot, side, group),)*
                        }
                    };
                }
                by_test!(Falls Rises Empties Fills NeverRises NeverFalls EndsEmpty EndsFilled StartsEmpty StartsFilled);
            }
        }
        self.done = end;
        Ok(())
    }

    /// What to multiply the gains so far by, to estimate those on the whole course.
    fn scale(&self) -> f32 {
        let mass = |count: usize| self.legs[..count].iter().map(|leg| leg.1).sum::<f32>();
        if self.done == 0 { 0.0 } else { mass(self.legs.len()) / mass(self.done) }
    }
}

#[inline(always)]
fn run_leg(test: Test, card: &Card, slot: Slot, side: usize, runners: &mut [Runner]) {
    let present = card.worth(slot.present);
    for runner in runners {
        let reading = card.readings[runner.clause.feature as usize];
        let accepted =
            slot.kept | slot.offered & test.passes(reading) | slot.later & !test.disturbs(reading);
        runner.gains[side] += card.worth(accepted) - present;
    }
}

/// The best few of the `runners`, which are sorted by their clauses.
pub(super) fn race<'a>(
    runners: &[Runner],
    slots: impl Iterator<Item = (&'a Card<'a>, Slot)>,
    winners: usize,
    random: &mut Random,
    monitor: &Monitor,
) -> Result<Vec<Clause>, Stop> {
    let regret = |card: &Card, slot: Slot| {
        card.best_worth(slot.kept, slot.offered | slot.later) - card.worth(slot.present)
    };
    let matters = |(card, slot): &(&Card, Slot)| card.is_open(slot.kept, slot.offered | slot.later);
    let slots: Vec<_> =
        slots.filter(matters).map(|(card, slot)| (regret(card, slot), card, slot)).collect();
    let total: f32 = slots.iter().map(|slot| slot.0).sum();
    let least_cost = runners.iter().map(|runner| runner.cost).fold(f32::MAX, f32::min);
    if total <= least_cost {
        return Ok(Vec::new());
    }
    let [mut needy, mut content] = [Course::default(), Course::default()];
    for &(regret, card, slot) in &slots {
        let is_needy = regret * slots.len() as f32 >= 0.9 * total;
        let (course, mass) =
            if is_needy { (&mut needy, regret) } else { (&mut content, card.weight) };
        course.legs.push((random.fraction() / mass, mass, card, slot));
    }
    for course in [&mut needy, &mut content] {
        course.legs.sort_by(|a, b| a.0.total_cmp(&b.0));
    }

    let mut runners = runners.to_vec();
    needy.run(FIRST_ROUND, 0, &mut runners, monitor)?;
    runners.retain(|runner| runner.gains[0] > 0.0);
    let (mut legs, mut estimates) = (FIRST_ROUND, Vec::new());
    loop {
        needy.run(legs, 0, &mut runners, monitor)?;
        content.run(legs, 1, &mut runners, monitor)?;
        let scales = [needy.scale(), content.scale()];
        let estimate = |r: &Runner| scales[0] * r.gains[0] + scales[1] * r.gains[1] - r.cost;
        if needy.done == needy.legs.len() && content.done == content.legs.len() {
            runners.sort_by(|a, b| estimate(b).total_cmp(&estimate(a)));
            return Ok(runners.iter().take(winners).map(|runner| runner.clause).collect());
        }
        let survivors = FINALISTS.max(runners.len() / 3);
        if survivors < runners.len() {
            estimates.clear();
            estimates.extend(runners.iter().map(estimate));
            let (_, &mut bar, _) =
                estimates.select_nth_unstable_by(survivors - 1, |a, b| b.total_cmp(a));
            runners.retain(|runner| estimate(runner) >= bar);
        }
        legs *= 2;
    }
}

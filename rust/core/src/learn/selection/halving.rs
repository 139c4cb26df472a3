//! Finds the best clauses for one place in a draft, without trying each on every example.
//!
//! It is successive halving (Jamieson and Talwalkar, AISTATS 2016), with a third for the half.
//! All clauses are tried on a few of the examples where the draft does badly. Those that help go on
//! to more examples, of both kinds, and after each round the worse two thirds drop out.

use super::score::{Card, Slot};
use crate::learn::draft::{Clause, Test};
use crate::support::{Monitor, Random, Result};

/// The examples of the first round, and the clauses that go through all. More of either would lose
/// fewer good clauses by chance, and take longer.
const FIRST_ROUND: usize = 6;
const FINALISTS: usize = 12;

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub clause: Clause,
    pub cost: f32,
    /// What it has gained on the examples of high regret so far, and on the others.
    gains: [f32; 2],
}

impl Candidate {
    pub fn new(clause: Clause, cost: f32) -> Self {
        Self { clause, cost, gains: [0.0; 2] }
    }
}

/// Examples in the order in which they are used.
#[derive(Default)]
struct Sample<'a> {
    /// Each with its place in the order, and how much it matters.
    examples: Vec<(f32, f32, &'a Card<'a>, Slot)>,
    done: usize,
}

impl Sample<'_> {
    fn run(
        &mut self,
        count: usize,
        side: usize,
        candidates: &mut [Candidate],
        monitor: &Monitor,
    ) -> Result<()> {
        let end = self.examples.len().min(self.done + count);
        monitor.spend((end - self.done) * candidates.len() / 8)?;
        // With one test at a time, the inner loop has no branch.
        for group in candidates.chunk_by_mut(|a, b| a.clause.test == b.clause.test) {
            for &(_, _, card, slot) in &self.examples[self.done..end] {
                macro_rules! by_test {
                    ($($test:ident)*) => {
                        match group[0].clause.test {
                            $(Test::$test => try_on_example(Test::$test, card, slot, side, group),)*
                        }
                    };
                }
                by_test!(Falls Rises Empties Fills Reaches NeverRises NeverFalls EndsEmpty EndsFilled StartsEmpty StartsFilled);
            }
        }
        self.done = end;
        Ok(())
    }

    /// What to multiply the gains so far by, to estimate those on the whole sample.
    fn scale(&self) -> f32 {
        let mass =
            |count: usize| self.examples[..count].iter().map(|example| example.1).sum::<f32>();
        if self.done == 0 { 0.0 } else { mass(self.examples.len()) / mass(self.done) }
    }
}

#[inline(always)]
fn try_on_example(test: Test, card: &Card, slot: Slot, side: usize, candidates: &mut [Candidate]) {
    let present = card.worth(slot.present);
    for candidate in candidates {
        let reading = card.readings[candidate.clause.feature as usize];
        candidate.gains[side] += card.worth(slot.accepted(test, reading)) - present;
    }
}

/// The best few of the `candidates`, which are sorted by their clauses.
pub(super) fn successive_halving<'a>(
    candidates: &[Candidate],
    slots: impl Iterator<Item = (&'a Card<'a>, Slot)>,
    winners: usize,
    random: &mut Random,
    monitor: &Monitor,
) -> Result<Vec<Clause>> {
    let slots = slots.filter(|(card, slot)| card.is_open(*slot));
    let slots: Vec<_> = slots.map(|(card, slot)| (card.regret(slot), card, slot)).collect();
    let total: f32 = slots.iter().map(|slot| slot.0).sum();
    let least_cost = candidates.iter().map(|candidate| candidate.cost).fold(f32::MAX, f32::min);
    if total <= least_cost {
        return Ok(Vec::new());
    }
    let [mut high_regret, mut low_regret] = [Sample::default(), Sample::default()];
    for &(regret, card, slot) in &slots {
        let is_high = regret * slots.len() as f32 >= 0.9 * total;
        let (sample, mass) =
            if is_high { (&mut high_regret, regret) } else { (&mut low_regret, card.weight) };
        sample.examples.push((random.fraction() / mass, mass, card, slot));
    }
    for sample in [&mut high_regret, &mut low_regret] {
        sample.examples.sort_by(|a, b| a.0.total_cmp(&b.0));
    }

    let mut candidates = candidates.to_vec();
    high_regret.run(FIRST_ROUND, 0, &mut candidates, monitor)?;
    candidates.retain(|candidate| candidate.gains[0] > 0.0);
    let (mut count, mut estimates) = (FIRST_ROUND, Vec::new());
    loop {
        high_regret.run(count, 0, &mut candidates, monitor)?;
        low_regret.run(count, 1, &mut candidates, monitor)?;
        let scales = [high_regret.scale(), low_regret.scale()];
        let estimate = |r: &Candidate| scales[0] * r.gains[0] + scales[1] * r.gains[1] - r.cost;
        if high_regret.done == high_regret.examples.len()
            && low_regret.done == low_regret.examples.len()
        {
            candidates.sort_by(|a, b| estimate(b).total_cmp(&estimate(a)));
            return Ok(candidates.iter().take(winners).map(|candidate| candidate.clause).collect());
        }
        let survivors = FINALISTS.max(candidates.len() / 3);
        if survivors < candidates.len() {
            estimates.clear();
            estimates.extend(candidates.iter().map(estimate));
            let (_, &mut bar, _) =
                estimates.select_nth_unstable_by(survivors - 1, |a, b| b.total_cmp(a));
            candidates.retain(|candidate| estimate(candidate) >= bar);
        }
        count *= 2;
    }
}
